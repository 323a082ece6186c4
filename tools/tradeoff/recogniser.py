"""Word error rate by a speech recogniser, which needs the `wer` extra."""

import importlib
import re
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from sayso import SaysoError
from sayso.builder.analysis.signal import resample
from sayso.language import Language

MODEL = "facebook/wav2vec2-base-960h"  # greedy, with no language model to guess what it missed
_RATE_HZ = 16_000

Recogniser = Callable[[NDArray[np.int16], int], str]


def load_recogniser() -> Recogniser | None:
    """None if the extra is not installed."""
    try:
        torch, transformers = map(importlib.import_module, ("torch", "transformers"))
    except ImportError:
        return None
    transformers.logging.set_verbosity_error()
    try:
        processor = transformers.Wav2Vec2Processor.from_pretrained(MODEL)
        model = transformers.Wav2Vec2ForCTC.from_pretrained(MODEL).eval()
    except OSError as error:
        raise SaysoError(
            f"{MODEL}: cannot be fetched; pass --no-wer to do without. {error}"
        ) from error

    def recognise(samples: NDArray[np.int16], sample_rate: int) -> str:
        audio = np.pad(resample(samples.astype(np.float32), sample_rate, _RATE_HZ), _RATE_HZ // 5)
        with torch.inference_mode():
            logits = model(
                processor(audio, sampling_rate=_RATE_HZ, return_tensors="pt").input_values
            ).logits
        return str(processor.batch_decode(logits.argmax(-1))[0])

    return recognise


def _edits(said: Sequence[object], heard: Sequence[object]) -> int:
    row = list(range(len(heard) + 1))
    for i, word in enumerate(said, 1):
        above, row = row, [i]
        for j, other in enumerate(heard):
            row.append(min(above[j] + (word != other), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def word_error_rate(sentences: Sequence[str], transcripts: Sequence[str]) -> float:
    """In percent. Numbers are spelled out first, and homophones count as the same word."""
    english = Language()

    def sounds(text: str) -> list[tuple[int, ...]]:
        spoken = " ".join(word.spelling for word in english.read(text))
        return [w.phones for word in re.findall(r"[a-z']+", spoken) for w in english.read(word)]

    said = [sounds(sentence) for sentence in sentences]
    errors = sum(
        _edits(words, sounds(heard.lower())) for words, heard in zip(said, transcripts, strict=True)
    )
    return 100 * errors / max(sum(map(len, said)), 1)
