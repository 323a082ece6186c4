"""Finds where a recording hit the ceiling of whatever recorded it, at any level."""

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Bools, Floats

_FLAT_SHARE, _FLAT_SECONDS = 0.999, 0.0002  # no natural crest is this level for this long
_N_BINS, _TOP_BINS = 20, 6
_PILE_RATIO, _PILE_SECONDS = 2.0, 0.004


def _at_ceiling(wave: Floats, sample_rate: int) -> Bools:
    """Of the positive half of the wave."""
    peak = max(float(wave.max()), 1e-9)
    # Resampling or lossy coding ripples a flat top, but its samples still pile up at one level.
    counts, edges = np.histogram(wave[wave > peak / 2], _N_BINS, (0, peak))
    for level in range(_N_BINS - _TOP_BINS, _N_BINS):
        if counts[level] > max(_PILE_RATIO * counts[level - 2], _PILE_SECONDS * sample_rate):
            return np.asarray(wave >= edges[level])
    run = max(3, round(_FLAT_SECONDS * sample_rate))
    return np.asarray(ndimage.minimum_filter1d(wave >= _FLAT_SHARE * peak, run), bool)


def clipped_seconds(samples: Floats, sample_rate: int) -> Floats:
    """The time of each millisecond that has a clipped sample."""
    clipped = _at_ceiling(samples, sample_rate) | _at_ceiling(-samples, sample_rate)
    return np.asarray(np.unique(np.flatnonzero(clipped) * 1000 // sample_rate) / 1000)
