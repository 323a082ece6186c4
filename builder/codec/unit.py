"""A unit's sound, and the limits that the runtime sets on it."""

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


def check_unit(unit: UnitAudio) -> None:
    """Raise ValueError for a unit that no payload can hold."""
    periods = unit.period_samples
    if not 1 <= len(periods) <= MAX_PERIODS or len(unit.voiced) != len(periods):
        raise ValueError(f"a unit needs 1 to {MAX_PERIODS} periods, and a voiced flag for each")
    if periods.min() < MIN_PERIOD_SAMPLES or periods.max() > MAX_PERIOD_SAMPLES:
        raise ValueError(f"a period needs {MIN_PERIOD_SAMPLES} to {MAX_PERIOD_SAMPLES} samples")
    if periods.sum() != len(unit.samples) or len(unit.samples) > MAX_SAMPLES:
        raise ValueError(f"a unit's periods must add up to its samples, at most {MAX_SAMPLES}")
    if not 0 <= unit.unit_type < 256:
        raise ValueError("a unit's type must be from 0 to 255")
