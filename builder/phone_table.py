"""Cuts utterances into phones and their halves, at pitch marks, and describes each."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from sayso.builder import workers
from sayso.builder.align.alignment import Alignment, Utterance
from sayso.builder.analysis.clip import Measurements
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.codec.unit import MAX_PERIODS, MAX_SAMPLES
from sayso.builder.context import NEXT, PHONE, contexts_of
from sayso.formats import features
from sayso.formats._layout import lib as layout
from sayso.runtime._native import lib
from sayso.runtime.language import SpokenWord

POINT_SIZE: int = layout.SAYSO_POINT_SIZE  # the cepstra, then energy, then F0
N_MEANS: int = layout.SAYSO_N_MEANS  # five points, then the two halves' durations
# Where each feature of each half lies among those, as in runtime/src/target/target.c.
_POINTS = np.arange(5 * POINT_SIZE).reshape(5, POINT_SIZE)
FEATURES_OF_HALF = np.array(
    [
        np.r_[points[:, :-2].ravel(), points[:, -2], points[:, -1], N_MEANS - 2 + half]
        for half, points in enumerate((_POINTS[:3], _POINTS[2:]))
    ]
)

_MIN_PAUSE_SECONDS = 0.06
_LEAD_SECONDS, _TAIL_SECONDS = 0.03, 0.06  # of a pause, kept for its onsets and releases


@dataclass(frozen=True)
class PhoneTable:
    """A table of spoken phones, in the order of recording. Each is two units, if both are usable.

    The edges of pauses are here too, with only the half that touches speech.
    """

    clips: Ints
    contexts: Ints
    flags: Ints
    marks: Ints  # [phone, (start, cut, end)], counting the clip's pitch marks
    start_ms: Ints  # [phone, half]
    values: Floats  # [phone, N_MEANS], on the features' scales
    voiced: Bools  # [phone, (start, cut, end), (the period before, the period after)]
    change: Floats  # [phone, (start, cut, end), POINT_SIZE]: of the values, over 10 ms there
    duration_ms: Floats
    usable: Bools  # [phone, half]

    @property
    def ids(self) -> Ints:
        """Each phone's number in the phone set; 0 is the pause."""
        return self.contexts[:, PHONE].astype(int)

    @property
    def is_speech(self) -> Bools:
        return self.contexts[:, PHONE] > 0

    def with_pauses(self, of_speech: Bools) -> Bools:
        """For each row, from a value for each spoken phone: a pause's edge follows its phone."""
        is_lead = ~self.is_speech & (self.contexts[:, NEXT] > 0)
        return np.asarray(of_speech[np.cumsum(self.is_speech) - 1 + is_lead])

    def take(self, rows: Ints | Bools) -> "PhoneTable":
        return PhoneTable(*(getattr(self, field.name)[rows] for field in fields(self)))

    @classmethod
    def join(cls, tables: Sequence["PhoneTable"]) -> "PhoneTable":
        return cls(*(np.concatenate([getattr(t, f.name) for t in tables]) for f in fields(cls)))


def _phrase_words(text: Sequence[SpokenWord], alignment: Alignment, rows: Ints) -> list[SpokenWord]:
    """The words as they were spoken, with a break only where the speaker paused."""
    words = []
    for index, group in itertools.groupby(rows, lambda row: int(alignment.words[row])):
        members = list(group)
        for first in range(0, len(members), lib.SAYSO_WORD_PHONES):
            piece = members[first : first + lib.SAYSO_WORD_PHONES]
            phones, stress = alignment.phones[piece].tolist(), alignment.stress[piece].tolist()
            words.append(text[index]._replace(phones=tuple(phones), stress=tuple(stress)))
    ending = max(words[-1].boundary, lib.SAYSO_BOUNDARY_MINOR)
    unbroken = [word._replace(boundary=lib.SAYSO_BOUNDARY_NONE) for word in words[:-1]]
    return [*unbroken, words[-1]._replace(boundary=ending)]


def _snap(edges_samples: Floats, marks: Ints) -> Ints:
    """The nearest marks, pushed later where needed so that each unit has a period."""
    nearest = np.round(np.interp(edges_samples, marks, np.arange(len(marks)))).astype(int)
    steps = np.arange(len(nearest))
    return np.asarray(np.minimum(np.maximum.accumulate(nearest - steps) + steps, len(marks) - 1))


