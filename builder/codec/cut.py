"""Cuts all of a clip's uncoded payloads at once, which is far quicker than a unit at a time."""

import numpy as np
from numpy.typing import NDArray

from sayso.builder.arrays import Bools, Ints
from sayso.builder.codec.unit import MAX_PERIOD_SAMPLES, MIN_PERIOD_SAMPLES


def pcm_payloads(
    samples: NDArray[np.int16], marks: Ints, voiced: Bools, spans: Ints
) -> list[bytes]:
    """As `encode_run` gives them. `spans` has the first and last pitch mark of each unit."""
    periods = np.diff(marks)
    n_unfit = np.cumsum(np.r_[0, (periods < MIN_PERIOD_SAMPLES) | (periods > MAX_PERIOD_SAMPLES)])
    if np.diff(n_unfit[spans]).any():
        raise ValueError(f"a period needs {MIN_PERIOD_SAMPLES} to {MAX_PERIOD_SAMPLES} samples")
    heads = (periods | voiced.astype(np.int32) << 15).astype("<u2").tobytes()
    sound = samples.astype("<i2").tobytes()
    return [
        bytes([last - first]) + heads[2 * first : 2 * last] + sound[2 * start : 2 * end]
        for first, last, start, end in np.hstack([spans, marks[spans]]).tolist()
    ]
