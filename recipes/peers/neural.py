"""Piper and hibari on one thread, as engines for sayso.tools.bench.

As a program it speaks standard input, and loads nothing of Sayso or of the other engine:

    python neural.py hibari < text > speech.pcm
    python neural.py piper MODEL.onnx < text > speech.pcm
"""

import json
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.int16]


class Neural:
    """Both make a sentence at a time, so their first audio is the whole of the first sentence."""

    name: str
    distribution: str
    sample_rate: int
    voice_files: list[Path]

    def chunks(self, text: str) -> Iterator[Samples]:
        raise NotImplementedError

    @property
    def n_bytes(self) -> int:
        return sum(path.stat().st_size for path in self.voice_files)

    def speak(self, text: bytes) -> float:
        return sum(map(len, self.chunks(text.decode()))) / self.sample_rate

    def first_audio(self, text: bytes) -> float:
        started = time.perf_counter()
        next(self.chunks(text.decode()), None)
        return time.perf_counter() - started

    def samples(self, text: str) -> tuple[Samples, int]:
        return np.concatenate([np.zeros(0, np.int16), *self.chunks(text)]), self.sample_rate


class Piper(Neural):
    name, distribution = "piper", "piper-tts"

    def __init__(self, model: str) -> None:
        import onnxruntime
        from piper import PiperConfig, PiperVoice

        self.voice_files = [Path(model), Path(f"{model}.json")]
        config = PiperConfig.from_dict(json.loads(self.voice_files[1].read_bytes()))
        options = onnxruntime.SessionOptions()  # PiperVoice.load would use every core
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
        self._voice, self.sample_rate = PiperVoice(session, config), config.sample_rate

    def chunks(self, text: str) -> Iterator[Samples]:
        return (chunk.audio_int16_array for chunk in self._voice.synthesize(text))


class Hibari(Neural):
    name, distribution = "hibari", "hibari-tts"

    def __init__(self) -> None:
        import hibari

        self._voice, self.sample_rate = hibari.Hibari(threads=1), hibari.SAMPLE_RATE
        assets = Path(self._voice.model_path).parent
        self.voice_files = [path for path in assets.iterdir() if "_gb" not in path.name]

    def chunks(self, text: str) -> Iterator[Samples]:
        for sound in self._voice.stream(text, seed=0):
            yield (np.clip(sound, -1, 1) * 32767).astype(np.int16)


if __name__ == "__main__":
    engine = {"piper": Piper, "hibari": Hibari}[sys.argv[1]](*sys.argv[2:])
    for line in sys.stdin:
        for samples in engine.chunks(line):
            sys.stdout.buffer.write(samples.tobytes())
