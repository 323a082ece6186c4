"""The training loop of every network: AdamW on shuffled batches, at a rate that rises and falls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats, Ints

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
    """Trains `parameters` in place. `gradients_of(rows)` gives a new array for each of them."""
    means = [np.zeros_like(parameter) for parameter in parameters]
    squares = [np.zeros_like(parameter) for parameter in parameters]
    anchors = [parameter.copy() for parameter in parameters if schedule.is_anchored]
    order = np.zeros(0, int)
    for step in range(1, schedule.n_steps + 1):
        if len(order) < schedule.batch_size:
            order = rng.permutation(n_rows)
        rows, order = order[: schedule.batch_size], order[schedule.batch_size :]
        rate = schedule.learning_rate * min(step / _WARM_UP_STEPS, 1.02 - step / schedule.n_steps)
        for arrays in zip(parameters, gradients_of(rows), means, squares, strict=True):
            _update(*arrays, rate, schedule.weight_decay)
        for parameter, anchor in zip(parameters, anchors, strict=False):
            parameter += np.float32(rate * schedule.weight_decay) * anchor
        progress(step / schedule.n_steps)


def _update(
    parameter: Floats, gradient: Floats, mean: Floats, square: Floats, rate: float, decay: float
) -> None:
    """One step of AdamW, in place: temporary arrays would push the rest out of the CPU's cache."""
    gradient += 1e-12  # keeps the running means of unused weights out of the denormals
    step = gradient - mean
    step *= 0.1
    mean += step
    gradient *= gradient
    gradient -= square
    gradient *= 0.01
    square += gradient
    deviation = np.sqrt(square, out=gradient)
    deviation += 1e-7
    np.multiply(mean, rate, out=step)
    step /= deviation
    parameter *= 1 - rate * decay
    parameter -= step
