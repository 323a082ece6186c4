"""Scores what a recogniser or a listener heard against what was said.

English is compared by sound, so digits and homophones are forgiven. Any other language is compared
by spelling, less its case, its punctuation and the marks that writers leave out.
"""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import regex
from rapidfuzz.distance import Levenshtein

from sayso.runtime.language import Language

_english = functools.cache(Language)
_DOTLESS_I_LANGUAGES = ("tr", "az")
_UNTYPED = regex.compile(
    r"""\p{Format}                                             # soft hyphens, joiners, direction
    | [\p{Mn}&&[\p{scx=Hebrew}\p{scx=Arabic}]--[\u0300-\u036f]] | \u0640  # vowel points, tatweel
    | (?<=\p{Cyrillic})[\u0300\u0301] | \+(?=\p{L})            # marks of stress
    """,
    regex.VERBOSE | regex.VERSION1,
)
# Where no spaces part the words, each character is scored as one.
_UNSPACED = r"[\p{Han}\p{Hiragana}\p{Katakana}\p{Line_Break=Complex_Context}]"
_LETTERS = rf"[[\p{{L}}\p{{M}}\p{{N}}]--{_UNSPACED}]+"
_WORD = regex.compile(rf"{_UNSPACED}\p{{M}}*|{_LETTERS}(?:'{_LETTERS})*", regex.VERSION1)


class WordScore(NamedTuple):
    n_said: int
    n_errors: int  # substitutions, deletions and insertions
    f1: float  # of the words in common, in any order


def primary_language(tag: str) -> str:
    """The first part of a BCP 47 tag: pt for pt-BR."""
    return re.split("[-_]", tag)[0].lower()


def _sounds(text: str) -> list[Hashable]:
    read = _english().read
    spoken = " ".join(word.spelling for word in read(text))
    return [word.phones for spelling in re.findall(r"[a-z']+", spoken) for word in read(spelling)]


def _spellings(text: str, language: str) -> list[Hashable]:
    text = unicodedata.normalize("NFC", text)
    if primary_language(language) in _DOTLESS_I_LANGUAGES:
        text = text.replace("I", "ı").replace("İ", "i")
    text = _UNTYPED.sub("", unicodedata.normalize("NFC", text.casefold()))
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), re.sub("[’ʼ]", "'", text))
    return list(_WORD.findall(text))


def score_words(sentence: str, transcript: str, language: str = "en") -> WordScore:
    """`language` is a BCP 47 tag."""
    if primary_language(language) == "en":
        said, heard = _sounds(sentence), _sounds(transcript.lower())
    else:
        said, heard = _spellings(sentence, language), _spellings(transcript, language)
    n_common = (Counter(said) & Counter(heard)).total()
    f1 = 2 * n_common / max(len(said) + len(heard), 1)
    return WordScore(len(said), Levenshtein.distance(said, heard), f1)


def word_error_rate(
    sentences: Sequence[str], transcripts: Sequence[str], language: str = "en"
) -> float:
    """In percent."""
    scores = [score_words(*pair, language) for pair in zip(sentences, transcripts, strict=True)]
    return 100 * sum(s.n_errors for s in scores) / max(sum(s.n_said for s in scores), 1)
