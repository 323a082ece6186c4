"""Keeps the sentences that a speaker can read in only one way."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import regex

from sayso.builder.align import sphinx
from sayso.builder.script.sentences import CLOSERS, SMALL, STOP, written_words
from sayso.runtime import steps
from sayso.runtime.language import FrontEnd, Language, SpokenWord

_DOUBTFUL_IN_ENGLISH = regex.compile(r"""[^A-Za-z ,.;:?!'"()—–-]|[A-Z]{2}|\.\w""")
_DOUBTFUL = regex.compile(r"[\p{N}\p{S}#%&*/@\\_§‰†\[\]{}]|\p{Lu}{2}|\.\w|\w\. ")
_FRAGMENT = regex.compile(rf"(?!{STOP})[,;:،؛፣፤，、—–-]{CLOSERS}$|^{SMALL}.*{STOP}{CLOSERS}$")


@cache
def _cmudict() -> frozenset[str] | None:
    """PocketSphinx's copy, if it is here. A compiled language cannot tell a word from a guess."""
    if not sphinx.is_installed():
        return None
    from pocketsphinx import get_model_path

    lines = Path(get_model_path("en-us/cmudict-en-us.dict")).read_text("utf-8").splitlines()
    return frozenset(line.partition(" ")[0] for line in lines)


@dataclass
class Sieve:
    """Passes each usable sentence once, and counts why the others were left out."""

    language: Language
    min_words: int
    max_words: int
    avoid: frozenset[str] = frozenset()
    left_out: Counter[str] = field(default_factory=Counter)
    _seen: set[str] = field(default_factory=set)

    def remember(self, words: Sequence[SpokenWord]) -> bool:
        """Note that these words have been said, and tell whether they are new."""
        spoken = " ".join(word.spelling for word in words)
        new = spoken not in self._seen
        self._seen.add(spoken)
        return new

    def sift(
        self, sentences: Iterable[str], *, plain: bool
    ) -> Iterator[tuple[str, list[SpokenWord]]]:
        """With `plain`, leave out what a speaker might say otherwise than the front end does."""
        front_end = FrontEnd(self.language)
        for sentence in sentences:
            fault = self._fault_as_written(sentence, plain)
            if not fault:
                words = [word for word in front_end.read(steps.plain(sentence)) if word.phones]
                if plain and front_end.n_skipped:
                    fault = "with letters that the language lacks"
                else:
                    fault = self._fault_as_spoken(sentence, words, plain)
            if fault:
                self.left_out[fault] += 1
            else:
                yield sentence, words

    def _fault_as_written(self, sentence: str, plain: bool) -> str | None:
        written, is_english = written_words(sentence), self.language.is_english
        if len(written) > self.max_words:
            return "too long"
        if not self.avoid.isdisjoint(written):
            return "with a word to avoid"
        if plain and (_DOUBTFUL_IN_ENGLISH if is_english else _DOUBTFUL).search(sentence):
            return "with digits, symbols or abbreviations"
        if plain and _FRAGMENT.search(sentence):
            return "cut short"
        if plain and is_english and (known := _cmudict()) and not known.issuperset(written):
            return "with unknown words"
        return None

    def _fault_as_spoken(
        self, sentence: str, words: Sequence[SpokenWord], plain: bool
    ) -> str | None:
        if len(words) > self.max_words:
            return "too long"
        if len(words) < self.min_words:
            return "too short"
        if plain and self.language.is_english:
            spoken = written_words(" ".join(word.spelling for word in words))
            if spoken != written_words(sentence) or regex.search(r"\w\. ", sentence):
                return "with digits, symbols or abbreviations"
        return None if self.remember(words) else "repeated"
