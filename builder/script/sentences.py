"""Cut any text into sentences, and keep those that a speaker can read in only one way."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from pathlib import Path

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import display_name, read_text
from sayso.runtime.language import Language, SpokenWord

_MAX_LINE_CHARACTERS = 400  # a longer line is prose, and is split into its sentences
_PLAIN_MARKS = str.maketrans(
    dict.fromkeys("‘’ʼ", "'") | dict.fromkeys("“”„«»", '"') | dict.fromkeys("\u00ad\u200b\ufeff")
)
_UNSEEN = re.compile(r"\0|\x1b\[[\d;]*m")  # stray zeros, and the colours of a terminal
_BULLET = re.compile(r"^(?:[-*•>]+|#+|\d{1,5}[.)])\s+")
_LINE_END = re.compile(r"""[.?!]["')]*$""")
_SENTENCE_GAP = re.compile(r"""[.?!]+["')]* (?=["'(]*[A-Z0-9])""")
_BEFORE_A_NAME = re.compile(
    r"(?:^|[^\w'])(?:[A-HJ-Z]|[a-z]\.[a-z]|Mrs?|Ms|Messrs|Drs?|St|Mt|Prof|Rev|Gen|Col|Capt|Lt|Sgt"
    r"|Gov|Sen|Hon|Fig|vs)\.$"
)
_WORD = re.compile(r"[a-z]+(?:'[a-z]+)*")
_DOUBTFUL = re.compile(r"""[^A-Za-z ,.;:?!'"()—–-]|[A-Z]{2}|\.\w""")
_FRAGMENT = re.compile(r"""[,;:—–-]["')]*$|^[a-z].*[.?!]["')]*$""")


def split_sentences(text: str) -> Iterator[str]:
    """The sentences of `text`, be it wrapped prose, a paragraph a line or a sentence a line."""
    text = _UNSEEN.sub("", unicodedata.normalize("NFKC", text).translate(_PLAIN_MARKS))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    wrapped = _is_wrapped(lines)
    paragraphs: list[list[str]] = [[]]
    for line in lines:
        if not line or not wrapped or _BULLET.match(line):
            paragraphs.append([])
        if line:
            paragraphs[-1].append(_BULLET.sub("", line))
    for paragraph in map(" ".join, paragraphs):
        start = 0
        for gap in _SENTENCE_GAP.finditer(paragraph):
            stop = gap.start()
            if not _BEFORE_A_NAME.search(paragraph, max(0, stop - 8), stop + 1):
                yield paragraph[start : gap.end() - 1]
                start = gap.end()
        if paragraph:
            yield paragraph[start:]


def _is_wrapped(lines: Sequence[str]) -> bool:
    """Prose was wrapped if it has sentence ends, yet many lines run on into a small letter."""
    pairs = [(line, after) for line, after in pairwise(lines) if line and after]
    running_on = sum(after[0].islower() and not _LINE_END.search(line) for line, after in pairs)
    return running_on > len(pairs) / 4 and any(_LINE_END.search(line) for line in lines)


def written_words(text: str) -> list[str]:
    return _WORD.findall(text.translate(_PLAIN_MARKS).lower())


@cache
def _dictionary() -> frozenset[str]:
    """The aligner's copy of CMUdict. A compiled language cannot tell a known word from a guess."""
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
        """With `plain`, leave out what a speaker might say otherwise than the reader does."""
        for sentence in sentences:
            fault = self._fault_as_written(sentence, plain)
            if not fault:
                words = [word for word in self.language.read(sentence) if word.phones]
                fault = self._fault_as_spoken(sentence, words, plain)
            if fault:
                self.left_out[fault] += 1
            else:
                yield sentence, words

    def _fault_as_written(self, sentence: str, plain: bool) -> str | None:
        written = written_words(sentence)
        if len(written) > self.max_words:
            return "too long"
        if not self.avoid.isdisjoint(written):
            return "with a word to avoid"
        if plain and _DOUBTFUL.search(sentence):
            return "with digits, symbols or abbreviations"
        if plain and _FRAGMENT.search(sentence):
            return "cut short"
        if plain and not _dictionary().issuperset(written):
            return "with unknown words"
        return None

    def _fault_as_spoken(
        self, sentence: str, words: Sequence[SpokenWord], plain: bool
    ) -> str | None:
        if len(words) > self.max_words:
            return "too long"
        if len(words) < self.min_words:
            return "too short"
        if plain:
            spoken = written_words(" ".join(word.spelling for word in words))
            if spoken != written_words(sentence) or re.search(r"\w\. ", sentence):
                return "with digits, symbols or abbreviations"
        return None if self.remember(words) else "repeated"


def read_sentences(path: str | os.PathLike[str], encoding: str | None = None) -> list[str]:
    """From a file with a sentence on each line, or of running prose."""
    sentences = [
        sentence
        for line in read_text(path, encoding=encoding).splitlines()
        for sentence in (split_sentences(line) if len(line) > _MAX_LINE_CHARACTERS else [line])
        if any(character.isalnum() for character in sentence)
    ]
    if not sentences:
        raise SaysoError(f"{display_name(path)}: holds no words that can be spoken.")
    return sentences
