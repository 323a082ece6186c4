"""A left-to-right graph of HMM states, and the best path through it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.align.alignment import Alignment
from sayso.builder.arrays import Floats, Ints, as_floats, as_ints

N_STATES = 3

Arcs = list[tuple[int, float]]  # the state that each comes from, and its score


def model_of(phone: Ints, stress: Ints) -> Ints:
    """Each phone has two models, since a vowel with no stress is another sound."""
    return np.asarray(2 * phone + (stress == 0))


@dataclass(frozen=True)
class Graph:
    first_arc: Ints
    sources: Ints
    arc_scores: Floats
    exits: Ints
    # [state, (word, phone, stress, position in the phone, serial of the phone)], and for triphones
    # also (place in the word, phone before, phone after)
    labels: Ints

    @classmethod
    def of(cls, arcs_into: list[Arcs], ends: Arcs, labels: Sequence[tuple[int, ...]]) -> "Graph":
        exits = np.zeros(len(labels), np.uint8)
        exits[[source for source, _ in ends]] = 1
        arcs = [arc for entries in arcs_into for arc in entries]
        return cls(
            np.cumsum([0, *map(len, arcs_into)], dtype=np.int32),
            np.array([source for source, _ in arcs], np.int32),
            np.array([score for _, score in arcs], np.float32),
            exits,
            np.array(labels),
        )

    @cached_property
    def emitters(self) -> Ints:
        """The model's state that each of the graph's states emits with."""
        return model_of(self.labels[:, 1], self.labels[:, 2]) * N_STATES + self.labels[:, 3]

    def best_path(self, scores: Floats, columns: Ints) -> Ints | None:
        """A state for each row of `scores`, or None if there are too few frames for the words."""
        path = np.zeros(len(scores), np.int32)
        found = lib.sayso_best_path(
            as_floats(scores),
            *scores.shape,
            as_ints(columns),
            len(columns),
            ffi.from_buffer("int32_t[]", self.first_arc),
            ffi.from_buffer("int32_t[]", self.sources),
            ffi.from_buffer("float[]", self.arc_scores),
            ffi.from_buffer("uint8_t[]", self.exits),
            ffi.from_buffer("int32_t[]", path),
        )
        if found < 0:
            raise MemoryError
        return path if found else None

    def best_score(self, scores: Floats) -> float:
        """Of the frames along the best path. `scores` is [frame, state of the model]."""
        if (path := self.best_path(scores, self.emitters)) is None:
            return -np.inf
        return float(scores[np.arange(len(path)), self.emitters[path]].sum())

    def align(self, scores: Floats, columns: Ints, frame_seconds: float) -> Alignment | None:
        if (path := self.best_path(scores, columns)) is None:
            return None
        misfit = scores.max(axis=1) - scores[np.arange(len(path)), columns[path]]
        return self.alignment(path, misfit, frame_seconds)

    def alignment(self, path: Ints, misfit: Floats, frame_seconds: float) -> Alignment:
        """`misfit` has a value for each frame."""
        words, phones, stress, positions, serials = self.labels[path, :5].T
        starts = np.flatnonzero(np.diff(serials, prepend=-1))
        lengths = np.diff(starts, append=len(path))
        # The halves part in the middle of the middle state, where the sound is steadiest.
        cuts = starts + np.add.reduceat((2 - positions) / 2, starts)
        times = (np.column_stack([starts, cuts, starts + lengths]) - 0.5).clip(0) * frame_seconds
        spoken = words[starts] >= 0
        firsts = starts[spoken]
        return Alignment(
            words[firsts],
            phones[firsts],
            stress[firsts],
            times[spoken],
            (np.add.reduceat(misfit, starts) / lengths)[spoken],
        )
