"""How this speaker pauses and asks, where the corpus has enough examples to tell."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.context import NEXT, QUESTION_ENDING
from sayso.builder.phone_table import PhoneTable
from sayso.runtime._native import lib

_FEWEST_PAUSES = 20  # of one kind
_FEWEST_QUESTIONS = 40  # with fewer, the target model hardly tells them from statements
# A voice always pauses at a mark, and a listener waits for no reader who turns a page.
_PAUSE_RANGE_MS = (90, 800)


def has_enough_questions(phones: PhoneTable) -> bool:
    ends_phrase = phones.is_speech & (phones.contexts[:, NEXT] == 0)
    return bool(phones.contexts[ends_phrase, QUESTION_ENDING].sum() >= _FEWEST_QUESTIONS)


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
        if len(gaps_ms[boundary]) >= _FEWEST_PAUSES:
            pauses_ms[boundary] = np.clip(np.median(gaps_ms[boundary]), *_PAUSE_RANGE_MS)
    if not pauses_ms[lib.SAYSO_BOUNDARY_QUESTION]:
        pauses_ms[lib.SAYSO_BOUNDARY_QUESTION] = pauses_ms[lib.SAYSO_BOUNDARY_SENTENCE]
    return pauses_ms.tobytes()
