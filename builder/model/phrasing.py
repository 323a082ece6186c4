"""How this speaker pauses and asks, where the corpus has enough examples to tell."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.context import QUESTION_ENDING
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.formats._layout import lib as layout
from sayso.formats.features import PER_F0_OCTAVE
from sayso.runtime._native import lib

_FEWEST_PAUSES = 20  # of one kind
_FEWEST_QUESTIONS = 40  # with fewer, the target model hardly tells them from statements
_LEAST_SEMITONES = 3  # between the ends of questions and of statements, for a listener to tell them
# A speaker who runs over a mark gets the usual pause, and nobody waits for a page to be turned.
_SHORTEST_PAUSE_MS, _LONGEST_PAUSE_MS = 90, 800


def shows_how_to_ask(phones: PhoneTable) -> bool:
    """Whether there are enough yes/no questions, and they usually end unlike a statement."""
    contexts = phones.contexts
    is_last_vowel = (contexts[:, layout.SAYSO_CONTEXT_STRESS] != lib.SAYSO_CONSONANT) & (
        contexts[:, layout.SAYSO_CONTEXT_VOWELS_AFTER_IN_PHRASE] == 0
    )
    semitones = phones.values[:, 4 * POINT_SIZE - 1] * 12 / PER_F0_OCTAVE  # in its second half
    asked = semitones[is_last_vowel & (contexts[:, QUESTION_ENDING] > 0)]
    falls = contexts[:, layout.SAYSO_CONTEXT_ENDING] == layout.SAYSO_ENDING_FALLS
    stated = semitones[is_last_vowel & falls]
    if len(asked) < _FEWEST_QUESTIONS or len(stated) == 0:
        return False
    return bool(abs(np.median(asked) - np.median(stated)) >= _LEAST_SEMITONES)


def pauses_section(utterances: Sequence[Utterance]) -> bytes:
    """The median silence at each kind of punctuation inside a clip, or 0 where it is not known."""
    gaps_ms = defaultdict(list)
    for utterance in utterances:
        words, times = utterance.alignment.words, utterance.alignment.times
        for last in np.flatnonzero(np.diff(words)):
            boundary = utterance.transcript.words[words[last]].boundary
            gaps_ms[boundary].append(1000 * (times[last + 1, 0] - times[last, 2]))
    pauses_ms = np.zeros(lib.SAYSO_N_BOUNDARIES, "<u2")
    for boundary in range(lib.SAYSO_BOUNDARY_COMMA, lib.SAYSO_BOUNDARY_PARAGRAPH):
        own = gaps_ms[boundary]
        if len(own) >= _FEWEST_PAUSES and np.median(own) >= _SHORTEST_PAUSE_MS:
            pauses_ms[boundary] = min(np.median(own), _LONGEST_PAUSE_MS)
    if not pauses_ms[lib.SAYSO_BOUNDARY_QUESTION]:
        pauses_ms[lib.SAYSO_BOUNDARY_QUESTION] = pauses_ms[lib.SAYSO_BOUNDARY_SENTENCE]
    return pauses_ms.tobytes()
