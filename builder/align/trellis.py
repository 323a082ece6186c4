"""A transcript's graph, scored by the adapted triphones and the speaker's monophones together."""

from dataclasses import dataclass

import numpy as np

from sayso.builder.align.adaptation import Adaptation
from sayso.builder.align.graph import Graph
from sayso.builder.arrays import Floats, Ints

_TRIPHONE_SHARE = 0.35  # of a frame's score, where there are monophones too


@dataclass(frozen=True)
class Trellis:
    """It has a column of scores for each run of the graph's states that emit alike."""

    graph: Graph
    columns: Ints  # of each state
    emitters: Ints  # of each column, among the monophones' states
    tied: Ints  # [2, column]

    @classmethod
    def of(cls, graph: Graph, triphones: Adaptation) -> "Trellis":
        is_new = np.r_[True, np.diff(graph.labels[:, 3:5], axis=0).any(axis=1)]
        firsts = np.flatnonzero(is_new)
        tied = triphones.tied_states(graph, firsts)
        return cls(graph, np.cumsum(is_new) - 1, graph.emitters[firsts], tied)

    def scores(self, triphones: Adaptation, features: Floats, own: Floats | None) -> Floats:
        """[2, frame, column]: with words run together, and with pauses between them.

        `own` has the monophones' scores of each column.
        """
        share = 1 if own is None else _TRIPHONE_SHARE
        weights = share * triphones.weights(self.tied, self.emitters)
        scores: Floats = triphones.terms(features) @ weights.swapaxes(1, 2)
        if own is not None:
            scores += (1 - share) * own
        return scores

    def best_states(
        self, triphones: Adaptation, features: Floats, own: Floats | None
    ) -> Ints | None:
        """[(tied state, monophone's state), frame], or None if there are too few frames."""
        scores = self.scores(triphones, features, own)
        if (path := self.graph.best_path(np.maximum(*scores), self.columns)) is None:
            return None
        columns = self.columns[path]
        better = scores[:, np.arange(len(path)), columns].argmax(axis=0)
        return np.array([self.tied[better, columns], self.emitters[columns]])
