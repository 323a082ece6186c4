"""Finds the hum of the mains."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import fft

from sayso.builder.arrays import Floats

MAINS_HZ = (50, 60)
_N_HARMONICS = 12  # that are looked for
_GRID_HZ = 5  # every harmonic of either lies on it, and so does each point between two
_MIN_SECONDS = 0.1  # of a pause; a shorter one blurs the harmonics together
_PROMINENCE, _CHANCE_PROMINENCE = 3.0, 9.0  # the second counts in full for a single short pause


def find_hum(pauses: Sequence[Floats], sample_rate: int) -> tuple[int, float]:
    """The frequency of the mains and the level of their hum in dB; or 0 and -inf."""
    width = sample_rate // _GRID_HZ
    pieces = [p[at : at + width] for p in pauses for at in range(0, len(p), width // 2)]
    pieces = [piece for piece in pieces if len(piece) >= _MIN_SECONDS * sample_rate]
    if not pieces:
        return 0, -math.inf
    windows = [np.hanning(len(piece)) for piece in pieces]
    spectra = [fft.rfft((p - p.mean()) * w, width) for p, w in zip(pieces, windows, strict=True)]
    # Scaled so that a steady tone's bin holds its mean square.
    power = 2 * np.square(np.abs(spectra)).sum(axis=0) / sum(w.sum() ** 2 for w in windows)
    needed = _PROMINENCE + _CHANCE_PROMINENCE / len(pieces)
    found = {}
    for hz in MAINS_HZ:
        step = hz // _GRID_HZ
        bins = step * np.arange(1, _N_HARMONICS + 1)
        sides = np.array([-1, 0, 1]) + step // 2
        around = np.maximum(*(power[bins[:, None] + side].mean(axis=1) for side in (sides, -sides)))
        found[hz] = float((power[bins] - around)[power[bins] > needed * around].sum())
    hz = max(found, key=found.__getitem__)
    return (hz, 10 * math.log10(found[hz])) if found[hz] > 0 else (0, -math.inf)
