"""Stress dictionaries, which give no phones. Each entry becomes its word with an acute."""

import re
import unicodedata
from collections.abc import Sequence

from sayso.formats.dictionary import Row
from sayso.formats.dictionary_files import ACUTE

_DIAERESIS, _GRAVE = "\u0308", "\u0300"
# In NFD, with its diacritics. A breve makes the consonants й and ў.
_VOWEL = re.compile(
    "(?:[aeiouyæøœıəɛɔαεηιουωаеоыэюяієәөүұ]|[иу](?!\u0306))[\u0300-\u036f]*",
    re.IGNORECASE,
)
_CYRILLIC_GRAVE = re.compile(f"(?<=[а-я]){_GRAVE}", re.IGNORECASE)  # marks a secondary stress
_YO = f"е{_DIAERESIS}"

Stressed = tuple[str, str, str]  # the word as written; as said, up to and after its stressed vowel


def is_vowel(letter: str) -> bool:
    return bool(_VOWEL.fullmatch(unicodedata.normalize("NFD", letter)))


def from_vowel_number(row: Row) -> Stressed | None:
    """Vowel 0 is for words that lean on their neighbour, and have no stress."""
    word, number = unicodedata.normalize("NFD", row.word), int(row.fields[0])
    ends = [0, *(vowel.end() for vowel in _VOWEL.finditer(word))]
    if number >= len(ends):
        return (word, "", word) if len(ends) == 1 else None
    head = word[: ends[number]]
    is_yo = "fix_yo" in row.fields and head.lower().endswith("е")
    return word, head + _DIAERESIS * is_yo, word[ends[number] :]


def from_marked_words(rows: Sequence[Row]) -> list[Stressed | None]:
    """None where no stress is shown. Some lists put "+" before the vowel, some after."""
    words = [_CYRILLIC_GRAVE.sub("", unicodedata.normalize("NFD", row.fields[0])) for row in rows]
    before, after = (
        re.compile(pattern, re.IGNORECASE)
        for pattern in (rf"\+{_VOWEL.pattern}", rf"{_VOWEL.pattern}\+")
    )
    n_before, n_after = (sum(map(bool, map(mark.search, words))) for mark in (before, after))
    if n_before or n_after:
        return [_split(word, before if n_before >= n_after else after, "+") for word in words]
    acute = re.compile(f"{_VOWEL.pattern}{ACUTE}[\u0300-\u036f]*|ъ{ACUTE}", re.IGNORECASE)
    return [_split(word, acute, ACUTE) for word in words]


def _split(word: str, stressed_vowel: re.Pattern[str], mark: str) -> Stressed | None:
    vowels = list(_VOWEL.finditer(word))
    found = list(stressed_vowel.finditer(word)) or [v for v in vowels if v[0].lower() == _YO]
    if not found and len(vowels) > 1:
        return None
    end = (found or vowels)[-1].end() if found or vowels else 0
    head, tail = word[:end].replace(mark, ""), word[end:].replace(mark, "")
    return head + tail, head, tail


def without_yo(word: str) -> str:
    """As Russian is mostly printed."""
    return word.replace(_YO, "е")
