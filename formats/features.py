"""The acoustic features that describe a unit, and their fixed-point scales."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats._layout import lib

N_CEPSTRA: int = lib.SAYSO_N_CEPSTRA
N_FEATURES: int = lib.SAYSO_N_FEATURES
# Each of these three is measured at the unit's start, middle and end.
CEPSTRA = slice(lib.SAYSO_FEATURE_CEPSTRA, lib.SAYSO_FEATURE_ENERGY)
ENERGY = slice(lib.SAYSO_FEATURE_ENERGY, lib.SAYSO_FEATURE_F0)
F0 = slice(lib.SAYSO_FEATURE_F0, lib.SAYSO_FEATURE_DURATION)
DURATION: int = lib.SAYSO_FEATURE_DURATION
FLAGS: int = lib.SAYSO_FEATURE_FLAGS

PER_DB: int = lib.SAYSO_PER_DB
PER_F0_OCTAVE: int = lib.SAYSO_PER_F0_OCTAVE
PER_DURATION_OCTAVE: int = lib.SAYSO_PER_DURATION_OCTAVE
ZERO_ENERGY_DB, ZERO_F0_HZ, ZERO_DURATION_MS = -100.0, 45.0, 2.0

_Array = NDArray[Any]


def from_energy(energy_db: _Array) -> _Array:
    return np.asarray((energy_db - ZERO_ENERGY_DB) * PER_DB)


def from_f0(f0_hz: _Array) -> _Array:
    return np.asarray(np.log2(f0_hz / ZERO_F0_HZ) * PER_F0_OCTAVE)


def from_duration(duration_ms: _Array) -> _Array:
    return np.asarray(np.log2(duration_ms / ZERO_DURATION_MS) * PER_DURATION_OCTAVE)
