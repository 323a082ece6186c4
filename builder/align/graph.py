"""All the ways that a transcript may have been spoken, as a graph of HMM states."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.align.alignment import Alignment, Transcript
from sayso.builder.arrays import Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.phoneset import CONSONANT
from sayso.runtime._native import lib as runtime

N_STATES = 3
# In nats at 100 frames a second. Higher costs trust the dictionary more than the sound.
_VARIANT_COST = 8.0
_REDUCTION_COST = 25.0
_PAUSE_COST = 12.0
_MIN_PAUSE_FRAMES = 7  # a shorter silence is the closure of a stop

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
    labels: Ints  # [state, (word, phone, stress, position in the phone, serial of the phone)]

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

    @property
    def emitters(self) -> Ints:
        """The model's state that each of the graph's states emits with."""
        return model_of(self.labels[:, 1], self.labels[:, 2]) * N_STATES + self.labels[:, 3]

    def best_path(self, scores: Floats, columns: Ints) -> Ints | None:
        """A state for each row of `scores`, or None if there are too few frames for the words."""
        path = np.zeros(len(scores), np.int32)
        found = lib.sayso_best_path(
            ffi.from_buffer("float[]", np.ascontiguousarray(scores, np.float32)),
            *scores.shape,
            ffi.from_buffer("int32_t[]", columns.astype(np.int32)),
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
        path = self.best_path(scores, columns)
        if path is None:
            return None
        misfit = scores.max(axis=1) - scores[np.arange(len(path)), columns[path]]
        words, phones, stress, positions, serials = self.labels[path].T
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


def build_graph(transcript: Transcript, phone_set: PhoneSet, frames_per_10ms: int) -> Graph:
    """With optional pauses between words, variants, and reduction of the vowels of weak words."""
    labels: list[tuple[int, int, int, int, int]] = []
    arcs_into: list[Arcs] = []
    reduced = [i for i, phone in enumerate(phone_set) if "reduced" in phone.features][:1]

    def add(entries: Arcs, cost: float, label: tuple[int, int, int], states: list[int]) -> Arcs:
        entries = [(source, score - cost * frames_per_10ms) for source, score in entries]
        serial = len(labels)
        for position in states:
            arcs_into.append(entries)
            entries = [(len(labels), 0.0)]
            labels.append((*label, position, serial))
        return entries

    pause = (-1, 0, CONSONANT)
    speech_states = [0, *[1] * frames_per_10ms, 2]
    pause_states = [0, *[1] * (_MIN_PAUSE_FRAMES * frames_per_10ms - 2), 2]
    ends: Arcs = [(-1, 0.0)]
    ends = ends + add(ends, 0, pause, [1, 2])
    for index, word in enumerate(transcript.words):
        is_weak = word.word_class >= runtime.SAYSO_CLASS_DETERMINER
        starts, ends = ends, []
        for variant, (phones, stresses) in enumerate(transcript.pronunciations[index]):
            here, cost = starts, _VARIANT_COST if variant else 0.0
            for phone, stress in zip(phones, stresses, strict=True):
                entries, here = here, add(here, cost, (index, phone, stress), speech_states)
                may_reduce = stress == 0 or (is_weak and stress != CONSONANT)
                for schwa in reduced if may_reduce and phone not in reduced else []:
                    here += add(entries, cost + _REDUCTION_COST, (index, schwa, 0), speech_states)
                cost = 0.0
            ends += here
        if index == len(transcript.words) - 1:
            ends = ends + add(ends, 0, pause, [0, 1])
        else:
            is_punctuated = word.boundary > runtime.SAYSO_BOUNDARY_MINOR
            ends = ends + add(ends, 0 if is_punctuated else _PAUSE_COST, pause, pause_states)
    return Graph.of(arcs_into, ends, labels)
