"""Recognition by PocketSphinx. Any change to this code makes every recording be heard again."""

import functools
from pathlib import Path
from typing import Any

import numpy as np

from sayso.builder.arrays import Floats
from sayso.builder.cache import Arrays

RATE_HZ = 16_000
_FRAME_SECONDS = 0.01
_PAD_SECONDS = 0.1  # the model expects silence at both ends
_SEARCH = {"maxhmmpf": 3000}
# A text's model is so sure of itself that the usual weights would talk over the reader's slips.
_BIASED_SEARCH = {"maxhmmpf": 1500, "lw": 5.0, "fwdflatlw": 6.0, "bestpathlw": 6.0}


@functools.lru_cache(2)
def _decoder(bias: Path | None) -> Any:
    import pocketsphinx

    if bias is None:
        return pocketsphinx.Decoder(loglevel="FATAL", **_SEARCH)
    files = {"lm": str(bias), "dict": str(bias.with_suffix(".dict"))}
    return pocketsphinx.Decoder(loglevel="FATAL", **files, **_BIASED_SEARCH)


def recognise(samples: Floats, bias: Path | None) -> Arrays:
    """Words, their times and their posteriors, by the general language model or by `bias`."""
    padded = np.pad(samples * (16000 / np.abs(samples).max()), round(_PAD_SECONDS * RATE_HZ))
    padded += np.random.default_rng(0).normal(0, 2, len(padded))
    decoder = _decoder(bias)
    decoder.reinit_feat()  # forgets the last clip's noise and cepstral mean
    decoder.start_utt()
    decoder.process_raw(padded.astype("<i2").tobytes(), full_utt=True)
    decoder.end_utt()
    segments = [segment for segment in decoder.seg() or () if segment.word[0] not in "<[("]
    frames = np.array([(s.start_frame, s.end_frame + 1) for s in segments]).reshape(-1, 2)
    return {
        "words": np.array([segment.word.partition("(")[0] for segment in segments], str),
        "seconds": frames * _FRAME_SECONDS - _PAD_SECONDS,
        "scores": np.array([segment.prob for segment in segments], float),
    }
