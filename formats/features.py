"""The 56 acoustic features that describe a unit, as in runtime/src/voice/layout.h."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

N_CEPSTRA = 16
N_FEATURES = 56
CEPSTRA = slice(0, 48)  # 16 each for the start, the middle and the end
ENERGY = slice(48, 51)
F0 = slice(51, 54)
DURATION = 54  # the last feature, 55, holds flags and is never compared as a measurement

# What a join compares, at a unit's start and at its end: 14 cepstra, energy and F0.
EDGES = np.array([[*range(14), 48, 51], [*range(32, 46), 50, 53]])

PER_DB = 256
PER_F0_OCTAVE = 7680
PER_DURATION_OCTAVE = 4096
BYTE_STEP = 128  # of the last eight features, which are stored as whole bytes
ZERO_ENERGY_DB, ZERO_F0_HZ, ZERO_DURATION_MS = -100.0, 45.0, 2.0

_Array = NDArray[Any]


def from_energy(energy_db: _Array) -> _Array:
    return np.asarray((energy_db - ZERO_ENERGY_DB) * PER_DB)


def from_f0(f0_hz: _Array) -> _Array:
    return np.asarray(np.log2(f0_hz / ZERO_F0_HZ) * PER_F0_OCTAVE)


def from_duration(duration_ms: _Array) -> _Array:
    return np.asarray(np.log2(duration_ms / ZERO_DURATION_MS) * PER_DURATION_OCTAVE)


def pack_records(codes: _Array) -> NDArray[np.uint8]:
    """[unit, 56] codes as [unit, 32] bytes: the cepstra take four bits each."""
    c = codes.astype(np.uint8)
    return np.hstack([c[:, :16] | c[:, 32:48] << 4, c[:, 16:24] | c[:, 24:32] << 4, c[:, 48:]])
