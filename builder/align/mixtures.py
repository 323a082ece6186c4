"""Diagonal Gaussian mixtures, one for each HMM state."""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats, Ints

_VARIANCE_FLOOR = 0.02  # of the features' overall variance, which is 1
_FRAMES_PER_COMPONENT = 80
_PRIOR_FRAMES = 5.0  # pull a rare state's variance toward the overall one
_UNUSED = -1e4


@dataclass(frozen=True)
class Mixtures:
    """[component, state, 2 * dimensions + 1]: the log density's weights on (x, x^2, 1)."""

    weights: Floats

    def score(self, features: Floats, states: Ints) -> Floats:
        """[frame, state]: the log density of each state's best component."""
        terms = _terms(features)
        best = terms @ self.weights[0, states].T
        for component in self.weights[1:]:
            np.maximum(best, terms @ component[states].T, out=best)
        return np.asarray(best)


def _terms(features: Floats) -> Floats:
    return np.hstack([features, features**2, np.ones((len(features), 1), np.float32)])


def _gaussian(frames: Floats, share: float) -> Floats:
    mean = frames.sum(axis=0) / max(len(frames), 1)
    variance = (np.square(frames - mean).sum(axis=0) + _PRIOR_FRAMES) / (
        len(frames) + _PRIOR_FRAMES
    )
    precision = 1 / np.maximum(variance, _VARIANCE_FLOOR)
    constant = np.log(share) + 0.5 * (np.log(precision) - mean**2 * precision).sum()
    return np.asarray(np.r_[mean * precision, -0.5 * precision, constant], np.float32)


def _fit_state(frames: Floats, n_components: int) -> list[Floats]:
    """Splits the largest component along its main axis, and reassigns, until there are enough."""
    owners = np.zeros(len(frames), int)
    components = [_gaussian(frames, 1)]
    terms = _terms(frames)
    for new in range(1, min(n_components, len(frames) // _FRAMES_PER_COMPONENT)):
        members = np.flatnonzero(owners == np.bincount(owners).argmax())
        centred = frames[members] - frames[members].mean(axis=0)
        axis = np.linalg.eigh(centred.T @ centred)[1][:, -1]
        owners[members[centred @ axis > 0]] = new
        for _ in range(2):
            groups = [frames[owners == owner] for owner in np.unique(owners)]
            components = [_gaussian(group, len(group) / len(frames)) for group in groups]
            owners = (terms @ np.array(components).T).argmax(axis=1)
    return components


def fit_mixtures(features: Floats, states: Ints, twins: Ints, n_components: int) -> Mixtures:
    """Fit each state to its frames. One with too few also takes those of its twin state."""
    weights = np.zeros((n_components, len(twins), 2 * features.shape[1] + 1), np.float32)
    weights[:, :, -1] = _UNUSED
    order = np.argsort(states, kind="stable")
    members = np.split(order, np.cumsum(np.bincount(states, minlength=len(twins)))[:-1])
    for state, own in enumerate(members):
        if len(own) < _FRAMES_PER_COMPONENT:
            own = np.r_[own, members[twins[state]]]
        components = _fit_state(features[own], n_components)
        weights[: len(components), state] = components
    return Mixtures(weights)
