"""The text that a small voice must say as the whole one did, and the words that it should."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from sayso.formats.container import Sections
from sayso.runtime import steps
from sayso.runtime._native import lib
from sayso.runtime.language import FrontEnd, Language, SpokenWord
from sayso.runtime.lexicon import Lexicon

Trimmed = tuple[Sections, dict[str, str]]  # new sections, and for people, what each part lost

_ENGLISH_KEY = re.compile(r"[a-z]+(?:'[a-z]+)*")


@dataclass(frozen=True)
class Texts:
    usage: tuple[str, ...] = ()  # the user's sentences
    lexicon: str = ""  # the source of the user's lexicon

    def respellings(self, language: Language) -> list[str]:
        """The lexicon's lines that say one word by others, which the voice must then know."""
        phones = {phone.name for phone in language.phones}

        def n_words(line: str) -> int:
            fields = re.split(r'[\s=,;"]+', line.partition("#")[0])
            return sum(field.rstrip("012") not in phones for field in fields if field)

        return [line for line in self.lexicon.splitlines() if n_words(line) > 1]


class Reader:
    """A front end, with the user's lexicon if there is one."""

    def __init__(self, language: Language, lexicon: str = "") -> None:
        self.front_end = FrontEnd(language, Lexicon(lexicon, language) if lexicon else None)
        marks = language.rules.marks if language.rules else {}
        self._without_marks = dict.fromkeys(ord(mark) for mark in marks if len(mark) == 1)
        self.language = language

    def read(self, text: str) -> list[SpokenWord]:
        return list(self.front_end.read(steps.plain(text)))

    def keys(self, texts: Iterable[str]) -> Counter[str]:
        """The words of `texts`, folded as the stored lexicon's are."""
        text = unicodedata.normalize("NFD", " ".join(texts))
        if not self.language.is_english:
            return Counter(text.translate(self._without_marks).replace("ς", "σ").split())
        words = _ENGLISH_KEY.findall(re.sub("[\u0300-\u036f]", "", text).lower().replace("’", "'"))
        return Counter(word for word in words if len(word) <= lib.SAYSO_MAX_LETTERS)

    def spoken_keys(self, text: str) -> Counter[str]:
        return self.keys(word.spelling for word in self.read(text))
