"""From the table of phones to units: one row for each usable half, with its sound."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder import workers
from sayso.builder.analysis.clip import Analysis
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.cache import the_cache
from sayso.builder.codec.cut import pcm_payloads
from sayso.builder.context import NEXT, PHONE, PREVIOUS
from sayso.builder.envelope import change_envelope
from sayso.builder.phone_table import FEATURES_OF_HALF, PhoneTable
from sayso.builder.sharpen import sharpen
from sayso.formats._layout import lib
from sayso.formats.features import PER_DB
from sayso.formats.payloads import Payloads
from sayso.formats.voice import CONTINUES, SOURCE


@dataclass(frozen=True)
class Units:
    """Points into the table of phones, which is too large to copy."""

    phones: PhoneTable
    rows: Ints  # of each unit's phone
    halves: Ints

    @classmethod
    def of(cls, phones: PhoneTable) -> "Units":
        return cls(phones, *np.nonzero(phones.usable))

    def take(self, units: Bools | Ints) -> "Units":
        return Units(self.phones, self.rows[units], self.halves[units])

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
        return np.asarray(2 * self.phones.ids[self.rows] + self.halves)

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
        ids, halves = self.contexts[:, PHONE], self.halves
        expected = np.where(halves == 0, ids, self.contexts[:, NEXT])
        follows = (np.diff(self.clips) == 0) & (self.spans[:-1, 1] == self.spans[1:, 0])
        follows &= (np.diff(halves) != 0) & (expected[:-1] == ids[1:]) & (self.types[:-1] != 0)
        return np.asarray(np.r_[follows, False])

    def stored_contexts(self) -> Ints:
        previous = self.contexts[:, PREVIOUS] | self._continuations() * CONTINUES
        return np.column_stack([previous, self.contexts[:, NEXT]]).astype(np.uint8)

    def flags(self) -> Ints:
        starts, ends = self._own(self.phones.voiced)[:, 1], self._own(self.phones.voiced, 1)[:, 0]
        own = self.phones.flags[self.rows]
        return np.asarray(
            own | starts * lib.SAYSO_FLAG_VOICED_START | ends * lib.SAYSO_FLAG_VOICED_END
        )

    def sources(self, duration_scores: Floats) -> np.ndarray:
        """`duration_scores` has one for each row of the table of phones."""
        sources = np.zeros(len(self.halves), SOURCE)
        sources["clip"], sources["start_ms"] = self.clips, self._own(self.phones.start_ms)
        sources["duration_tenths"] = np.round(10 * duration_scores[self.rows])
        return sources


def _pcm_payloads(sharpening: float, job: tuple[Analysis, Ints, Floats]) -> Payloads:
    analysis, spans, changes_db = job
    measured, rate = analysis.load(), analysis.sample_rate
    marks, samples = measured.marks, sharpen(measured.samples, rate, sharpening)
    recorded, stand_ins = np.split(spans, [len(spans) - len(changes_db)])
    payloads = list(pcm_payloads(samples, marks, measured.voiced, recorded))
    for span, change in zip(stand_ins, changes_db, strict=True):
        changed, (start, end) = samples.copy(), marks[span]
        changed[start:end] = change_envelope(samples, rate, start, end, change)
        payloads += pcm_payloads(changed, marks, measured.voiced, span[None])
    return Payloads.of(payloads)


def collect_audio(
    units: Units, analyses: Sequence[Analysis], sharpening: float, changes: Floats
) -> Payloads:
    """Each unit's PCM. It stays on disk, since an hour of it is over 100 MB.

    `changes` are those of the stand-ins, which end the table of phones.
    """
    clips, stand_ins = units.clips, units.rows - (len(units.phones.ids) - len(changes))
    jobs = []
    for rows in np.split(np.arange(len(clips)), np.flatnonzero(np.diff(clips)) + 1):
        changed = rows[stand_ins[rows] >= 0]
        points = 2 * units.halves[changed, None] + np.arange(3)
        changes_db = changes[stand_ins[changed, None], points] / PER_DB
        jobs.append((analyses[clips[rows[0]]], units.spans[rows], changes_db))
    results = workers.each("Collecting audio", functools.partial(_pcm_payloads, sharpening), jobs)
    with the_cache().filling_scratch() as file:
        return Payloads.join(results, file)
