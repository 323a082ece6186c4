"""Scores what a recogniser or a listener heard against what was said.

Numbers are spelled out first, and homophones count as the same word.
"""

import functools
import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sayso.runtime.language import Language

_english = functools.cache(Language)


class WordScore(NamedTuple):
    n_said: int
    n_errors: int  # substitutions, deletions and insertions
    f1: float  # of the words in common, in any order


def _sounds(text: str) -> list[tuple[int, ...]]:
    read = _english().read
    spoken = " ".join(word.spelling for word in read(text))
    return [word.phones for spelling in re.findall(r"[a-z']+", spoken) for word in read(spelling)]


def _edits(said: Sequence[object], heard: Sequence[object]) -> int:
    row = list(range(len(heard) + 1))
    for i, word in enumerate(said, 1):
        above, row = row, [i]
        for j, other in enumerate(heard):
            row.append(min(above[j] + (word != other), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def score_words(sentence: str, transcript: str) -> WordScore:
    said, heard = _sounds(sentence), _sounds(transcript.lower())
    n_common = (Counter(said) & Counter(heard)).total()
    return WordScore(len(said), _edits(said, heard), 2 * n_common / max(len(said) + len(heard), 1))


def word_error_rate(sentences: Sequence[str], transcripts: Sequence[str]) -> float:
    """In percent."""
    scores = [score_words(*pair) for pair in zip(sentences, transcripts, strict=True)]
    return 100 * sum(s.n_errors for s in scores) / max(sum(s.n_said for s in scores), 1)