def _values_at(measured: Measurements, sample_rate: int, positions: Floats) -> Floats:
    """The cepstra, energy and F0 at some samples. F0 runs straight through unvoiced stretches."""
    spectrum = np.column_stack(
        [measured.cepstra * features.PER_DB, features.from_energy(measured.energy_db)]
    )
    frames = np.clip(positions / sample_rate / FRAME_SECONDS, 0, len(spectrum) - 1.001)
    toward = (frames % 1)[..., None]
    between = (
        spectrum[frames.astype(int)] * (1 - toward) + spectrum[frames.astype(int) + 1] * toward
    )
    periods = np.diff(measured.marks)
    known = measured.voiced if measured.voiced.any() else slice(None)
    centres = (measured.marks[:-1] + periods / 2)[known]
    f0 = np.interp(positions, centres, features.from_f0(sample_rate / periods[known]))
    return np.concatenate([between, f0[..., None]], axis=-1).astype(np.float32)


def _cut_phrase(
    clip: int,
    utterance: Utterance,
    measured: Measurements,
    rows: Ints,
    room: tuple[float, float],
    described: tuple[Ints, Ints],
) -> PhoneTable:
    rate = utterance.transcript.analysis.sample_rate
    times = utterance.alignment.times[rows]
    start, end = times[0, 0], times[-1, 2]
    lead, tail = start - min(_LEAD_SECONDS, room[0]), end + min(_TAIL_SECONDS, room[1])
    edges = _snap(np.r_[lead, times[:, :2].ravel(), end, tail] * rate, measured.marks)
    edges = np.r_[edges[0], edges, edges[-1]]  # the halves of pauses that are not kept
    marks = np.column_stack([edges[:-1:2], edges[1::2], edges[2::2]])
    samples = measured.marks[marks].astype(float)
    lengths = np.diff(samples)
    points = np.insert(samples, [1, 2], samples[:, :2] + lengths / 2, axis=1)
    durations = features.from_duration(np.maximum(lengths * 1000 / rate, features.ZERO_DURATION_MS))
    places = np.hstack([samples - rate / 200, samples + rate / 200, points])
    before, after, at_points = np.split(_values_at(measured, rate, places), [3, 6], axis=1)
    voiced = np.r_[False, measured.voiced, False]
    contexts, flags = described
    return PhoneTable(
        clips=np.full(len(marks), clip),
        contexts=contexts,
        flags=flags,
        marks=marks,
        start_ms=np.round(samples[:, :2] * 1000 / rate).astype(int),
        values=np.hstack(
            [at_points.reshape(len(marks), -1), durations],
            dtype=np.float32,
        ),
        voiced=np.stack([voiced[marks], voiced[marks + 1]], axis=2),
        change=(after - before).astype(np.float16),
        duration_ms=lengths.sum(axis=1) * 1000 / rate,
        usable=(lengths > 0) & (lengths <= MAX_SAMPLES) & (np.diff(marks) <= MAX_PERIODS),
    )


def _cut_utterance(numbered: tuple[int, Utterance]) -> PhoneTable:
    clip, utterance = numbered
    measured = utterance.transcript.analysis.load()
    times = utterance.alignment.times
    gaps = np.r_[np.inf, times[1:, 0] - times[:-1, 2], np.inf]
    phrases = np.split(np.arange(len(times)), np.flatnonzero(gaps[1:-1] >= _MIN_PAUSE_SECONDS) + 1)
    # All the phrases at once, so that each knows whether it opens a sentence.
    text, alignment = utterance.transcript.words, utterance.alignment
    words = [word for rows in phrases for word in _phrase_words(text, alignment, rows)]
    ends = np.cumsum([len(rows) + 2 for rows in phrases[:-1]], dtype=int)
    contexts, flags = (np.split(table, ends) for table in contexts_of(words))
    rooms = [(gaps[rows[0]] / 2, gaps[rows[-1] + 1] / 2) for rows in phrases]
    parts = zip(phrases, rooms, zip(contexts, flags, strict=True), strict=True)
    return PhoneTable.join([_cut_phrase(clip, utterance, measured, *part) for part in parts])


def cut_phones(utterances: Sequence[Utterance]) -> PhoneTable:
    return PhoneTable.join(
        workers.map("Cutting phones", _cut_utterance, list(enumerate(utterances)))
    )
