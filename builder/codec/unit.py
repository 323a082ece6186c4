"""A unit's sound, and the limits that the runtime sets on it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayso.builder.arrays import Bools, Ints
from sayso.formats._layout import lib

MAX_SAMPLES: int = lib.SAYSO_UNIT_SAMPLES
MAX_PERIODS: int = lib.SAYSO_UNIT_PERIODS
MIN_PERIOD_SAMPLES: int = lib.SAYSO_MIN_PERIOD
MAX_PERIOD_SAMPLES: int = lib.SAYSO_MAX_PERIOD


@dataclass(frozen=True)
class UnitAudio:
    """Whole periods, each from a pitch mark to the next. `unit_type` is 2 * phone + half."""

    unit_type: int
    samples: NDArray[np.int16]
    period_samples: Ints
    voiced: Bools


def check_units(units: Sequence[UnitAudio]) -> None:
    """Raise ValueError if no payload can hold one of them."""
    n_periods, n_flags, n_samples, types = np.transpose(
        [(len(u.period_samples), len(u.voiced), len(u.samples), u.unit_type) for u in units]
    )
    if n_periods.min() < 1 or n_periods.max() > MAX_PERIODS or (n_flags != n_periods).any():
        raise ValueError(f"a unit needs 1 to {MAX_PERIODS} periods, and a voiced flag for each")
    periods = np.concatenate([unit.period_samples for unit in units])
    if periods.min() < MIN_PERIOD_SAMPLES or periods.max() > MAX_PERIOD_SAMPLES:
        raise ValueError(f"a period needs {MIN_PERIOD_SAMPLES} to {MAX_PERIOD_SAMPLES} samples")
    totals = np.add.reduceat(periods, np.cumsum(n_periods) - n_periods)
    if (totals != n_samples).any() or n_samples.max() > MAX_SAMPLES:
        raise ValueError(f"a unit's periods must add up to its samples, at most {MAX_SAMPLES}")
    if types.min() < 0 or types.max() > 255:
        raise ValueError("a unit's type must be from 0 to 255")
