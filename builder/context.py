"""Linguistic contexts, computed by the runtime's own code, and the questions to ask of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.align.alignment import PhoneSet
from sayso.builder.arrays import Bools, Ints
from sayso.formats.trees import QUESTION
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import Word

N_SLOTS: int = lib.sayso_engine_n_context_features()
PHONE, PREVIOUS, NEXT = 0, 1, 2  # see runtime/src/target/context.h for the rest
N_PHONE_SLOTS = 5


def slot_sizes(phone_set: PhoneSet) -> list[int]:
    return [lib.sayso_engine_context_n_values(slot, len(phone_set)) for slot in range(N_SLOTS)]


def contexts_of(words: Sequence[Word]) -> tuple[Ints, Ints]:
    """A row and its flags for each phone, and for the pause either side of each phrase."""
    stored = ffi.new("sayso_word[]", len(words))
    for item, word in zip(stored, words, strict=True):
        item.phones, item.stress, item.n_phones = word.phones, word.stress, len(word.phones)
        item.word_class, item.boundary, item.pause_ms = word.word_class, word.boundary, -1
    contexts = np.zeros((sum(len(word.phones) + 2 for word in words), N_SLOTS), np.uint8)
    flags = np.zeros(len(contexts), np.uint8)
    n_rows = lib.sayso_engine_contexts(
        stored, len(words), *(ffi.from_buffer("uint8_t[]", out) for out in (contexts, flags))
    )
    if n_rows < 0:
        raise MemoryError
    return contexts[:n_rows], flags[:n_rows]


def feature_table(phone_set: PhoneSet) -> Bools:
    """[phone, feature]: whether the phone has it."""
    names = sorted({feature for phone in phone_set for feature in phone.features})
    return np.array([[name in phone.features for name in names] for phone in phone_set])


@dataclass(frozen=True)
class Questions:
    slots: Ints
    values: Bools  # [question, value]: whether that value of the slot answers yes

    def ask(self, contexts: Ints) -> Bools:
        """[context, question]"""
        return np.asarray(self.values[np.arange(len(self.slots)), contexts[:, self.slots]])

    def stored(self) -> np.ndarray:
        table = np.zeros(len(self.slots), QUESTION)
        table["slot"] = self.slots
        table["values"] = np.packbits(self.values, axis=1, bitorder="little")
        return table


def make_questions(phone_set: PhoneSet) -> Questions:
    """Of phones, their features and names. Of other slots, each value and each threshold."""
    slots, rows = [], []
    for slot, size in enumerate(slot_sizes(phone_set)):
        sets = list(feature_table(phone_set).T) if slot < N_PHONE_SLOTS else []
        if slot <= NEXT or slot >= N_PHONE_SLOTS:
            sets += list(np.eye(size, dtype=bool))
        if slot >= N_PHONE_SLOTS:
            sets += list(np.tri(size, dtype=bool)[1:-2])
        slots += [slot] * len(sets)
        rows += [np.pad(values, (0, 128 - size)) for values in sets]
    return Questions(np.array(slots), np.array(rows))
