"""A pronouncing dictionary as CMUdict writes it: a word and its phones on each line."""

import os
import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import CONSONANT, PhoneDefinition
from sayso.formats.textfile import read_text

MAX_WORD_PHONES = 63  # of a word in this form
_NOT_FIELDS = re.compile(r'(^|\s)#.*|^;;;.*|[,;"]')
_DECIMAL_COMMA = re.compile(r"(?<=[\t;]\d),(?=\d+[\t;])")
_PROBABILITY = re.compile(r"\d+\.\d+([eE][-+]?\d+)?|\d[eE]-\d+|[012]")  # no phone has such a name
_VARIANT_NUMBER = re.compile(r"\(\d+\)$")
_NOISES = (["spn"], ["sil"])  # what the Montreal Forced Aligner gives "<unk>" and "[laughter]"

Sounds = tuple[tuple[int, int], ...]  # each phone, with its stress
Dictionary = dict[str, list[Sounds]]  # a word's usual pronunciation comes first


class Row(NamedTuple):
    line: int
    word: str
    fields: list[str]
    probability: float = 1.0


class PhoneParser:
    """Reads "HH AH0 L OW1". If `is_stressed`, an unmarked word has stress on its first vowel."""

    def __init__(self, phone_set: Sequence[PhoneDefinition], *, is_stressed: bool = True) -> None:
        self._is_stressed = is_stressed
        self._sounds: dict[str, tuple[int, int]] = {}
        for index, phone in enumerate(phone_set[1:], 1):
            vowel = "vowel" in phone.features
            self._sounds[phone.name] = (index, 0 if vowel else CONSONANT)
            if vowel:
                self._sounds |= {f"{phone.name}{level}": (index, level) for level in range(3)}

    def parse(self, names: Sequence[str], where: str) -> Sounds:
        sounds = []
        for name in names:
            if not (sound := self._sounds.get(name) or self._sounds.get(name.upper())):
                raise SaysoError(f'{where}: "{name}" is not in the phone set.')
            sounds.append(sound)
        if not 0 < len(sounds) <= MAX_WORD_PHONES:
            raise SaysoError(f"{where}: a word needs 1 to {MAX_WORD_PHONES} phones.")
        if self._is_stressed and not any(name[-1] in "012" for name in names):
            for at, (phone, stress) in enumerate(sounds):
                if stress != CONSONANT:
                    sounds[at] = (phone, 1)
                    break
        return tuple(sounds)


def fold(word: str) -> str:
    """`word` in lower case, with no accents and a straight apostrophe."""
    if word.isascii():
        return word.lower()
    parts = unicodedata.normalize("NFKD", word.casefold().replace("’", "'"))
    return "".join(part for part in parts if not unicodedata.combining(part))


def rows(lines: Iterable[str]) -> Iterator[Row]:
    """Of the Montreal Forced Aligner's numbers before the phones, only the first matters here."""
    for number, line in enumerate(lines, 1):
        if not (fields := _NOT_FIELDS.sub(" ", _DECIMAL_COMMA.sub(".", line)).split()):
            continue
        first = 1
        while first < len(fields) - 1 and _PROBABILITY.fullmatch(fields[first]):
            first += 1
        if fields[first:] not in _NOISES or fields[0].isalpha():
            probability = float(fields[1]) if first > 1 else 1.0
            phones = list(map(sys.intern, fields[first:]))  # a large file has millions
            yield Row(number, _VARIANT_NUMBER.sub("", fields[0]), phones, probability)


def parse(text: str, phone_set: Sequence[PhoneDefinition], origin: str) -> Dictionary:
    parser = PhoneParser(phone_set)
    words: Dictionary = {}
    for row in sorted(rows(text.splitlines()), key=lambda row: -row.probability):
        sounds = parser.parse(row.fields, f"{origin}, line {row.line}")
        variants = words.setdefault(fold(row.word), [])
        if sounds not in variants:
            variants.append(sounds)
    if not words:
        raise SaysoError(f'{origin}: has no words; a line looks like "hello HH AH0 L OW1".')
    return words


def read(path: str | os.PathLike[str], phone_set: Sequence[PhoneDefinition]) -> Dictionary:
    return parse(read_text(path), phone_set, str(path))
