"""Trains the target model, and turns it into the integer network that the runtime runs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import PHONE_CONTEXTS, QUESTION_ENDING, phonetic_features
from sayso.builder.model.examples import N_CLARITY_INPUTS, Examples, one_hot
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.model.prior import adapt, load_prior
from sayso.builder.phone_table import N_MEANS
from sayso.builder.pronouncer import PhoneSet
from sayso.formats._layout import lib
from sayso.formats.features import PER_DURATION_OCTAVE

_HIDDEN = (256, 160, 160)
_EPOCHS, _MAX_STEPS = 30, 9000
_PACE_PHONES = 5000
_LEISURE = 1.06  # times the speaker's own durations, since people hurry through a script
_MULTIPLIER_ONE = 1 << lib.SAYSO_MULTIPLIER_SHIFT
_SCALE_BITS = 21  # the runtime wants 2^21 over each standard deviation


@dataclass(frozen=True)
class TargetModel:
    """From a row of the first layer for each context feature, to means and log deviations."""

    perceptron: Perceptron
    first_rows: Ints

    def activations(self, contexts: Ints) -> list[Floats]:
        return self.perceptron.activations(one_hot(contexts, self.first_rows))

    def predict(self, contexts: Ints) -> tuple[Floats, Floats]:
        """The means and the standard deviations, on the features' scales."""
        means, log_deviations = np.split(self.activations(contexts)[-1], 2, axis=1)
        return means, np.exp(log_deviations)


def untrained(phone_set: PhoneSet, sizes: Sequence[int], n_extra_inputs: int = 0) -> Perceptron:
    n_shared = len(PHONE_CONTEXTS) * phonetic_features(phone_set).shape[1]
    n_inputs = sum(sizes) + n_shared + N_CLARITY_INPUTS + n_extra_inputs
    return Perceptron.random((n_inputs, *_HIDDEN, 2 * N_MEANS), 2 * sum(map(bool, sizes)))


def _fold(
    perceptron: Perceptron, examples: Examples, first_rows: Ints, phonetic: Floats
) -> TargetModel:
    """Leaves only the contexts as inputs, and puts the outputs on the features' scales."""
    rows, shared = np.split(perceptron.weights[0][:-N_CLARITY_INPUTS], [first_rows[-1]])
    for feature, own in zip(PHONE_CONTEXTS, np.split(shared, len(PHONE_CONTEXTS)), strict=True):
        rows[first_rows[feature] : first_rows[feature + 1]] += phonetic @ own
    perceptron.weights[0] = rows
    perceptron.weights[-1][:, :N_MEANS] *= examples.deviation
    perceptron.biases[-1] *= np.r_[examples.deviation, np.ones(N_MEANS)]
    perceptron.biases[-1] += np.r_[examples.mean, np.log(examples.deviation)]
    return TargetModel(perceptron, first_rows)


def _keep_pace(model: TargetModel, examples: Examples) -> None:
    """A mean of log durations is short of their mean, so add what gives the speaker's own pace."""
    rows = np.flatnonzero(examples.known.all(axis=1))
    rows = rows[:: 1 + len(rows) // _PACE_PHONES]
    spoken = examples.wanted[rows] * examples.deviation + examples.mean
    totals = [
        np.sum(2 ** (values[:, -2:] / PER_DURATION_OCTAVE))
        for values in (spoken, model.predict(examples.contexts[rows])[0])
    ]
    model.perceptron.biases[-1][N_MEANS - 2 : N_MEANS] += PER_DURATION_OCTAVE * np.log2(
        _LEISURE * totals[0] / totals[1]
    )


def train_target_model(
    examples: Examples, phone_set: PhoneSet, sizes: Sequence[int]
) -> TargetModel:
    """From the shipped model, if it knows these phones, and otherwise from nothing."""
    first_rows = np.cumsum([0, *sizes])
    phonetic = phonetic_features(phone_set).astype(np.float32)
    inputs_of = partial(examples.inputs, first_rows=first_rows, phonetic=phonetic)
    if perceptron := load_prior(phone_set, sizes):
        adapt(perceptron, examples, inputs_of, asks=sizes[QUESTION_ENDING] > 0)
    else:
        perceptron = untrained(phone_set, sizes)
        n_steps = min(200 + _EPOCHS * len(examples) // 256, _MAX_STEPS)
        schedule = Schedule(n_steps, learning_rate=4e-3, weight_decay=0.5, dropout=0.05)
        perceptron.train(len(examples), inputs_of, examples.gradient, schedule)
    model = _fold(perceptron, examples, first_rows, phonetic)
    _keep_pace(model, examples)
    return model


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
