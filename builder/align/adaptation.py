"""Fits the shipped triphones to one speaker.

A linear transform moves the speaker's features toward the model (constrained MLLR; Gales, 1998).
Then each state of each phone shifts and scales its Gaussians, as far as its frames warrant.
"""

from dataclasses import dataclass

import numpy as np

from sayso.builder.align.graph import N_STATES, Graph
from sayso.builder.align.mixtures import log_density_weights, sums_by_state, terms_of
from sayso.builder.align.triphones import N_STATIC, shipped
from sayso.builder.arrays import Floats, Ints

_SPEECH_RANGE_DB = 30  # under the loud frames
_QUIETEST = -2.6  # in deviations. The model never heard digital silence.
_TRANSFORM_PRIOR_FRAMES = 100.0
_SHIFT_PRIOR_FRAMES, _SCALE_PRIOR_FRAMES = 10.0, 30.0
_TRANSFORM_FRAMES = 12_000  # more change little
_SWEEPS = 4  # over the rows of the transform, each of which depends on the others


def _with_ones(features: Floats) -> Floats:
    return np.hstack([features, np.ones((len(features), 1), np.float32)])


def _fit_transform(features: Floats, means: Floats, variances: Floats) -> Floats:
    """[feature + 1, feature]: the likeliest map of `features` onto their Gaussians."""
    n_frames, size = features.shape
    inputs, prior = _with_ones(features), _TRANSFORM_PRIOR_FRAMES * np.eye(size + 1)
    weighted = (inputs * root[:, None] for root in variances.T**-0.5)
    inverses = [np.linalg.inv(rows.T @ rows + prior) for rows in weighted]
    crossed = (means / variances).T @ inputs + prior[:size]  # the prior is the identity
    rows = np.eye(size, size + 1)
    for row in list(range(size)) * _SWEEPS:
        cofactors = np.r_[np.linalg.inv(rows[:, :size])[:, row], 0]
        a, b = cofactors @ inverses[row] @ np.array([cofactors, crossed[row]]).T
        root = (np.sqrt(b * b + 4 * a * n_frames) - b) / (2 * a)
        rows[row] = (root * cofactors + crossed[row]) @ inverses[row]
    return rows.T


@dataclass(frozen=True)
class Adaptation:
    nearest: Ints  # the model's phone for each of the language's
    centre: Floats  # of the speaker's speech
    spread: Floats
    transform: Floats
    shifts: Floats  # [state of the speaker's model, feature]
    scales: Floats  # of the variances

    @classmethod
    def first(cls, nearest: Ints, n_states: int, features: Floats) -> "Adaptation":
        """From the speaker's features alone, before anything is aligned."""
        level_db = features[:, 0]
        speech = features[level_db >= np.percentile(level_db, 95) - _SPEECH_RANGE_DB]
        centre, size = speech.mean(axis=0), features.shape[1]
        centre[N_STATIC:] = 0
        ones = np.ones((n_states, size), np.float32)
        identity = np.eye(size + 1, size, dtype=np.float32)
        return cls(nearest, centre, speech.std(axis=0) + 1e-3, identity, 0 * ones, ones)

    def _scaled(self, features: Floats) -> Floats:
        scaled = (features - self.centre) / self.spread
        np.maximum(scaled[:, 0], _QUIETEST, out=scaled[:, 0])
        return np.asarray(scaled)

    def terms(self, features: Floats) -> Floats:
        """[frame, term]: what `weights` multiply."""
        return terms_of(self._scaled(features) @ self.transform[:-1] + self.transform[-1])

    def tied_states(self, graph: Graph, states: Ints) -> Ints:
        """[2, state]: for some of the graph's, with words run together and with pauses between."""
        _, phone, _, position, _, place, before, after = graph.labels[states].T
        before, after = [before, before * (1 - place % 2)], [after, after * (1 - place // 2)]
        phone, before, after = (self.nearest[np.asarray(ids)] for ids in (phone, before, after))
        return shipped().tied(phone, position, place, before, after)

    def weights(self, tied: Ints, emitters: Ints) -> Floats:
        """[state, term]: the log densities of tied states, as states of the speaker's model."""
        means = shipped().means[tied] + self.shifts[emitters]
        return log_density_weights(means, shipped().variances[tied] * self.scales[emitters])

    def refitted(self, features: Floats, tied: Ints, emitters: Ints) -> "Adaptation":
        """To frames that were aligned with those states."""
        scaled, means, variances = self._scaled(features), shipped().means, shipped().variances
        speech = np.flatnonzero(tied >= N_STATES)  # the first are those of the pause
        speech = speech[:: 1 + len(speech) // _TRANSFORM_FRAMES]
        transform = _fit_transform(scaled[speech], means[tied[speech]], variances[tied[speech]])
        transform = transform.astype(np.float32)
        errors = scaled @ transform[:-1] + transform[-1] - means[tied]
        counts = np.bincount(emitters, minlength=len(self.shifts))[:, None]
        shifts = sums_by_state(errors, emitters, len(counts)) / (counts + _SHIFT_PRIOR_FRAMES)
        shifts = shifts.astype(np.float32)
        squares = np.square(errors - shifts[emitters]) / variances[tied]
        scales = sums_by_state(squares, emitters, len(counts)) + _SCALE_PRIOR_FRAMES
        scales = (scales / (counts + _SCALE_PRIOR_FRAMES)).astype(np.float32)
        return Adaptation(self.nearest, self.centre, self.spread, transform, shifts, scales)
