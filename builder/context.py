"""Linguistic contexts, computed by the runtime's own code, and the questions to ask of them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.formats._layout import lib as layout
from sayso.formats.trees import QUESTION
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import SpokenWord

N_CONTEXT_FEATURES: int = layout.SAYSO_N_CONTEXT_FEATURES
PHONE: int = layout.SAYSO_CONTEXT_PHONE
PREVIOUS: int = layout.SAYSO_CONTEXT_PREVIOUS
NEXT: int = layout.SAYSO_CONTEXT_NEXT
QUESTION_ENDING: int = layout.SAYSO_CONTEXT_QUESTION
N_PHONE_CONTEXTS: int = layout.SAYSO_CONTEXT_STRESS  # the features before this one are phones
# Those features, and the later ones that are phones too.
PHONE_CONTEXTS: tuple[int, ...] = (
    *range(N_PHONE_CONTEXTS),
    layout.SAYSO_CONTEXT_PREVIOUS_VOWEL,
    layout.SAYSO_CONTEXT_NEXT_VOWEL,
)
_N_TREE_CONTEXTS: int = layout.SAYSO_CONTEXT_SYLLABLE_PART
_PRIOR_PHONES = 2  # so that a pair that was said once or twice does not excuse itself


def context_sizes(phone_set: PhoneSet, *, with_question: bool = False) -> list[int]:
    """How many values each context feature has, or 0 for one that the models are not to read."""
    features = range(N_CONTEXT_FEATURES)
    sizes = [lib.sayso_engine_context_n_values(feature, len(phone_set)) for feature in features]
    sizes[QUESTION_ENDING] *= with_question
    return sizes


def contexts_of(words: Sequence[SpokenWord]) -> tuple[Ints, Ints]:
    """A row and its flags for each phone, and for the pause either side of each phrase."""
    stored = ffi.new("sayso_word[]", len(words))
    for item, word in zip(stored, words, strict=True):
        item.phones, item.stress, item.n_phones = word.phones, word.stress, len(word.phones)
        item.word_class, item.boundary, item.pause_ms = word.word_class, word.boundary, -1
    contexts = np.zeros((sum(len(word.phones) + 2 for word in words), N_CONTEXT_FEATURES), np.uint8)
    flags = np.zeros(len(contexts), np.uint8)
    n_rows = lib.sayso_engine_contexts(
        stored, len(words), *(ffi.from_buffer("uint8_t[]", out) for out in (contexts, flags))
    )
    if n_rows < 0:
        raise MemoryError
    return contexts[:n_rows], flags[:n_rows]


def phonetic_features(phone_set: PhoneSet) -> Bools:
    """[phone, feature]: whether the phone has it."""
    names = sorted({feature for phone in phone_set for feature in phone.features})
    return np.array([[name in phone.features for name in names] for phone in phone_set])


@dataclass(frozen=True)
class Questions:
    features: Ints
    values: Bools  # [question, value]: whether that value of the feature answers yes

    def ask(self, contexts: Ints) -> Bools:
        """[context, question]"""
        return np.asarray(self.values[np.arange(len(self.features)), contexts[:, self.features]])

    def stored(self) -> np.ndarray:
        table = np.zeros(len(self.features), QUESTION)
        table["feature"] = self.features
        table["values"] = np.packbits(self.values, axis=1, bitorder="little")
        return table


def make_questions(phone_set: PhoneSet, sizes: Sequence[int] | None = None) -> Questions:
    """Of phones, their phonetic features and names. Of the rest, each value and each threshold."""
    features, rows = [], []
    for feature, size in enumerate((sizes or context_sizes(phone_set))[:_N_TREE_CONTEXTS]):
        sets = list(phonetic_features(phone_set).T) if feature < N_PHONE_CONTEXTS else []
        if feature <= NEXT or feature >= N_PHONE_CONTEXTS:
            sets += list(np.eye(size, dtype=bool))
        if feature >= N_PHONE_CONTEXTS:
            sets += list(np.tri(size, dtype=bool)[1:-2])
        features += [feature] * len(sets)
        rows += [np.pad(values, (0, 128 - size)) for values in sets]
    return Questions(np.array(features), np.array(rows))


def beyond_context(nats: Floats, contexts: Ints) -> Floats:
    """Negative log posteriors, less what is usual for that phone beside the same neighbour.

    A letter may always sound like another in some place, as "d" does at the end of a German word.
    That is no fault, and no lack of clarity.
    """
    usual = np.zeros(len(nats))
    for side in (PREVIOUS, NEXT):
        pairs = contexts[:, PHONE].astype(int) << 8 | contexts[:, side]
        _, groups, sizes = np.unique(pairs, return_inverse=True, return_counts=True)
        medians = np.asarray(ndimage.median(nats, groups, np.arange(len(sizes))))
        usual = np.maximum(usual, (medians * (sizes - 1) / (sizes + _PRIOR_PHONES))[groups])
    return np.asarray(np.maximum(nats - usual, 0))
