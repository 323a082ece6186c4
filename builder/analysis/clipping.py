"""Finds where a recording hit the ceiling of whatever recorded it, at any level."""

import numpy as np

from sayso.builder.arrays import Floats, Ints

_FLAT_SHARE, _FLAT_SECONDS = 0.999, 0.0002  # no natural crest is this level for this long
_N_BINS, _TOP_BINS = 20, 6
_PILE_RATIO, _PILE_SECONDS = 2.0, 0.004


def _at_ceiling(wave: Floats, sample_rate: int) -> Ints:
    """Which samples, of the positive half of the wave."""
    peak = max(float(wave.max()), 1e-9)
    loud = np.flatnonzero(wave > peak / 2)
    # Resampling or lossy coding ripples a flat top, but its samples still pile up at one level.
    levels = np.minimum((wave[loud] * (_N_BINS / peak)).astype(int), _N_BINS - 1)
    counts = np.bincount(levels, minlength=_N_BINS)
    for level in range(_N_BINS - _TOP_BINS, _N_BINS):
        if counts[level] > max(_PILE_RATIO * counts[level - 2], _PILE_SECONDS * sample_rate):
            return np.asarray(loud[levels >= level])
    reach = max(3, round(_FLAT_SECONDS * sample_rate)) - 1
    top = loud[wave[loud] >= _FLAT_SHARE * peak]
    return np.asarray(top[:-reach][top[reach:] - top[:-reach] == reach] + (reach + 1) // 2)


def clipped_seconds(samples: Floats, sample_rate: int) -> Floats:
    """The time of each millisecond that has a clipped sample."""
    clipped = np.concatenate([_at_ceiling(wave, sample_rate) for wave in (samples, -samples)])
    return np.asarray(np.unique(clipped * 1000 // sample_rate) / 1000)
