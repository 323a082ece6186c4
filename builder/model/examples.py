"""One speaker's phones, as the target model learns from them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import PHONE_CONTEXTS
from sayso.builder.phone_table import FEATURES_OF_HALF, N_MEANS, POINT_SIZE, PhoneTable

N_CLARITY_INPUTS = 3
_PROSODY_WEIGHT = 3.0  # F0 and duration are few among the outputs, and would be neglected
_VARIANCE_WEIGHT = 0.3
_WEIGHTS = np.ones(N_MEANS, np.float32)
_WEIGHTS[POINT_SIZE - 1 :: POINT_SIZE] = _WEIGHTS[-2:] = _PROSODY_WEIGHT


def one_hot(contexts: Ints, first_rows: Ints, width: int = 0) -> Floats:
    """A column for each value of each feature that is read, then zeros up to `width`."""
    inputs = np.zeros((len(contexts), max(width, first_rows[-1])), np.float32)
    np.put_along_axis(inputs, (contexts + first_rows[:-1])[:, np.diff(first_rows) > 0], 1, axis=1)
    return inputs


def known_values(phones: PhoneTable) -> Bools:
    known = np.zeros(phones.values.shape, bool)
    for half, columns in enumerate(FEATURES_OF_HALF):
        known[:, columns] |= phones.usable[:, half, None]
    return known


@dataclass(frozen=True)
class Examples:
    contexts: Ints
    # The negative log posterior of each phone and its neighbours, which only training is told. The
    # runtime leaves those inputs at 0, and so asks for the clearly spoken form.
    unclearness: Floats
    wanted: Floats  # in the speaker's own deviations from their mean, so that speakers are alike
    known: Bools
    mean: Floats
    deviation: Floats

    @classmethod
    def of(cls, phones: PhoneTable, neg_log_posteriors: Floats) -> "Examples":
        known = known_values(phones)
        mean = phones.values.mean(axis=0, where=known)
        deviation = phones.values.std(axis=0, where=known) + 1
        wanted = phones.values - mean
        wanted /= deviation
        root = np.sqrt(neg_log_posteriors, dtype=np.float32).clip(0, 2.5)
        unclearness = 2 * np.column_stack([np.roll(root, shift) for shift in (-1, 0, 1)])
        return cls(phones.contexts, unclearness, wanted, known, mean, deviation)

    @classmethod
    def join(cls, speakers: Sequence["Examples"]) -> "Examples":
        """Several speakers' examples, which have no one mean and deviation."""
        names = ("contexts", "unclearness", "wanted", "known")
        tables = (np.concatenate([getattr(one, name) for one in speakers]) for name in names)
        contexts, unclearness, wanted, known = tables
        return cls(contexts, unclearness, wanted, known, np.zeros(N_MEANS), np.ones(N_MEANS))

    def __len__(self) -> int:
        return len(self.contexts)

    def inputs(self, rows: Ints, first_rows: Ints, phonetic: Floats) -> Floats:
        """Phones also come in by their `phonetic` features, so that a rare one learns from those
        like it."""
        contexts = self.contexts[rows]
        shared = phonetic[contexts[:, PHONE_CONTEXTS]].reshape(len(rows), -1)
        end = first_rows[-1] + shared.shape[1]
        inputs = one_hot(contexts, first_rows, end + N_CLARITY_INPUTS)
        inputs[:, first_rows[-1] : end] = shared
        inputs[:, end:] = self.unclearness[rows]
        return inputs

    def gradient(self, rows: Ints, outputs: Floats) -> Floats:
        """Of the Gaussian likelihood, with each term scaled by its deviation, which keeps the
        network from giving up on hard outputs, and clipped, so that wrong labels pull less."""
        deviations = np.exp(outputs[:, N_MEANS:].clip(-3, 1))
        z = ((outputs[:, :N_MEANS] - self.wanted[rows]) / deviations).clip(-3, 3)
        mask = self.known[rows] * _WEIGHTS
        return np.hstack([z * mask, _VARIANCE_WEIGHT * (1 - z * z) * mask])
