"""Trains the letter-to-sound network: embeddings, two hidden layers, and a choice of chunk."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from sayso.builder.arrays import Ints
from sayso.builder.language.examples import N_SLOTS, Examples, Inventory
from sayso.builder.model.optimiser import Schedule, minimise

EMBEDDING, HIDDEN_1, HIDDEN_2 = 16, 256, 160  # as in text/guess.c
EPOCHS = 20
_BATCH = 512
_MIN_STEPS = 200  # so that a dictionary of a few hundred words is learnt too
_PEAK_RATE = 5e-3
_DECAY = 0.06  # keeps weights small: they generalise better and round better to bytes
_FORBIDDEN = -30.0  # lower would make denormal numbers, which are slow

Floats = NDArray[np.float32]


class Network(NamedTuple):
    embedding: Floats
    weights_1: Floats
    bias_1: Floats
    weights_2: Floats
    bias_2: Floats
    weights_3: Floats
    bias_3: Floats  # by letter and chunk

    def layers(self, slots: NDArray[np.int16]) -> tuple[Floats, Floats, Floats]:
        inputs = self.embedding.take(slots, axis=0).reshape(len(slots), -1)
        first = np.maximum(inputs @ self.weights_1 + self.bias_1, 0)
        return inputs, first, np.maximum(first @ self.weights_2 + self.bias_2, 0)


def train(
    examples: Examples,
    inventory: Inventory,
    epochs: int = EPOCHS,
    progress: Callable[[float], None] = lambda share: None,
) -> Network:
    random = np.random.default_rng(0)
    network = _initial(inventory, random)
    mask = np.where(inventory.allowed, 0, _FORBIDDEN).astype(np.float32)
    n_rows = len(examples.chunks)
    n_steps = max(epochs * math.ceil(n_rows / _BATCH), _MIN_STEPS)
    schedule = Schedule(n_steps, _PEAK_RATE, _DECAY, batch_size=_BATCH)
    gradients_of = partial(_gradients, network, examples, mask)
    minimise(network, n_rows, gradients_of, schedule, random, progress)
    return network


def _initial(inventory: Inventory, random: np.random.Generator) -> Network:
    def normal(n_in: int, n_out: int, deviation: float) -> Floats:
        return random.normal(0, deviation, (n_in, n_out)).astype(np.float32)

    n_inputs = N_SLOTS * EMBEDDING
    return Network(
        normal(inventory.n_rows, EMBEDDING, 0.5),
        normal(n_inputs, HIDDEN_1, n_inputs**-0.5),
        np.zeros(HIDDEN_1, np.float32),
        normal(HIDDEN_1, HIDDEN_2, HIDDEN_1**-0.5),
        np.zeros(HIDDEN_2, np.float32),
        normal(HIDDEN_2, len(inventory.chunks), HIDDEN_2**-0.5),
        np.zeros(inventory.allowed.shape, np.float32),
    )


def _gradients(net: Network, examples: Examples, mask: Floats, batch: Ints) -> Network:
    slots, letters = examples.slots[batch], examples.letters[batch]
    inputs, first, second = net.layers(slots)
    scores = second @ net.weights_3 + (net.bias_3 + mask)[letters]
    error = np.exp(np.maximum(scores - scores.max(axis=1, keepdims=True), _FORBIDDEN))
    error /= error.sum(axis=1, keepdims=True)
    error[np.arange(len(batch)), examples.chunks[batch]] -= 1
    error /= len(batch)
    error_2 = (error @ net.weights_3.T) * (second > 0)
    error_1 = (error_2 @ net.weights_2.T) * (first > 0)
    error_0 = (error_1 @ net.weights_1.T).reshape(-1, EMBEDDING)
    return Network(
        _sum_rows(error_0, slots.ravel(), len(net.embedding)),
        inputs.T @ error_1,
        error_1.sum(axis=0),
        first.T @ error_2,
        error_2.sum(axis=0),
        second.T @ error,
        _sum_rows(error, letters, len(mask)),
    )


def _sum_rows(values: Floats, rows: NDArray[np.int16], n_rows: int) -> Floats:
    ones = np.ones(len(rows), np.float32)
    scatter = csc_array((ones, rows, np.arange(len(rows) + 1)), shape=(n_rows, len(rows)))
    return np.asarray(scatter @ values, np.float32)
