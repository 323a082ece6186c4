"""Sets a voice's target weights from held-out recordings, by regression (Hunt and Black, 1996).

For a held-out half-phone we know what the speaker really did. Each part of the target cost is
weighted by how well it predicts a candidate's distance from that.
"""

from collections.abc import Iterator

import numpy as np
from scipy import optimize

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import NEXT, PREVIOUS
from sayso.builder.model.network import TargetModel
from sayso.builder.units import Units
from sayso.formats import features

# What a voice with too few held-out recordings gets. docs/tuning.md says what each trades.
DEFAULT_TUNING: dict[str, float] = {
    "candidates": 20, "beam": 14, "neighbours": 256, "neighbour_penalty": 1.6, "balance": 1,
    "target_spectrum": 0.5, "target_f0": 0.75, "target_energy": 1.4, "target_duration": 2.75,
    "target_near_phone": 48, "target_far_phone": 3.3, "target_stress": 1.4,
    "target_word_edge": 11, "join_spectrum": 0.19, "join_f0": 0.5, "join_energy": 0.6,
    "join_penalty": 12.5, "mend_f0": 0.3, "mend_energy": 0.5, "mend_duration": 0.5,
    "tolerance": 0.3, "smooth_f0": 1, "smooth_energy": 1, "blend": 0.4,
    "join_blend": 1, "pace": 1,
}  # fmt: skip

_FEW_AND_MANY_UNITS = (5000, 40_000)
_BY_SIZE = {
    "balance": (2, 1), "mend_duration": (0.9, 0.5), "mend_energy": (0.7, 0.5),
    "mend_spectrum": (0.85, 0.55),
}  # fmt: skip

_GROUPS = {
    "target_spectrum": features.CEPSTRA,
    "target_energy": features.ENERGY,
    "target_f0": features.F0,
    "target_duration": slice(features.DURATION, features.DURATION + 1),
}
_IMPORTANCE = np.array([DEFAULT_TUNING[name] for name in _GROUPS])
# A wrong duration or neighbour harms the words by more than the distance that it adds: these
# factors, like the defaults, were tuned for a recogniser's error rate.
_HARM = {"target_duration": 2.2, "target_near_phone": 8, "target_far_phone": 1.0}
_MAX_TARGETS, _CANDIDATES = 2000, 40
_PRIOR_TARGETS = 300  # with this many, the fit and the default count alike
_MAX_FACTOR = 2.0  # from the default, either way


def _distances(values: Floats, centre: Floats, deviations: Floats) -> Floats:
    """[unit, group]: in squared standard deviations."""
    squares = ((values - centre) / deviations) ** 2
    return np.column_stack([squares[:, group].sum(axis=1) for group in _GROUPS.values()])


def _nearest(values: Floats, means: Floats, deviations: Floats) -> Ints:
    """[target, candidate]: the few that a search would weigh against each other."""
    weights = np.zeros(means.shape)
    for group, importance in zip(_GROUPS.values(), _IMPORTANCE, strict=True):
        weights[:, group] = importance / deviations[:, group] ** 2
    # Squared distances, less what is the same for all of a target's candidates.
    totals = weights @ np.square(values.T, dtype=float) - 2 * (weights * means) @ values.T
    return np.sort(np.argpartition(totals, _CANDIDATES - 1)[:, :_CANDIDATES])


def _comparisons(
    model: TargetModel, held_out: Units, units: Units, phone_distances: Ints
) -> Iterator[tuple[int, Floats, Floats]]:
    """For some held-out units: the number, the candidates' parts of the cost, and their truth."""
    means, deviations = map(held_out.own_features, model.predict(held_out.contexts))
    targets = np.arange(0, len(means), 1 + len(means) // _MAX_TARGETS)
    for unit_type, members in enumerate(units.members()):
        if len(members) < _CANDIDATES:
            continue
        candidates = units.take(members)
        values = candidates.features()
        sides = (NEXT, PREVIOUS) if unit_type % 2 else (PREVIOUS, NEXT)
        own = targets[held_out.types[targets] == unit_type]
        nearest = _nearest(values, means[own], deviations[own])
        for i, spoken, best in zip(own, held_out.take(own).features(), nearest, strict=True):
            predicted = _distances(values[best], means[i], deviations[i]) * _IMPORTANCE
            mismatch = [
                phone_distances[held_out.contexts[i, side], candidates.contexts[best, side]] / 256
                for side in sides
            ]
            part = np.column_stack([predicted, *mismatch])
            truth = _distances(values[best], spoken, deviations[i]) @ _IMPORTANCE
            yield int(i), part - part.mean(axis=0), truth - truth.mean()


def fit_weights(
    model: TargetModel, held_out: Units, units: Units, phone_distances: Ints
) -> dict[str, float]:
    """The whole tuning. `units` are the candidates, from other clips than `held_out`."""
    found = sorted(_comparisons(model, held_out, units, phone_distances), key=lambda row: row[0])
    if not found:
        return dict(DEFAULT_TUNING)
    _, parts, truths = zip(*found, strict=True)
    slopes, _ = optimize.nnls(np.vstack(parts), np.concatenate(truths))
    tuning, trust = dict(DEFAULT_TUNING), len(parts) / (len(parts) + _PRIOR_TARGETS)
    names = [*_GROUPS, "target_near_phone", "target_far_phone"]
    for name, weight in zip(names, slopes * np.r_[_IMPORTANCE, 1, 1], strict=True):
        factor = np.clip(weight * _HARM.get(name, 1) / tuning[name], 1 / _MAX_FACTOR, _MAX_FACTOR)
        tuning[name] = round(tuning[name] * float(factor) ** trust, 2)
    return tuning


def tuning_for_size(n_units: int) -> dict[str, float]:
    """With few units to choose from, few fit. So the target counts for more, and each unit is moved
    further toward it."""
    return {
        name: round(float(np.interp(np.log(n_units), np.log(_FEW_AND_MANY_UNITS), ends)), 2)
        for name, ends in _BY_SIZE.items()
    }
