"""Diagonal Gaussian mixtures, one for each HMM state."""

from dataclasses import dataclass

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.arrays import Floats, Ints, as_floats, as_ints

_VARIANCE_FLOOR = 0.02  # of the features' overall variance, which is 1
_FRAMES_PER_COMPONENT = 80
_PRIOR_FRAMES = 5.0  # pull a rare state's variance toward the overall one
_POWER_STEPS = 6  # toward the main axis, which need not be exact
_UNUSED = -1e4


def terms_of(features: Floats) -> Floats:
    """[frame, (x, x^2, 1)], of which a Gaussian's log density is a weighted sum."""
    return np.hstack([features, features**2, np.ones((len(features), 1), np.float32)])


def log_density_weights(means: Floats, variances: Floats) -> Floats:
    """[Gaussian, term]"""
    precisions = 1 / variances
    constants = 0.5 * (np.log(precisions) - means**2 * precisions).sum(axis=-1, keepdims=True)
    parts = [means * precisions, -0.5 * precisions, constants]
    return np.concatenate(parts, axis=-1, dtype=np.float32)


def sums_by_state(values: Floats, states: Ints, n_states: int) -> Floats:
    """[state, column]."""
    sums = np.zeros((n_states, values.shape[1]))
    lib.sayso_add_rows(
        as_floats(values), *values.shape, as_ints(states), ffi.from_buffer("double[]", sums)
    )
    return sums


@dataclass(frozen=True)
class Mixtures:
    weights: Floats  # [component, state, term]

    def score(self, features: Floats, states: Ints) -> Floats:
        """[frame, state]: the log density of each state's best component."""
        distinct, columns = np.unique(states, return_inverse=True)
        weights = self.weights[:, distinct]
        scores = weights.reshape(-1, weights.shape[2]) @ terms_of(features).T
        return np.asarray(scores.reshape(*weights.shape[:2], -1).max(axis=0)[columns].T)


def _gaussians(sums: Floats) -> Floats:
    """[..., term], from the sums of their frames' terms."""
    size, counts = sums.shape[-1] // 2, sums[..., -1:]
    means = sums[..., :size] / np.maximum(counts, 1)
    variances = (sums[..., size:-1] - counts * means**2 + _PRIOR_FRAMES) / (counts + _PRIOR_FRAMES)
    return log_density_weights(means, np.maximum(variances, _VARIANCE_FLOOR))


def _fit_state(terms: Floats, n_components: int) -> Floats:
    """Splits the largest component along its main axis, and reassigns, until there are enough."""
    owners = np.zeros(len(terms), int)
    for new in range(1, n_components):
        members = np.flatnonzero(owners == np.bincount(owners).argmax())
        centred = terms[members, : terms.shape[1] // 2]
        centred -= centred.mean(axis=0)
        along = centred[:, centred.var(axis=0).argmax()]
        for _ in range(_POWER_STEPS):
            axis = along @ centred
            along = centred @ (axis / (np.abs(axis).max() + 1e-9))
        owners[members[along > 0]] = new
        for _ in range(2):
            sums = sums_by_state(terms, owners, new + 1)
            sums = sums[sums[:, -1] > 0]
            components = _gaussians(sums)
            components[:, -1] += np.log(sums[:, -1] / len(terms))
            owners = (terms @ components.T).argmax(axis=1)
    return components


def fit_mixtures(features: Floats, states: Ints, twins: Ints, n_components: int) -> Mixtures:
    """Fit each state to its frames. One with too few also takes those of its twin state."""
    terms = terms_of(features)
    weights = np.zeros((n_components, len(twins), terms.shape[1]), np.float32)
    weights[:, :, -1] = _UNUSED
    sums = sums_by_state(terms, states, len(twins))
    is_rare = sums[:, -1] < _FRAMES_PER_COMPONENT
    sums += is_rare[:, None] * sums[twins]
    weights[0] = _gaussians(sums)
    sizes = np.minimum(sums[:, -1].astype(int) // _FRAMES_PER_COMPONENT, n_components)
    for state in np.flatnonzero((sizes > 1) & ~is_rare):
        components = _fit_state(terms[states == state], sizes[state])
        weights[: len(components), state] = components
    for state in np.flatnonzero(is_rare & (sizes[twins] > 1) & ~is_rare[twins]):
        weights[:, state] = weights[:, twins[state]]
    return Mixtures(weights)
