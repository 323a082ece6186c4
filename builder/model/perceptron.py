"""A multilayer perceptron with rectified units. Its training is seeded, so it is repeatable."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.arrays import Floats, Ints, as_floats
from sayso.builder.model.optimiser import Schedule, minimise

__all__ = ["Perceptron", "Schedule"]

_BLOCK_ROWS = 1 << 16  # of inputs whose hidden layers are held at once
_NO_BOOST = np.float32(1)
_SPARSE_SHARE = 0.2  # of inputs that are not 0, under which it pays to pass over the others


def _product(inputs: Floats, dense: Floats, *, transposed: bool = False) -> Floats:
    """`inputs`, or its transpose, times `dense`. Inputs that stand for classes are mostly 0."""
    matrix, width = inputs.T if transposed else inputs, dense.shape[1]
    is_sparse = np.count_nonzero(inputs[:1]) < _SPARSE_SHARE * inputs[:1].size
    if not is_sparse or matrix.shape[1] != len(dense):
        return matrix @ dense
    strides = (1, inputs.shape[1]) if transposed else (inputs.shape[1], 1)
    out = np.empty((len(matrix), width), np.float32)
    lib.sayso_sparse_product(
        *(as_floats(inputs), *matrix.shape, *strides),
        *(as_floats(dense), width, ffi.from_buffer("float[]", out)),
    )
    return out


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
            hidden = _product(inputs, weights) if len(layers) == 1 else layers[-1] @ weights
            hidden += bias
            np.maximum(hidden, 0, out=hidden)
            layers.append(drop(hidden) if drop else hidden)
        return [*layers, layers[-1] @ self.weights[-1] + self.biases[-1]]

    def outputs(self, inputs: Floats) -> Floats:
        blocks = np.split(inputs, range(_BLOCK_ROWS, len(inputs), _BLOCK_ROWS))
        return np.concatenate([self.activations(block)[-1] for block in blocks])

    def backpropagate(
        self, layers: Sequence[Floats], error: Floats, boost: np.float32 = _NO_BOOST
    ) -> tuple[list[Floats], Floats]:
        """The gradients of the weights and then of the biases; and the first layer's error.

        `error` is the gradient at the outputs. `boost` is what dropout multiplied kept units by.
        """
        errors = [error]
        for weights, hidden in zip(self.weights[:0:-1], layers[-2:0:-1], strict=True):
            errors.insert(0, (errors[0] @ weights.T) * ((hidden > 0) * boost))
        first = _product(layers[0], errors[0], transposed=True)
        others = [layer.T @ error for layer, error in zip(layers[1:], errors[1:], strict=False)]
        return [first, *others, *(error.sum(axis=0) for error in errors)], errors[0]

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

        def gradients_of(rows: Ints) -> list[Floats]:
            layers = self.activations(inputs_of(rows), drop)
            error = gradient_of(rows, layers[-1]).astype(np.float32) / len(rows)
            return self.backpropagate(layers, error, boost)[0]

        minimise([*self.weights, *self.biases], n_rows, gradients_of, schedule, rng)
