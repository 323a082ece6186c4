"""Word error rate by a speech recogniser, which needs the `wer` extra."""

import importlib
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from sayso import SaysoError
from sayso.builder.analysis.signal import resample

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
