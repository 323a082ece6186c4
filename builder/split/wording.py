"""From the words heard in a stretch to its text, with punctuation and confidences."""

import re
import statistics
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from sayso.builder.split.hearing import Heard
from sayso.builder.split.stretches import Stretch

_COMMA_SECONDS = 0.15
_FULL_STOP_SECONDS = 0.09, 0.7  # the least and the most that a speaker's shortest may be
_FULL_STOP_SHARE = 0.7  # of the speaker's usual pause between stretches


class Token(NamedTuple):
    text: str  # with no space in it
    confidence: float


def _is_bare(token: Token) -> bool:
    return not re.search(r"[.,;:!?…—–-]\W*$", token.text)


def end_with(tokens: Sequence[Token], mark: str) -> list[Token]:
    """Adds `mark`, unless there is punctuation already."""
    if tokens and _is_bare(tokens[-1]):
        return [*tokens[:-1], tokens[-1]._replace(text=tokens[-1].text + mark)]
    return list(tokens)


def closing_marks(stretches: Sequence[Stretch]) -> list[str]:
    """A full stop or a comma for each stretch, by the pause after it."""
    usual = statistics.median(stretch.pause_seconds for stretch in stretches)
    least, most = _FULL_STOP_SECONDS
    limit = min(max(_FULL_STOP_SHARE * usual, least), most)
    return ["." if stretch.pause_seconds >= limit else "," for stretch in stretches]


def as_heard(words: Sequence[Heard]) -> list[Token]:
    """A token for each word, with a comma where the speaker paused."""
    tokens = [Token(word.word, word.confidence) for word in words]
    for i, (word, following) in enumerate(pairwise(words)):
        if following.start_seconds - word.end_seconds >= _COMMA_SECONDS:
            tokens[i : i + 1] = end_with([tokens[i]], ",")
    return tokens
