"""From the words heard in a stretch to its text, with punctuation and confidences."""

import math
import statistics
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import regex

from sayso.builder.split.hearing import Heard
from sayso.builder.split.stretches import Stretch

_COMMA_SECONDS = 0.18  # less may be the closure of a stop
_FULL_STOP_SECONDS = 0.08, 0.7  # the least and the most that a speaker's shortest may be
_FULL_STOP_SHARE = 0.7  # of the speaker's usual pause between stretches
_OVERRUN_SECONDS = 0.04  # of a pause, PocketSphinx gives this much to the words around it


class Token(NamedTuple):
    text: str  # with no space in it
    confidence: float


def _is_bare(token: Token) -> bool:
    return not regex.search(r"[\p{Terminal_Punctuation}…—–-]\W*$", token.text)


def end_with(tokens: Sequence[Token], mark: str) -> list[Token]:
    """Adds `mark`, unless there is punctuation already."""
    if tokens and _is_bare(tokens[-1]):
        return [*tokens[:-1], tokens[-1]._replace(text=tokens[-1].text + mark)]
    return list(tokens)


def shortest_full_stop(stretches: Sequence[Stretch]) -> float:
    """The seconds of pause that end a sentence in this recording."""
    usual = statistics.median(stretch.pause_seconds for stretch in stretches)
    least, most = _FULL_STOP_SECONDS
    return min(max(_FULL_STOP_SHARE * usual, least), most)


def as_heard(words: Sequence[Heard], full_stop_seconds: float = math.inf) -> list[Token]:
    """A token for each word, with punctuation where the speaker paused."""
    tokens = [Token(word.word, word.confidence) for word in words]
    for i, (word, following) in enumerate(pairwise(words)):
        pause = following.start_seconds - word.end_seconds + _OVERRUN_SECONDS
        if pause > min(_COMMA_SECONDS, full_stop_seconds):
            tokens[i : i + 1] = end_with([tokens[i]], "." if pause > full_stop_seconds else ",")
    return tokens
