"""Pitch marks: one at each glottal closure, and evenly spaced ones where there is no voice.

Marks follow the phase of the fundamental, not peaks of the waveform. They then have no jitter,
and fall at the same point of the cycle in every unit, which is what makes joins smooth.
"""

import numpy as np

from sayso.builder._native import lib
from sayso.builder.analysis.pitch import F0_FRAME_SECONDS
from sayso.builder.arrays import Bools, Floats, Ints, as_floats, as_ints

UNVOICED_PERIOD_SECONDS = 0.005


def _glottal_closures(samples: Floats, sample_rate: int, f0_hz: Floats) -> Ints:
    closures = np.empty(len(samples), np.int32)
    n_closures = lib.sayso_find_closures(
        *(as_floats(samples), len(samples), sample_rate),
        *(as_floats(f0_hz), len(f0_hz), F0_FRAME_SECONDS * sample_rate, as_ints(closures)),
    )
    if n_closures < 0:
        raise MemoryError
    return closures[:n_closures]


def place_marks(samples: Floats, sample_rate: int, f0_hz: Floats) -> tuple[Ints, Bools]:
    """Marks from 0 to len(samples), and whether each period between two of them is voiced."""
    closures = _glottal_closures(samples, sample_rate, f0_hz) if f0_hz.any() else np.zeros(0, int)
    frame = np.round(closures / (F0_FRAME_SECONDS * sample_rate)).astype(int)
    expected = sample_rate / np.maximum(f0_hz[np.minimum(frame, len(f0_hz) - 1)], 1)
    filler = UNVOICED_PERIOD_SECONDS * sample_rate
    marks, voiced = [0], []
    for closure, period in [
        *zip(closures.tolist(), expected.tolist(), strict=True),
        (len(samples), 0.0),
    ]:
        gap = closure - marks[-1]
        if len(marks) > 1 and 0.65 * period <= gap <= min(1.45 * period, sample_rate / 50):
            marks.append(closure)
            voiced.append(True)
        elif gap >= max(0.65 * min(period, 2 * filler), filler / 2):
            n_periods = max(1, round(gap / filler))
            marks += [marks[-1] + gap * n // n_periods for n in range(1, n_periods + 1)]
            voiced += [False] * n_periods
    marks[-1] = len(samples)
    return np.array(marks, np.int32), np.array(voiced, bool)
