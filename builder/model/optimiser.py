"""The training loop of every network: AdamW on shuffled batches, at a rate that rises and falls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.arrays import Floats, Ints, as_floats

_WARM_UP_STEPS = 100  # these also stand in for Adam's correction of its first running means


@dataclass(frozen=True)
class Schedule:
    n_steps: int
    learning_rate: float
    weight_decay: float
    dropout: float = 0.0
    batch_size: int = 256
    is_anchored: bool = False  # weights decay toward where they began, and not toward 0


def minimise(
    parameters: Sequence[Floats],
    n_rows: int,
    gradients_of: Callable[[Ints], Sequence[Floats]],
    schedule: Schedule,
    rng: np.random.Generator,
    progress: Callable[[float], None] = lambda share: None,
) -> None:
    """Trains `parameters`, which are contiguous float32, in place. `gradients_of(rows)` gives an
    array for each of them."""
    if any(parameter.dtype != np.float32 for parameter in parameters):
        raise TypeError("parameters must be float32")
    states = [
        (
            ffi.from_buffer("float[]", parameter),
            ffi.new("float[]", parameter.size),
            ffi.new("float[]", parameter.size),
            as_floats(parameter.copy()) if schedule.is_anchored else ffi.NULL,
        )
        for parameter in parameters
    ]
    order = np.zeros(0, int)
    for step in range(1, schedule.n_steps + 1):
        if len(order) < schedule.batch_size:
            order = rng.permutation(n_rows)
        rows, order = order[: schedule.batch_size], order[schedule.batch_size :]
        rate = schedule.learning_rate * min(step / _WARM_UP_STEPS, 1.02 - step / schedule.n_steps)
        for (values, *running), gradient in zip(states, gradients_of(rows), strict=True):
            slopes = as_floats(gradient.reshape(len(values)))
            lib.sayso_adamw(values, slopes, *running, len(values), rate, schedule.weight_decay)
        progress(step / schedule.n_steps)
