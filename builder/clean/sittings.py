"""Groups clips into sittings: runs that were recorded with one microphone, in one room."""

import numpy as np

from sayso.builder.arrays import Floats, Ints

_FEWEST_CLIPS = 4  # of a run; fewer are strays within another
_LONGEST_RUN = 256  # which keeps the time linear; the parts of a longer one are alike, and rejoin
_CHANGE_COST = 10.0  # in variances of one clip
_LEAST_VARIANCE = 1.0  # what the words alone give
_ALIKE_DB = 1.4  # a studio's sessions differ by less
_CHANCE = 2.5  # variances of a mean by which two that are alike may differ


def _runs(points: Floats, change_cost: float) -> list[Ints]:
    """The cuts that leave the least squared error, at a price for each (optimal partitioning)."""
    sums = np.cumsum(np.vstack([np.zeros(points.shape[1]), points]), axis=0)
    costs, starts = np.full(len(sums), np.inf), np.zeros(len(sums), int)
    costs[0] = 0
    for end in range(_FEWEST_CLIPS, len(sums)):
        firsts = np.arange(max(0, end - _LONGEST_RUN), end - _FEWEST_CLIPS + 1)
        totals = costs[firsts] - np.square(sums[end] - sums[firsts]).sum(axis=1) / (end - firsts)
        costs[end], starts[end] = totals.min() + change_cost, firsts[totals.argmin()]
    runs, end = [], len(points)
    while end:
        runs.append(np.arange(starts[end], end))
        end = starts[end]
    return runs[::-1]


def find_sittings(points: Floats) -> list[Ints]:
    """Each sitting's rows of `points`, which are in the order of recording, and dB apart.

    A run that is like an earlier one joins it, so a return to the same set-up is no new sitting.
    """
    steps = np.square(np.diff(points, axis=0)).sum(axis=1) / 2
    variance = max(float(np.median(steps)) if len(steps) else 0, _LEAST_VARIANCE)
    sittings: list[Ints] = []
    centres: list[Floats] = []
    for run in _runs(points, _CHANGE_COST * variance):
        # A median, so that a stray clip or two cannot make a sitting of their neighbours.
        centre = np.median(points[run], axis=0)
        distances = [
            np.square(centre - other).sum() - _CHANCE * variance * (1 / len(run) + 1 / len(rows))
            for rows, other in zip(sittings, centres, strict=True)
        ]
        if min(distances, default=np.inf) < _ALIKE_DB**2:
            nearest = int(np.argmin(distances))
            sittings[nearest] = np.r_[sittings[nearest], run]
            centres[nearest] = np.median(points[sittings[nearest]], axis=0)
        else:
            sittings.append(run)
            centres.append(centre)
    return sittings
