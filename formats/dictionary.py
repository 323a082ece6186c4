"""A pronouncing dictionary as CMUdict writes it: a word and its phones on each line."""

import os
import re
import unicodedata
from collections.abc import Sequence

from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import CONSONANT, Phone
from sayso.formats.textfile import read_text

MAX_LETTERS = 46  # both as in text/pronounce.h
MAX_PHONES = 63

Sounds = tuple[tuple[int, int], ...]  # each phone, with its stress
Dictionary = dict[str, list[Sounds]]  # a word's usual pronunciation comes first


class PhoneParser:
    """Reads "HH AH0 L OW1". A word with no stress marks is stressed on its first vowel."""

    def __init__(self, phone_set: Sequence[Phone]) -> None:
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
        if not 0 < len(sounds) <= MAX_PHONES:
            raise SaysoError(f"{where}: a word needs 1 to {MAX_PHONES} phones.")
        if not any(name[-1] in "012" for name in names):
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


def parse(text: str, phone_set: Sequence[Phone], origin: str) -> Dictionary:
    parser = PhoneParser(phone_set)
    words: Dictionary = {}
    for number, line in enumerate(text.splitlines(), 1):
        fields = re.sub(r"(^|\s)#.*|^;;;.*|[,;\"]", " ", line).split()
        if fields:
            sounds = parser.parse(fields[1:], f"{origin}, line {number}")
            variants = words.setdefault(fold(re.sub(r"\(\d+\)$", "", fields[0])), [])
            if sounds not in variants:
                variants.append(sounds)
    if not words:
        raise SaysoError(f'{origin}: has no words; a line looks like "hello HH AH0 L OW1".')
    return words


def read(path: str | os.PathLike[str], phone_set: Sequence[Phone]) -> Dictionary:
    return parse(read_text(path), phone_set, str(path))
