"""A multilayer perceptron with rectified units, trained by AdamW. Seeded, so it is repeatable."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats, Ints

_BATCH = 256
_BLOCK_ROWS = 1 << 16  # of inputs whose hidden layers are held at once


@dataclass(frozen=True)
class Schedule:
    n_steps: int
    learning_rate: float
    weight_decay: float
    dropout: float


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


@dataclass(frozen=True)
class Perceptron:
    weights: list[Floats]  # [in, out]
    biases: list[Floats]

    @classmethod
    def random(cls, widths: Sequence[int], n_active_inputs: int) -> "Perceptron":
        rng = np.random.default_rng(0)
        fans = [4 * n_active_inputs, *widths[1:-2], 100 * widths[-2]]
        return cls(
            [
                rng.normal(0, np.sqrt(2 / fan), shape).astype(np.float32)
                for fan, shape in zip(fans, itertools.pairwise(widths), strict=True)
            ],
            [np.zeros(width, np.float32) for width in widths[1:]],
        )

    def activations(
        self, inputs: Floats, drop: Callable[[Floats], Floats] | None = None
    ) -> list[Floats]:
        """The inputs, each hidden layer, and the outputs."""
        layers = [inputs]
        for weights, bias in zip(self.weights[:-1], self.biases[:-1], strict=True):
            hidden = layers[-1] @ weights
            hidden += bias
            np.maximum(hidden, 0, out=hidden)
            layers.append(drop(hidden) if drop else hidden)
        return [*layers, layers[-1] @ self.weights[-1] + self.biases[-1]]

    def outputs(self, inputs: Floats) -> Floats:
        blocks = np.split(inputs, range(_BLOCK_ROWS, len(inputs), _BLOCK_ROWS))
        return np.concatenate([self.activations(block)[-1] for block in blocks])

    def train(
        self,
        n_rows: int,
        inputs_of: Callable[[Ints], Floats],
        gradient_of: Callable[[Ints, Floats], Floats],
        schedule: Schedule,
    ) -> None:
        """Train in place. `gradient_of(rows, outputs)` is that of each row's loss."""
        rng = np.random.default_rng(1)
        boost = np.float32(1 / (1 - schedule.dropout))
        # Slices of one long mask are as good as new random numbers, and far cheaper.
        masks = (rng.random(1 << 20) >= schedule.dropout) * boost

        def drop(hidden: Floats) -> Floats:
            first = rng.integers(len(masks) - hidden.size)
            return np.asarray(hidden * masks[first : first + hidden.size].reshape(hidden.shape))

        parameters = [*self.weights, *self.biases]
        means = [np.zeros_like(parameter) for parameter in parameters]
        squares = [np.zeros_like(parameter) for parameter in parameters]
        order = np.zeros(0, int)
        for step in range(1, schedule.n_steps + 1):
            if len(order) < _BATCH:
                order = rng.permutation(n_rows)
            rows, order = order[:_BATCH], order[_BATCH:]
            layers = self.activations(inputs_of(rows), drop)
            errors = [gradient_of(rows, layers[-1]).astype(np.float32) / len(rows)]
            for weights, hidden in zip(self.weights[:0:-1], layers[-2:0:-1], strict=True):
                errors.insert(0, (errors[0] @ weights.T) * ((hidden > 0) * boost))
            gradients = [layer.T @ error for layer, error in zip(layers, errors, strict=False)]
            gradients += [error.sum(axis=0) for error in errors]
            rate = schedule.learning_rate * min(step / 100, 1.02 - step / schedule.n_steps)
            for arrays in zip(parameters, gradients, means, squares, strict=True):
                _update(*arrays, rate, schedule.weight_decay)
