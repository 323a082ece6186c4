"""The words that a recogniser hears in a stretch, by way of the cache."""

import re
from dataclasses import dataclass
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sayso.builder.align.sphinx import is_installed
from sayso.builder.analysis.signal import resample
from sayso.builder.arrays import Floats
from sayso.builder.cache import code_digest, digest, the_cache
from sayso.builder.split import sphinx, whisper
from sayso.builder.split.stretches import read_stretch
from sayso.formats.errors import SaysoError

DEFAULT_WHISPER = "openai/whisper-base"
_SOUND_EFFECT = re.compile(r"[][()*♪]")  # as in Whisper's "[Music]"

# From a recogniser's own score to the share of such words that are right, as measured on
# ARCTIC's bdl. Whisper's curve is whisper-tiny's.
_SPHINX_CALIBRATION = (0.0, 0.35, 0.65, 0.9, 0.98, 1.0), (0.45, 0.68, 0.8, 0.87, 0.93, 0.99)
_WHISPER_CALIBRATION = (0.0, 0.2, 0.35, 0.45, 0.65, 1.0), (0.1, 0.45, 0.73, 0.86, 0.94, 0.99)


class Heard(NamedTuple):
    word: str
    start_seconds: float  # both times are 0 from Whisper
    end_seconds: float
    confidence: float


def _samples(path: Path, sample_rate: int) -> Floats:
    return resample(*read_stretch(path), sample_rate)


@dataclass(frozen=True)
class Sphinx:
    bias: Path | None = None  # a language model, named by its content and its dictionary's
    language: str = "en"  # that it is asked to hear, as Whisper's is


@dataclass(frozen=True)
class Whisper:
    model: str
    content: str  # stands for the weights
    language: str  # in Whisper's own codes


def choose_recogniser(option: str, tag: str) -> Sphinx | Whisper:
    language = whisper.language_code(tag)
    if option == "sphinx":
        return Sphinx(language=language)
    name, _, model = option.partition(":")
    if name != "whisper":
        raise SaysoError(
            f'"{option}" is not a recogniser: use sphinx, whisper or whisper:NAME_OR_FOLDER.'
        )
    for needed in ("torch", "transformers"):
        if find_spec(needed) is None:
            raise SaysoError(
                f"Whisper needs {needed}. In Sayso's folder, run: pip install '.[whisper]'"
            )
    model = model or DEFAULT_WHISPER
    if not (folder := Path(model).expanduser()).is_dir():
        return Whisper(model, model, language)
    files = sorted(path for path in folder.iterdir() if path.is_file())
    stamps = [(path.name, path.stat().st_size, path.stat().st_mtime_ns) for path in files]
    return Whisper(str(folder.absolute()), digest(stamps), language)


def why_deaf(recogniser: Sphinx | Whisper) -> str | None:
    """If it cannot hear its language: why not, and the way out."""
    language, give_text = recogniser.language, "Put each recording's text beside it, or choose"
    if isinstance(recogniser, Whisper):
        if whisper.knows(recogniser.model, language):
            return None
        return (
            f'{recogniser.model} does not know the language "{language}". {give_text} a Whisper '
            'that does, as the recogniser "whisper:NAME_OR_FOLDER".'
        )
    if language != "en":
        return f'PocketSphinx knows only English. {give_text} the recogniser "whisper".'
    if not is_installed():
        return f'PocketSphinx is not installed. {give_text} the recogniser "whisper".'
    return None


def hear(job: tuple[Sphinx | Whisper, Path]) -> list[Heard]:
    """The keys hold only what is slow to redo: the rest of this module may change freely."""
    (recogniser, path), cache = job, the_cache()
    if isinstance(recogniser, Sphinx):
        bias, calibration = recogniser.bias, _SPHINX_CALIBRATION
        code = code_digest("builder/split/sphinx.py")
        found = cache.fetch(
            digest(code, bias and bias.name, path.name),
            lambda: sphinx.recognise(_samples(path, sphinx.RATE_HZ), bias),
        )
    else:
        model, calibration = recogniser.model, _WHISPER_CALIBRATION
        code = digest(code_digest("builder/split/whisper.py"), version("transformers"))
        found = cache.fetch(
            digest(code, recogniser.content, recogniser.language, path.name),
            lambda: whisper.recognise(_samples(path, whisper.RATE_HZ), model, recogniser.language),
        )
    confidences = np.interp(found["scores"], *calibration)
    columns = found["words"], *found["seconds"].T, confidences
    words = map(Heard._make, zip(*(column.tolist() for column in columns), strict=True))
    return [word for word in words if word.word and not _SOUND_EFFECT.search(word.word)]
