"""Averages each pitch period with its neighbours: the voice repeats, and noise does not."""

import numpy as np

from sayso.builder.analysis.marks import place_marks
from sayso.builder.analysis.pitch import PitchRange, track_f0
from sayso.builder.analysis.signal import resample
from sayso.builder.arrays import Bools, Floats, Ints

_REACH_SECONDS = 0.02  # each way; further would lower the noise more, and smear the formants
_OVERSAMPLING, _ZERO_CROSSINGS = 8, 8


def _exact_marks(marks: Ints, voiced: Bools) -> Floats:
    """Marks are rounded to samples, which would blur the treble of an average."""
    exact = marks.astype(float)
    inside = np.flatnonzero(voiced[:-1] & voiced[1:]) + 1
    smooth = (marks[inside - 1] + marks[inside] + marks[inside + 1]) / 3
    exact[inside] += np.clip(smooth - marks[inside], -0.5, 0.5)
    return exact


def average_periods(samples: Floats, guide: Floats, sample_rate: int) -> Floats:
    """The periods are those of `guide`, a cleaner copy. What is not voiced stays as it is."""
    marks, voiced = place_marks(guide, sample_rate, track_f0(guide, sample_rate, PitchRange()))
    if not voiced.any():
        return samples
    edges = _exact_marks(marks, voiced) * _OVERSAMPLING
    lengths, runs = np.diff(edges), np.cumsum(~voiced)
    fine = resample(samples, 1, _OVERSAMPLING, _ZERO_CROSSINGS)
    periods = np.repeat(np.arange(len(voiced)), np.diff(marks))
    times = np.flatnonzero(voiced[periods])
    periods = periods[times]
    phases = (times * _OVERSAMPLING - edges[periods]) / lengths[periods]
    total, weight = samples[times], np.ones(len(times), np.float32)
    reach = max(2, round(_REACH_SECONDS * sample_rate / np.median(np.diff(marks)[voiced])))
    for step in (*range(1 - reach, 0), *range(1, reach)):
        others = np.clip(np.arange(len(voiced)) + step, 0, len(voiced) - 1)
        share = np.cos(np.pi / 2 * step / reach) ** 2 * (voiced[others] & (runs[others] == runs))
        places = edges[others][periods] + phases * lengths[others][periods]
        shares = share.astype(np.float32)[periods]
        total += shares * fine.take((places + 0.5).astype(int), mode="clip")
        weight += shares
    averaged = samples.copy()
    averaged[times] = total / weight
    return averaged
