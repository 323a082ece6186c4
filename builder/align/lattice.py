"""All the ways that a transcript may have been spoken, as a graph of HMM states."""

import functools
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from sayso.builder.align.graph import Arcs, Graph
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.phoneset import CONSONANT
from sayso.runtime._native import lib as runtime
from sayso.runtime.language import Pronunciation, SpokenWord

# In nats at 100 frames a second. Higher costs trust the dictionary more than the sound.
_VARIANT_COST = 8.0
_REDUCTION_COST = 25.0
_PAUSE_COST = 12.0
_MIN_PAUSE_FRAMES = 7  # a shorter silence is the closure of a stop
_MOST_SKIPS = 100  # arcs into one state that pass over words; best_path takes only so many
_PAUSE = (-1, 0, CONSONANT, 0, 0, 0)
_FIRST, _LAST = 1, 2  # a phone's place in its word is the sum of those that hold


class Words(Protocol):
    @property
    def words(self) -> Sequence[SpokenWord]: ...

    @property
    def pronunciations(self) -> Sequence[Sequence[Pronunciation]]: ...


class _Phones:
    """A graph that grows a phone at a time. Each phone is a chain of states."""

    def __init__(self, cost_scale: float) -> None:
        self._cost_scale = cost_scale
        self._labels: list[tuple[int, ...]] = []
        self._positions: list[int] = []
        self._firsts: list[int] = []
        self._entries: Arcs = []
        self._n_entries: list[int] = []

    def add(
        self, entries: Arcs, cost: float, label: tuple[int, ...], states: Sequence[int]
    ) -> Arcs:
        """`label` is (word, phone, stress, place, before, after). Gives the way out."""
        self._entries += [(source, score - cost * self._cost_scale) for source, score in entries]
        self._n_entries.append(len(entries))
        self._firsts.append(len(self._positions))
        self._labels.append(label)
        self._positions += states
        return [(len(self._positions) - 1, 0.0)]

    def graph(self, ends: Arcs) -> Graph:
        n_states, firsts = len(self._positions), np.array(self._firsts)
        is_first, n_arcs = np.zeros(n_states, bool), np.ones(n_states, np.int32)
        is_first[firsts], n_arcs[firsts] = True, self._n_entries
        sources = np.repeat(np.arange(-1, n_states - 1, dtype=np.int32), n_arcs)
        scores, is_entry = np.zeros(len(sources), np.float32), np.repeat(is_first, n_arcs)
        sources[is_entry], scores[is_entry] = zip(*self._entries, strict=True)
        exits = np.zeros(n_states, np.uint8)
        exits[[source for source, _ in ends]] = 1
        serials = np.cumsum(is_first) - 1
        own = np.array(self._labels)[serials]
        labels = np.column_stack([own[:, :3], self._positions, serials, own[:, 3:]])
        return Graph(
            np.append(0, np.cumsum(n_arcs)).astype(np.int32), sources, scores, exits, labels
        )


@functools.lru_cache(maxsize=4)
def _reduced_vowel(phone_set: PhoneSet) -> int | None:
    return next((i for i, phone in enumerate(phone_set) if "reduced" in phone.features), None)


def build_graph(
    transcript: Words, phone_set: PhoneSet, frames_per_10ms: int, skip_cost: float | None = None
) -> Graph:
    """With optional pauses between words, variants, and reduction of the vowels of weak words.

    With a `skip_cost`, any word may be left out, and the graph always ends in a pause.
    """
    graph, schwa, words = _Phones(frames_per_10ms), _reduced_vowel(phone_set), transcript.words
    speech_states = [0, *[1] * frames_per_10ms, 2]
    pause_states = [0, *[1] * (_MIN_PAUSE_FRAMES * frames_per_10ms - 2), 2]
    ends: Arcs = [(-1, 0.0)]
    ends = ends + graph.add(ends, 0, _PAUSE, [1, 2])
    for index, word in enumerate(words):
        is_weak = word.word_class >= runtime.SAYSO_CLASS_DETERMINER
        is_last = index == len(words) - 1
        before = words[index - 1].phones[-1] if index else 0
        after = 0 if is_last else words[index + 1].phones[0]
        starts, ends = ends, []
        for variant, (phones, stresses) in enumerate(transcript.pronunciations[index]):
            here, cost = starts, _VARIANT_COST if variant else 0.0
            around = (before, *phones, after)
            for i, (phone, stress) in enumerate(zip(phones, stresses, strict=True)):
                place = _FIRST * (i == 0) + _LAST * (i == len(phones) - 1)
                context, entries = (place, around[i], around[i + 2]), here
                here = graph.add(entries, cost, (index, phone, stress, *context), speech_states)
                may_reduce = stress == 0 or (is_weak and stress != CONSONANT)
                if may_reduce and schwa not in (None, phone):
                    label = (index, schwa or 0, 0, *context)
                    here += graph.add(entries, cost + _REDUCTION_COST, label, speech_states)
                cost = 0.0
            ends += here
        if skip_cost is not None:
            # The first two ways in are from the start, so that all the words may be left out.
            skipping = starts[:2] + starts[2:][-_MOST_SKIPS:]
            ends = [(source, score - skip_cost) for source, score in skipping] + ends
        if is_last:
            ends = (ends if skip_cost is None else []) + graph.add(ends, 0, _PAUSE, [0, 1])
        else:
            is_punctuated = word.boundary > runtime.SAYSO_BOUNDARY_MINOR
            ends = ends + graph.add(ends, 0 if is_punctuated else _PAUSE_COST, _PAUSE, pause_states)
    return graph.graph(ends)
