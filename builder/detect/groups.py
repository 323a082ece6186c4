"""Statistics within groups, given back for each member."""

import numpy as np

from sayso.builder.arrays import Floats, Ints

MAD_TO_DEVIATION = 1.4826


def members_of(groups: Ints) -> list[Ints]:
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1)


def size_within(groups: Ints) -> Ints:
    return np.asarray(np.bincount(groups)[groups])


def mean_within(groups: Ints, values: Floats) -> Floats:
    return np.asarray(np.bincount(groups, values)[groups] / size_within(groups))


def robust_z(values: Floats, floor: float) -> Floats:
    """Deviations from the median, measured so that the outliers themselves hardly count."""
    centred = values - np.median(values)
    return np.asarray(centred / max(MAD_TO_DEVIATION * np.median(np.abs(centred)), floor))
