"""Words as one chain of HMM states, and the best ways through it for a stretch of sound."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.align.graph import Graph
from sayso.builder.arrays import Floats, Ints
from sayso.builder.split.acoustics import PAUSE

# A path's score is an integer whose low bits say where it began, so one maximum carries both.
_ORIGIN_BITS, _STEPS_A_NAT = 24, 256
IMPOSSIBLE = -1e7


def _packed(nats: Floats) -> Ints:
    return np.asarray(np.round(nats * _STEPS_A_NAT).astype(np.int64) << _ORIGIN_BITS)


@dataclass(frozen=True)
class Chain:
    """Gap n comes before word n, and the last gap after all. Each is a pause that may be empty."""

    states: Ints  # of the acoustic model, for each link
    gaps: Ints  # which links they are

    @classmethod
    def of(cls, words: Sequence[Sequence[int]]) -> "Chain":
        links = [PAUSE]
        for phones in words:
            links += [*(2 * phone + half for phone in phones for half in (0, 1)), PAUSE]
        states = np.array(links)
        return cls(states, np.flatnonzero(states == PAUSE))

    def between(self, first_gap: int, last_gap: int) -> "Chain":
        gaps = self.gaps[first_gap : last_gap + 1]
        return Chain(self.states[gaps[0] : gaps[-1] + 1], gaps - gaps[0])

    def search(self, scores: Floats, entries: Floats) -> tuple[Floats, Ints]:
        """For each gap, the score of the best path that ends there, and the gap where it began.

        `scores` is [frame, state], and `entries` is the score of beginning at each gap.
        """
        totals = _packed(np.full(len(self.states), IMPOSSIBLE))
        totals[self.gaps] = _packed(entries) + np.arange(len(self.gaps))
        gaps = self.gaps[1:]
        word_ends, moved = gaps - 1, totals.copy()
        for row in _packed(scores):
            np.maximum(totals[1:], totals[:-1], out=moved[1:])
            moved[0] = totals[0]
            np.add(moved, row.take(self.states), out=totals)
            totals[gaps] = np.maximum(totals.take(gaps), totals.take(word_ends))
        ends = totals[self.gaps]
        return (ends >> _ORIGIN_BITS) / _STEPS_A_NAT, ends & ((1 << _ORIGIN_BITS) - 1)

    def align(self, scores: Floats) -> Ints | None:
        """The state of each frame, on the best path through the whole chain."""
        arcs = [[(link - 1, 0.0)] for link in range(len(self.states))]
        for gap in self.gaps[:-1]:
            arcs[gap + 1].append((gap - 1, 0.0))
        ends = [(len(arcs) - 1, 0.0), (len(arcs) - 2, 0.0)]
        path = Graph.of(arcs, ends, [()] * len(arcs)).best_path(scores, self.states)
        return None if path is None else self.states[path]
