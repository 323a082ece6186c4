"""Trains the letter-to-sound network: embeddings, a perceptron, and a choice of chunk."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.sparse import csc_array

from sayso.builder.arrays import Floats, Ints
from sayso.builder.language.examples import Examples, LetterChoices
from sayso.builder.model.optimiser import Schedule, minimise
from sayso.builder.model.perceptron import Perceptron
from sayso.runtime._native import lib

EPOCHS = 20
_BATCH = 512
_MIN_STEPS = 200  # so that a dictionary of a few hundred words is learnt too
_QUICK_STEPS = 3500  # about half a minute
_PEAK_RATE, _NARROW_PEAK_RATE = 5e-3, 1.2e-2
_DECAY = 0.06  # keeps weights small: they generalise better and round better to bytes
_FORBIDDEN = -30.0  # lower would make denormal numbers, which are slow


class Widths(NamedTuple):
    """An embedding's is a multiple of 4, and a layer's of 16, which suits the runtime's loops."""

    embedding: int
    hidden_1: int
    hidden_2: int


FULL_WIDTHS = Widths(lib.SAYSO_LTS_EMBEDDING, lib.SAYSO_LTS_HIDDEN_1, lib.SAYSO_LTS_HIDDEN_2)


@dataclass(frozen=True)
class Network:
    embedding: Floats
    perceptron: Perceptron
    letter_bias: Floats  # by letter and chunk

    def layers(self, inputs: Ints) -> list[Floats]:
        embedded = self.embedding.take(inputs, axis=0).reshape(len(inputs), -1)
        return self.perceptron.activations(embedded)


def train(
    examples: Examples,
    choices: LetterChoices,
    epochs: int | None,
    progress: Callable[[float], None],
    widths: Widths = FULL_WIDTHS,
) -> Network:
    """With no `epochs`, it stops early on a large dictionary."""
    rng = np.random.default_rng(0)
    network = _initial(choices, widths, rng)
    if n_rows := len(examples.chunks):
        n_steps = max((epochs or EPOCHS) * math.ceil(n_rows / _BATCH), _MIN_STEPS)
        n_steps = n_steps if epochs else min(n_steps, _QUICK_STEPS)
        schedule = Schedule(
            n_steps,
            _PEAK_RATE if widths == FULL_WIDTHS else _NARROW_PEAK_RATE,
            _DECAY,
            batch_size=_BATCH,
        )
        mask = np.where(choices.allowed, 0, _FORBIDDEN).astype(np.float32)
        layers = network.perceptron
        parameters = [network.embedding, *layers.weights, *layers.biases, network.letter_bias]
        gradients_of = partial(_gradients, network, examples, mask)
        minimise(parameters, n_rows, gradients_of, schedule, rng, progress)
    return network


def _initial(choices: LetterChoices, own: Widths, rng: np.random.Generator) -> Network:
    widths = (lib.SAYSO_LTS_INPUTS * own.embedding, own.hidden_1, own.hidden_2, len(choices.chunks))
    shapes = list(itertools.pairwise(widths))
    return Network(
        rng.normal(0, 0.5, (choices.n_rows, own.embedding)).astype(np.float32),
        Perceptron(
            [rng.normal(0, shape[0] ** -0.5, shape).astype(np.float32) for shape in shapes],
            [np.zeros(width, np.float32) for width in widths[1:]],
        ),
        np.zeros(choices.allowed.shape, np.float32),
    )


def _gradients(network: Network, examples: Examples, mask: Floats, rows: Ints) -> list[Floats]:
    """Of the cross-entropy."""
    batch = examples.take(rows)
    layers = network.layers(batch.inputs)
    scores = layers[-1] + (network.letter_bias + mask)[batch.letters]
    error = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), _FORBIDDEN))
    error /= error.sum(axis=1, keepdims=True)
    error[np.arange(len(rows)), batch.chunks] -= 1
    error /= len(rows)
    gradients, first_error = network.perceptron.backpropagate(layers, error)
    input_error = first_error @ network.perceptron.weights[0].T
    return [
        _sum_rows(input_error.reshape(batch.inputs.size, -1), batch.inputs, len(network.embedding)),
        *gradients,
        _sum_rows(error, batch.letters, len(mask)),
    ]


def _sum_rows(values: Floats, rows: Ints, n_rows: int) -> Floats:
    ones = np.ones(rows.size, np.float32)
    scatter = csc_array((ones, rows.ravel(), np.arange(rows.size + 1)), shape=(n_rows, rows.size))
    return np.asarray(scatter @ values, np.float32)
