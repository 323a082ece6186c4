"""From the table of phones to units: one row for each usable half, with its sound."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.align.alignment import PhoneSet
from sayso.builder.analysis.recording import Recording
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.cache import Cache
from sayso.builder.codec import PCM, UnitAudio, encode_run
from sayso.builder.context import NEXT, PHONE, PREVIOUS
from sayso.builder.contrast import sharpen
from sayso.builder.model.tables import phone_distances
from sayso.builder.units import FEATURES_OF_HALF, Phones
from sayso.builder.workshop import Workshop
from sayso.formats.errors import SaysoError
from sayso.formats.payloads import Payloads
from sayso.formats.voice import CONTINUES, SOURCE

_STAND_INS = 12  # phones to borrow for one that was never recorded
_VOICED_START, _VOICED_END = 16, 32  # flags of a unit


def add_stand_ins(phones: Phones, phone_set: PhoneSet) -> tuple[Phones, list[str]]:
    """Copy the nearest sound for each phone that has no units, so that any text can be spoken."""
    has = np.zeros((len(phone_set), 2), int)
    np.add.at(has, phones.names, phones.usable)
    if not has[0].all():
        raise SaysoError("No clip has silence around its speech; leave a tenth of a second.")
    whole = phones.usable.all(axis=1)
    recorded = np.unique(phones.names[whole])
    missing = np.flatnonzero(~has.all(axis=1))
    tables = [phones]
    for name in missing:
        nearest = recorded[phone_distances(phone_set)[name, recorded].argmin()]
        tables.append(phones.take(np.flatnonzero(whole & (phones.names == nearest))[:_STAND_INS]))
        tables[-1].contexts[:, PHONE] = name
    complete = Phones.join(tables) if len(missing) else phones
    return complete, [phone_set[name].name for name in missing]


@dataclass(frozen=True)
class Inventory:
    """Points into the table of phones, which is too large to copy."""

    phones: Phones
    rows: Ints  # of each unit's phone
    halves: Ints

    @classmethod
    def of(cls, phones: Phones) -> "Inventory":
        return cls(phones, *np.nonzero(phones.usable))

    def take(self, units: Bools | Ints) -> "Inventory":
        return Inventory(self.phones, self.rows[units], self.halves[units])

    def _own(self, table: np.ndarray, offset: int = 0) -> np.ndarray:
        return np.asarray(table[self.rows, self.halves + offset])

    def own_features(self, values: Floats) -> Floats:
        """Each unit's share of values that are given, unit by unit, for its whole phone."""
        return np.take_along_axis(values, FEATURES_OF_HALF[self.halves], axis=1)

    def features(self, which: slice = slice(None)) -> Floats:
        """[unit, feature]. All the features of all the units are large: take one type at a time."""
        columns = FEATURES_OF_HALF[:, which][self.halves]
        return np.asarray(self.phones.values[self.rows[:, None], columns])

    @property
    def clips(self) -> Ints:
        return self.phones.clips[self.rows]

    @functools.cached_property
    def contexts(self) -> Ints:
        return self.phones.contexts[self.rows]

    @functools.cached_property
    def types(self) -> Ints:
        return np.asarray(2 * self.phones.names[self.rows] + self.halves)

    @functools.cached_property
    def spans(self) -> Ints:
        """The first and last pitch mark of each."""
        return np.column_stack([self._own(self.phones.marks), self._own(self.phones.marks, 1)])

    def members(self) -> list[Ints]:
        """The units of each type."""
        ends = np.cumsum(np.bincount(self.types))
        return np.split(np.argsort(self.types, kind="stable"), ends[:-1])

    def _continuations(self) -> Bools:
        """Whether the next unit is the one that was spoken next, as its context says."""
        names, halves = self.contexts[:, PHONE], self.halves
        expected = np.where(halves == 0, names, self.contexts[:, NEXT])
        follows = (np.diff(self.clips) == 0) & (self.spans[:-1, 1] == self.spans[1:, 0])
        follows &= (np.diff(halves) != 0) & (expected[:-1] == names[1:]) & (self.types[:-1] != 0)
        return np.asarray(np.r_[follows, False])

    def stored_contexts(self) -> Ints:
        previous = self.contexts[:, PREVIOUS] | self._continuations() * CONTINUES
        return np.column_stack([previous, self.contexts[:, NEXT]]).astype(np.uint8)

    def flags(self) -> Ints:
        starts, ends = self._own(self.phones.voiced)[:, 1], self._own(self.phones.voiced, 1)[:, 0]
        own = self.phones.flags[self.rows]
        return np.asarray(own | starts * _VOICED_START | ends * _VOICED_END)

    def sources(self) -> np.ndarray:
        sources = np.zeros(len(self.halves), SOURCE)
        sources["clip"], sources["start_ms"] = self.clips, self._own(self.phones.start_ms)
        sources["duration_tenths"] = np.round(10 * self.phones.duration_z[self.rows])
        return sources


def _pcm_payloads(sharpening: float, job: tuple[Recording, Ints, Ints]) -> Payloads:
    recording, types, spans = job
    measured = recording.load()
    marks, samples = measured.marks, sharpen(measured.samples, recording.sample_rate, sharpening)
    units = [
        UnitAudio(
            kind, samples[marks[a] : marks[b]], np.diff(marks[a : b + 1]), measured.voiced[a:b]
        )
        for kind, (a, b) in zip(types.tolist(), spans, strict=True)
    ]
    return Payloads.of(encode_run(PCM, units))


def collect_audio(
    units: Inventory,
    recordings: Sequence[Recording],
    sharpening: float,
    cache: Cache,
    workshop: Workshop,
) -> Payloads:
    """Each unit's PCM. It stays on disk, since an hour of it is over 100 MB."""
    clips = units.clips
    groups = np.split(np.arange(len(clips)), np.flatnonzero(np.diff(clips)) + 1)
    jobs = [(recordings[clips[rows[0]]], units.types[rows], units.spans[rows]) for rows in groups]
    results = workshop.each("Collecting audio", functools.partial(_pcm_payloads, sharpening), jobs)
    with cache.filling_scratch() as file:
        return Payloads.join(results, file)
