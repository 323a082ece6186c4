"""Short names for array types."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.builder._native import ffi

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Bools = NDArray[np.bool_]


def as_floats(values: Floats) -> object:
    """For C. It is the array's own memory, if that is contiguous float32."""
    return ffi.from_buffer("float[]", np.ascontiguousarray(values, np.float32))


def as_ints(values: Ints) -> object:
    """For C. It is the array's own memory, if that is contiguous int32."""
    return ffi.from_buffer("int32_t[]", np.ascontiguousarray(values, np.int32))
