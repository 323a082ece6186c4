"""F0 by windowed autocorrelation and a best path through its peaks (Boersma, 1993)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sayso.builder._native import lib
from sayso.builder.analysis.signal import butterworth, resample
from sayso.builder.arrays import Floats, as_floats

F0_FRAME_SECONDS = 0.01
_RATE_HZ, _TOP_HZ = 8_000, 1_500
_ZERO_CROSSINGS = 3  # enough to keep aliases out of so narrow a band
_WINDOW_PERIODS = 3


@dataclass(frozen=True)
class PitchRange:
    low_hz: float = 55.0
    high_hz: float = 600.0


def speaker_range(tracks: Iterable[Floats]) -> PitchRange:
    """A range around the quartiles of a first, wide pass.

    It is rounded to whole tones, so that adding a clip seldom changes it and spoils the cache.
    """
    f0_hz = np.concatenate([np.zeros(0), *tracks])
    widest = PitchRange()
    if not f0_hz.any():
        return widest
    quartiles = np.percentile(f0_hz[f0_hz > 0], [25, 75]) * [0.6, 1.9]
    low_hz, high_hz = 2 ** (np.round(6 * np.log2(quartiles)) / 6)
    return PitchRange(max(widest.low_hz, float(low_hz)), min(widest.high_hz, float(high_hz)))


def track_f0(samples: Floats, sample_rate: int, limits: PitchRange) -> Floats:
    """F0 in Hz every F0_FRAME_SECONDS, and 0 where there is no voice."""
    narrow = resample(samples, sample_rate, _RATE_HZ, _ZERO_CROSSINGS)
    narrow = butterworth(narrow, 0.8 * limits.low_hz, _RATE_HZ, high=True)
    narrow = butterworth(narrow, _TOP_HZ, _RATE_HZ, high=False)
    hop, width = (
        round(F0_FRAME_SECONDS * _RATE_HZ),
        round(_WINDOW_PERIODS * _RATE_HZ / limits.low_hz),
    )
    padded = np.pad(narrow, (width // 2, width))
    f0_hz = np.empty(len(narrow) // hop + 1, np.float32)
    if lib.sayso_track_f0(
        *(as_floats(padded), _RATE_HZ, hop, len(f0_hz), as_floats(np.hanning(width)), width),
        *(limits.low_hz, limits.high_hz, as_floats(f0_hz)),
    ):
        raise MemoryError
    return f0_hz
