"""Trains the target model, and turns it into the integer network that the runtime runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import (
    N_PHONE_CONTEXTS,
    phonetic_features,
)
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.phone_table import FEATURES_OF_HALF, N_MEANS, POINT_SIZE, PhoneTable
from sayso.builder.pronouncer import PhoneSet
from sayso.formats._layout import lib

_HIDDEN = (256, 160, 160)  # about 170 KB, and a tenth of the time that speaking takes
_EPOCHS, _MAX_STEPS = 30, 9000
_PROSODY_WEIGHT = 3.0  # F0 and duration are few among the outputs, and would be neglected
_VARIANCE_WEIGHT = 0.3
_MULTIPLIER_ONE = 1 << lib.SAYSO_MULTIPLIER_SHIFT
_SCALE_BITS = 21  # the runtime wants 2^21 over each standard deviation


@dataclass(frozen=True)
class TargetModel:
    """From a row of the first layer for each context feature, to means and log deviations."""

    perceptron: Perceptron
    first_rows: Ints

    def activations(self, contexts: Ints) -> list[Floats]:
        return self.perceptron.activations(_one_hot(contexts, self.first_rows))

    def predict(self, contexts: Ints) -> tuple[Floats, Floats]:
        """The means and the standard deviations, on the features' scales."""
        means, log_deviations = np.split(self.activations(contexts)[-1], 2, axis=1)
        return means, np.exp(log_deviations)


def _one_hot(contexts: Ints, first_rows: Ints) -> Floats:
    inputs = np.zeros((len(contexts), first_rows[-1]), np.float32)
    np.put_along_axis(inputs, (contexts + first_rows[:-1])[:, np.diff(first_rows) > 0], 1, axis=1)
    return inputs


def known_values(phones: PhoneTable) -> Bools:
    known = np.zeros(phones.values.shape, bool)
    for half, columns in enumerate(FEATURES_OF_HALF):
        known[:, columns] |= phones.usable[:, half, None]
    return known


def train_target_model(
    phones: PhoneTable, neg_log_posteriors: Floats, phone_set: PhoneSet, sizes: Sequence[int]
) -> TargetModel:
    first_rows = np.cumsum([0, *sizes])
    # Phones also come in by their features, so that a rare one learns from those like it.
    features = phonetic_features(phone_set).astype(np.float32)
    known = known_values(phones)
    mean = phones.values.mean(axis=0, where=known)
    deviation = phones.values.std(axis=0, where=known) + 1
    wanted = phones.values - mean
    wanted /= deviation
    # In training the network is also told the negative log posterior of each phone and its
    # neighbours. The runtime leaves those inputs at 0, and so asks for the clearly spoken form.
    root = np.sqrt(neg_log_posteriors, dtype=np.float32).clip(0, 2.5)
    unclearness = 2 * np.column_stack([np.roll(root, shift) for shift in (-1, 0, 1)])
    weights = np.ones(N_MEANS, np.float32)
    weights[POINT_SIZE - 1 :: POINT_SIZE] = weights[-2:] = _PROSODY_WEIGHT

    def inputs_of(rows: Ints) -> Floats:
        contexts = phones.contexts[rows]
        shared = features[contexts[:, :N_PHONE_CONTEXTS]].reshape(len(rows), -1)
        return np.hstack([_one_hot(contexts, first_rows), shared, unclearness[rows]])

    def gradient_of(rows: Ints, outputs: Floats) -> Floats:
        """Of the Gaussian likelihood, with each term scaled by its deviation, which keeps the
        network from giving up on hard outputs, and clipped, so that wrong labels pull less."""
        deviations = np.exp(outputs[:, N_MEANS:].clip(-3, 1))
        z = ((outputs[:, :N_MEANS] - wanted[rows]) / deviations).clip(-3, 3)
        mask = known[rows] * weights
        return np.hstack([z * mask, _VARIANCE_WEIGHT * (1 - z * z) * mask])

    n_shared = N_PHONE_CONTEXTS * features.shape[1] + unclearness.shape[1]
    perceptron = Perceptron.random(
        (first_rows[-1] + n_shared, *_HIDDEN, 2 * N_MEANS), 2 * sum(map(bool, sizes))
    )
    n_steps = min(200 + _EPOCHS * len(wanted) // 256, _MAX_STEPS)
    schedule = Schedule(n_steps, learning_rate=4e-3, weight_decay=0.5, dropout=0.05)
    perceptron.train(len(wanted), inputs_of, gradient_of, schedule)

    rows, shared = np.split(perceptron.weights[0][: -unclearness.shape[1]], [first_rows[-1]])
    rows[: first_rows[N_PHONE_CONTEXTS]] += (
        linalg.block_diag(*[features] * N_PHONE_CONTEXTS) @ shared
    )
    perceptron.weights[0] = rows
    perceptron.weights[-1][:, :N_MEANS] *= deviation
    perceptron.biases[-1] *= np.r_[deviation, np.ones(N_MEANS)]
    perceptron.biases[-1] += np.r_[mean, np.log(deviation)]
    return TargetModel(perceptron, first_rows)


def network_section(model: TargetModel, contexts: Ints) -> bytes:
    """Weights of 8 bits and activations of 7, with the ranges that `contexts` give them."""
    weights = [layer.astype(float) for layer in model.perceptron.weights]
    biases = [layer.astype(float) for layer in model.perceptron.biases]
    weights[-1][:, N_MEANS:] *= -16 / np.log(2)
    biases[-1][N_MEANS:] = 16 * (_SCALE_BITS - biases[-1][N_MEANS:] / np.log(2))
    hidden = model.activations(contexts[:: 1 + len(contexts) // 10_000])[1:-1]
    steps = [np.maximum(layer.max(axis=0), 0.05 * layer.max()) / 127 for layer in hidden]
    steps = [np.ones(len(weights[0])), *steps, np.ones(2 * N_MEANS)]
    header = [len(weights), *(len(bias) for bias in biases)]
    parts = [np.pad(header, (0, 8 - len(header))).astype("<u4")]
    for i, (matrix, bias) in enumerate(zip(weights, biases, strict=True)):
        matrix = matrix * steps[i][:, None] / steps[i + 1]
        bias = bias / steps[i + 1] + 0.5  # the runtime's shift rounds down
        multiplier = np.ceil(np.abs(matrix).max(axis=0) / 127 * _MULTIPLIER_ONE).clip(64, 2**31 - 1)
        step = multiplier / _MULTIPLIER_ONE
        codes = np.round(matrix / step).clip(-127, 127).astype("i1")
        parts += [
            np.round(bias / step).astype("<i4"),
            multiplier.astype("<i4"),
            codes.T if i else codes,
        ]
    return b"".join(part.tobytes() for part in parts)
