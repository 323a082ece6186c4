"""Word error rate by a speech recogniser, which needs the `wer` extra."""

import importlib
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sayso import SaysoError
from sayso.builder.analysis.signal import resample
from sayso.builder.split import whisper

MODEL = "facebook/wav2vec2-base-960h"  # greedy, with no language model to guess what it missed
OTHER_LANGUAGES_MODEL = "openai/whisper-small"
_RATE_HZ = 16_000

Recogniser = Callable[[NDArray[np.int16], int], str]


class UnknownLanguageError(SaysoError):
    """No recogniser knows the language."""


def _whisper(tag: str) -> Recogniser:
    language = whisper.language_code(tag)
    try:
        is_known = whisper.knows(OTHER_LANGUAGES_MODEL, language)
    except SaysoError as error:
        raise SaysoError(f"{error} Pass --wer-sentences 0 to do without.") from error
    if not is_known:
        raise UnknownLanguageError(f'Whisper does not know the language "{tag}".')

    def recognise(samples: NDArray[np.int16], sample_rate: int) -> str:
        if not samples.any():
            return ""
        audio = resample(samples.astype(np.float32), sample_rate, whisper.RATE_HZ)
        return " ".join(whisper.recognise(audio, OTHER_LANGUAGES_MODEL, language)["words"])

    return recognise


def load_recogniser(tag: str = "en") -> Recogniser | None:
    """For the language `tag`. None if the extra is not installed."""
    try:
        torch, transformers = map(importlib.import_module, ("torch", "transformers"))
    except ImportError:
        return None
    transformers.logging.set_verbosity_error()
    if whisper.language_code(tag) != "en":
        return _whisper(tag)
    try:
        processor = transformers.Wav2Vec2Processor.from_pretrained(MODEL)
        model = transformers.Wav2Vec2ForCTC.from_pretrained(MODEL).eval()
    except OSError as error:
        raise SaysoError(
            f"{MODEL}: cannot be fetched; pass --wer-sentences 0 to do without. {error}"
        ) from error

    def recognise(samples: NDArray[np.int16], sample_rate: int) -> str:
        audio = np.pad(resample(samples.astype(np.float32), sample_rate, _RATE_HZ), _RATE_HZ // 5)
        with torch.inference_mode():
            logits = model(
                processor(audio, sampling_rate=_RATE_HZ, return_tensors="pt").input_values
            ).logits
        return str(processor.batch_decode(logits.argmax(-1))[0])

    return recognise
