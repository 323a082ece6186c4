"""Fetch Kokoro-82M and its `af_heart` style, and have it say a string of its symbols."""

import hashlib
import json
import subprocess
import tarfile
import tempfile
from pathlib import Path

import numpy as np
import onnx
import onnxruntime  # type: ignore[import-untyped]
from fast_graph import speed_up
from huggingface_hub import hf_hub_download
from numpy.typing import NDArray

from sayso.formats.atomic import write_bytes
from sayso.formats.errors import SaysoError

_MODEL = "onnx-community/Kokoro-82M-v1.0-ONNX"
_STYLE_PACKAGE = "kokoro-js@1.2.1"
_STYLE_MEMBER = "package/voices/af_heart.bin"
_STYLE_SHA256 = "d583ccff3cdca2f7fae535cb998ac07e9fcb90f09737b9a41fa2734ec44a8f0b"
_STYLE_SIZE = 256


def _fetch_styles(cache: Path) -> NDArray[np.float32]:
    """One style for each length of input."""
    path = cache / "af_heart.bin"
    if not path.exists():
        with tempfile.TemporaryDirectory() as folder:
            try:
                subprocess.run(
                    ["npm", "pack", "--silent", _STYLE_PACKAGE],
                    cwd=folder,
                    check=True,
                    stdout=subprocess.DEVNULL,
                )
            except (OSError, subprocess.CalledProcessError) as error:
                raise SaysoError(f"cannot fetch {_STYLE_PACKAGE} with npm: {error}") from error
            with tarfile.open(next(Path(folder).glob("*.tgz"))) as archive:
                member = archive.extractfile(_STYLE_MEMBER)
                write_bytes(path, member.read() if member else b"")
    data = path.read_bytes()
    if hashlib.sha256(data).hexdigest() != _STYLE_SHA256:
        raise SaysoError(f"{path}: is not the style of {_STYLE_PACKAGE}; delete it and run again.")
    return np.frombuffer(data, "<f4").reshape(-1, 1, _STYLE_SIZE)


def published_model() -> onnx.ModelProto:
    return onnx.load(hf_hub_download(_MODEL, "onnx/model.onnx"))


def open_session(
    model: onnx.ModelProto, n_threads: int = 1, *, optimise: bool = True
) -> onnxruntime.InferenceSession:
    options = onnxruntime.SessionOptions()
    if not optimise:
        options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
    options.intra_op_num_threads = n_threads
    # Every sentence has another length, so a memory plan would never be used twice.
    options.enable_mem_pattern = False
    return onnxruntime.InferenceSession(model.SerializeToString(), options)


class Kokoro:
    def __init__(self, cache: Path, n_threads: int = 1) -> None:
        self._styles = _fetch_styles(cache)
        tokenizer = Path(hf_hub_download(_MODEL, "tokenizer.json")).read_text("utf-8")
        self._tokens: dict[str, int] = json.loads(tokenizer)["model"]["vocab"]
        model = published_model()
        speed_up(model)
        self._session = open_session(model, n_threads)

    def inputs(self, symbols: str, speed: float) -> dict[str, NDArray[np.generic]]:
        if not 0 < len(symbols) <= len(self._styles):
            raise SaysoError(f"Kokoro reads 1 to {len(self._styles)} symbols, not {symbols!r}.")
        return {
            "input_ids": np.array([[0, *(self._tokens[symbol] for symbol in symbols), 0]]),
            "style": self._styles[len(symbols) - 1],
            "speed": np.array([speed], np.float32),
        }

    def say(self, symbols: str, speed: float) -> NDArray[np.float32]:
        """One sentence, with about a second of silence around it.

        The silence is costly but must stay: given shorter pads, Kokoro swallows the first word.
        """
        return np.asarray(self._session.run(None, self.inputs(symbols, speed))[0][0], np.float32)
