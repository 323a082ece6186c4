"""What a voice would lose with each unit, and how that changes as other units go.

A count of usage gives, for each use of a unit, its best rival and how much more that would cost.
When either of the two goes, the other stands to lose more. Allowing for that keeps two like units
from going at once, each on the strength of the other, and so lets one count serve a deep cut.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.runtime._engine import COST_ONE

GONE = -1  # in place of a unit that the voice no longer has
_NEXT_REGRET = 5 * COST_ONE  # how much worse than the best rival the next one is taken to be
_STEP_SHARE = 0.96  # of the units, kept by each step before the losses are worked out again


@dataclass(frozen=True)
class Losses:
    """A row for each unit and rival that met."""

    units: Ints
    rivals: Ints
    uses: Floats  # weighted
    regrets: Floats  # summed over those uses

    @classmethod
    def of(cls, units: Ints, rivals: Ints, uses: Floats, regrets: Floats) -> Self:
        """Adds up the rows that have the same unit and rival."""
        keys = (units.astype(np.int64) + 1) << 32 | (rivals.astype(np.int64) + 1)
        pairs, rows = np.unique(keys, return_inverse=True)
        sums = (np.bincount(rows, values, len(pairs)).astype(float) for values in (uses, regrets))
        return cls((pairs >> 32) - 1, (pairs & 0xFFFFFFFF) - 1, *sums)

    @classmethod
    def sum(cls, parts: Iterable[Self]) -> Self:
        columns = zip(*(vars(part).values() for part in parts), strict=True)
        return cls.of(*map(np.concatenate, columns))

    def scaled(self, factor: float) -> Self:
        return replace(self, uses=factor * self.uses, regrets=factor * self.regrets)

    def among(self, kept: Bools) -> Self:
        """For a voice that has only the `kept` units."""
        numbers = np.r_[np.where(kept, np.cumsum(kept) - 1, GONE), GONE]
        return self.of(numbers[self.units], numbers[self.rivals], self.uses, self.regrets)

    def of_units(self, kept: Bools) -> Floats:
        """What each of the `kept` units would lose, if the others had gone."""
        is_there = np.r_[kept, False]
        has_unit, has_rival = is_there[self.units], is_there[self.rivals]
        losses = has_unit * self.regrets + (has_unit != has_rival) * _NEXT_REGRET * self.uses
        owners = np.where(has_unit, self.units, self.rivals)
        return np.bincount(owners + 1, losses, len(kept) + 1)[1:].astype(float)

    def order(self, costs: Floats, lowest_total: float) -> Floats:
        """Each unit's place, from 0 for the last to go. It is exact down to `lowest_total` cost."""
        kept = np.ones(len(costs), bool)
        gone: list[Ints] = []
        while True:
            left = np.flatnonzero(kept)
            worth = self.of_units(kept)[left] / costs[left]
            left = left[np.argsort(-worth, kind="stable")]
            if costs[left].sum() <= lowest_total or len(left) == 1:
                return np.argsort(np.concatenate([left, *reversed(gone)])).astype(float)
            gone.append(left[int(_STEP_SHARE * len(left)) :])
            kept[gone[-1]] = False
