"""The sounds in each sentence, as numbered types in tiers from diphones to whole words."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from sayso.formats.phoneset import CONSONANT, MAX_PHONES
from sayso.runtime._native import lib
from sayso.runtime.language import SpokenWord

# These put the 1,132 prompts of CMU ARCTIC within a minute of the 57 that slt took.
_PHONE_SECONDS = 0.078
_PAUSE_SECONDS = 0.4

TIERS = ("diphones", "stressed diphones", "triphones", "prosodic phones", "words")


@dataclass(frozen=True)
class Sounds:
    counts: csr_array  # a row for each sentence, a column for each type
    tier: NDArray[np.intp]  # for each type, its index in TIERS
    seconds: NDArray[np.float64]  # for each sentence, about how long it takes to say

    def totals(self, rows: Sequence[int]) -> NDArray[np.float64]:
        """How often each type occurs in the sentences `rows`."""
        return np.asarray(self.counts[np.asarray(rows, np.intp)].sum(axis=0), np.float64)


def count_sounds(sentences: Iterable[Sequence[SpokenWord]]) -> Sounds:
    """Number the types in `sentences`, and count them in each."""
    phones, stresses, facts = array("B"), array("B"), array("i")
    vocabulary: dict[tuple[int, ...], int] = {}
    n_rows = 0

    def add(sounds: tuple[int, ...], stress: tuple[int, ...], weak: bool, boundary: int) -> None:
        phones.extend(sounds)
        stresses.extend(stress)
        identity = vocabulary.setdefault(sounds, len(vocabulary))
        facts.extend((n_rows, len(sounds), weak, boundary, identity))

    for words in sentences:
        add((0,), (CONSONANT,), False, 0)
        for word in words:
            if word.phones:
                add(word.phones, word.stress, word.is_weak, word.boundary)
                if word.boundary >= lib.SAYSO_BOUNDARY_COMMA:
                    add((0,), (CONSONANT,), False, 0)
        n_rows += 1

    table = np.array(facts, np.int32).reshape(-1, 5)
    phone, stress = np.array(phones, np.int32), np.array(stresses, np.int32)
    row = np.repeat(table[:, 0], table[:, 1])
    rows, columns = [], []
    sizes: list[int] = []
    for valid, keys in _keys(phone, stress, row, table):
        types, numbers = np.unique(keys[valid], return_inverse=True)
        rows.append(row[valid])
        columns.append((numbers + sum(sizes)).astype(np.int32))
        sizes.append(len(types))
    places = np.concatenate(rows), np.concatenate(columns)
    counts = csr_array((np.ones(len(places[0]), np.float32), places), shape=(n_rows, sum(sizes)))
    spans = np.where(phone == 0, _PAUSE_SECONDS, _PHONE_SECONDS)
    # The pauses before and after a sentence count as one.
    seconds = np.bincount(row, spans, n_rows).astype(np.float64) - _PAUSE_SECONDS
    return Sounds(counts, np.repeat(np.arange(len(TIERS)), sizes), seconds)


def _keys(
    phone: NDArray[np.int32],
    stress: NDArray[np.int32],
    row: NDArray[np.int32],
    table: NDArray[np.int32],
) -> list[tuple[NDArray[np.bool_], NDArray[np.int32]]]:
    """For each tier, which phones start a token, and a number for its type."""
    lengths = table[:, 1]
    weak, boundary, word = (np.repeat(table[:, i], lengths) for i in (2, 3, 4))
    last = np.zeros(len(phone), bool)
    last[np.cumsum(lengths) - 1] = True
    first = np.roll(last, 1)
    spoken = phone != 0
    paired = np.diff(row, append=-1) == 0
    before, after = np.roll(phone, 1), np.roll(phone, -1)
    stressed = phone * 4 + stress
    n_stressed = MAX_PHONES * 4
    placed = ((stressed * 2 + first) * 2 + last) * 2 + weak
    return [
        (paired, phone * MAX_PHONES + after),
        (paired, (stressed * n_stressed + np.roll(stressed, -1)) * 2 + last),
        (spoken, (before * n_stressed + stressed) * MAX_PHONES + after),
        (spoken, placed * lib.SAYSO_N_BOUNDARIES + boundary),
        (spoken & first, word),
    ]
