"""Plants labelling faults in alignments, and remembers where."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sayso.builder.align.alignment import Alignment
from sayso.builder.arrays import Ints
from sayso.builder.pronouncer import PhoneSet

KINDS = ("moved boundary", "swapped phone", "swallowed pause")
CLASSES = {  # Barnard and Davel's, by the features that put a phone in each
    "vowels": {"vowel"},
    "nasals": {"nasal"},
    "fricatives": {"fricative", "affricate"},
    "plosives": {"stop"},
    "liquids and glides": {"liquid", "glide"},
}
SOUND = -1  # in place of a kind, for a segment with no fault
_LEAST_SECONDS = 0.01  # that a shortened phone keeps
_PAUSE_SECONDS = 0.06


def classes_of(phone_set: PhoneSet) -> Ints:
    """An index into CLASSES for each phone, and -1 for the pause."""
    fits = np.array([[bool(p.features & marks) for marks in CLASSES.values()] for p in phone_set])
    return np.where(fits.any(axis=1), fits.argmax(axis=1), -1)


def plant(
    alignments: Sequence[Alignment], phone_set: PhoneSet, share: float, seed: int
) -> tuple[list[Alignment], Ints]:
    """The faulty alignments, and each segment's kind of fault. The kinds are equally common.

    A moved boundary makes both of its segments faulty.
    """
    rng, classes = np.random.default_rng(seed), classes_of(phone_set)
    phones = np.concatenate([alignment.phones for alignment in alignments])
    times = np.concatenate([alignment.times for alignment in alignments])
    ends = np.cumsum([len(alignment.phones) for alignment in alignments])
    gaps = np.r_[times[1:, 0] - times[:-1, 2], 0]
    gaps[ends - 1] = np.nan
    kinds = np.full(len(phones), SOUND)

    def move(row: int) -> list[int]:
        edge = times[row, 2] + rng.choice([-1, 1]) * rng.uniform(0.03, 0.1)
        if not times[row, 0] + _LEAST_SECONDS <= edge <= times[row + 1, 2] - _LEAST_SECONDS:
            return []
        times[row, 2] = times[row + 1, 0] = edge
        return [row, row + 1]

    def swap(row: int) -> list[int]:
        phones[row] = rng.choice(
            np.setdiff1d(np.flatnonzero(classes == classes[phones[row]]), phones[row])
        )
        return [row]

    def swallow(row: int) -> list[int]:
        side = rng.integers(2)
        times[row, 2] = times[row + 1, 0] = times[row, 2] if side else times[row + 1, 0]
        return [row + side]

    places = (np.abs(gaps) < 1e-6, np.isfinite(gaps), gaps >= _PAUSE_SECONDS)
    for kind, fault in reversed(list(enumerate((move, swap, swallow)))):
        # What the scarcer kinds could not take is shared among the rest.
        n_wanted = (share * len(phones) - np.sum(kinds != SOUND)) / (kind + 1)
        for row in rng.permutation(np.flatnonzero(places[kind][:-1])):
            if n_wanted > 0 and (kinds[row : row + 2] == SOUND).all():
                faulty = fault(row)
                kinds[faulty] = kind
                times[faulty, 1] = times[faulty, ::2].mean(axis=1)
                n_wanted -= len(faulty)
    parts = zip(alignments, np.split(phones, ends), np.split(times, ends), strict=False)
    return [replace(old, phones=names, times=spans) for old, names, spans in parts], kinds
