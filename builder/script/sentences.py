"""Cuts a text in any script into sentences."""

import os
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import regex

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import display_name, read_text

_MAX_LINE_CHARACTERS = 400  # a longer line is prose, and is split into its sentences
_MAX_TEXT_BYTES = 30_000_000  # choosing needs about a hundred times a text's size in memory
_INVISIBLE = str.maketrans(dict.fromkeys("\u00ad\ufeff"))
_PLAIN_MARKS = _INVISIBLE | str.maketrans(
    dict.fromkeys("‘’ʼ", "'") | dict.fromkeys("“”„«»", '"') | dict.fromkeys("\u200b")
)
_UNSEEN = regex.compile(r"\0|\x1b\[[\d;]*m")  # stray zeros, and the colours of a terminal
_BULLET = regex.compile(r"^(?:[-*•>]+|#+|\d{1,5}[.)])\s+")

# Pieces of patterns. Which way a quotation mark faces depends on the language.
STOP = r"(?:\p{Sentence_Terminal}|(?<=\p{Greek}\p{M}*);)"  # Greek asks with a semicolon
CLOSERS = r"""["'\p{Pe}\p{Pi}\p{Pf}]*"""
SMALL = r"(?:(?!\p{Georgian})\p{Ll})"  # Georgian's letters count as small, but it has no others
_OPENERS = r"""(?:[«—–] )?["'¿¡\p{Ps}\p{Pi}\p{Pf}]*"""

_LINE_END = regex.compile(rf"{STOP} ?{CLOSERS}$")
_SENTENCE_GAP = regex.compile(
    rf"{STOP}+(?: »(?= ))?{CLOSERS} (?={_OPENERS}(?!{SMALL})[\p{{L}}\p{{N}}])"
    rf"|[。！？]++[\p{{Pe}}\p{{Pf}}]*+ ?(?=.)"
)
_RUNS_ON, _CASELESS = regex.compile(SMALL), regex.compile(r"[\p{Lo}\p{Georgian}]")
_ENGLISH_TITLE = regex.compile(
    r"(?:^|[^\w'])(?:[A-HJ-Z]|[a-z]\.[a-z]|Mrs?|Ms|Messrs|Drs?|St|Mt|Prof|Rev|Gen|Col|Capt|Lt|Sgt"
    r"|Gov|Sen|Hon|Fig|vs)\.$"
)
_SHORT_NAME = r"\b\p{Lu}\p{Ll}{1,2}"
_MAY_BE_SHORTENED = regex.compile(rf"(?:\b(?:\p{{LC}}|\d\d?)|({_SHORT_NAME}))\.$")
_WORD = regex.compile(r"[\p{L}\p{M}]+(?:['\u200c\u200d][\p{L}\p{M}]+)*")


def _abbreviation_test(text: str, is_english: bool) -> Callable[[str], object]:
    """A test of whether some words end in a full stop that ends no sentence."""
    if is_english:
        return _ENGLISH_TITLE.search
    # An initial, an ordinal, or a title: a short word that this text never has without its stop.
    whole = set(regex.findall(rf"{_SHORT_NAME}\b(?!\.)", text))
    return lambda words: (found := _MAY_BE_SHORTENED.search(words)) and found[1] not in whole


def split_sentences(text: str, *, is_english: bool = True) -> Iterator[str]:
    """The sentences of `text`, be it wrapped prose, a paragraph a line or a sentence a line.

    Only English has its typography made plain: elsewhere, such a mark may be a letter.
    """
    text = unicodedata.normalize("NFKC" if is_english else "NFC", text)
    text = _UNSEEN.sub("", text.translate(_PLAIN_MARKS if is_english else _INVISIBLE))
    is_abbreviation = _abbreviation_test(text, is_english)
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
            if not is_abbreviation(paragraph[max(0, stop - 8) : stop + 1]):
                yield paragraph[start : gap.end()].rstrip()
                start = gap.end()
        if paragraph:
            yield paragraph[start:]


def _is_wrapped(lines: Sequence[str]) -> bool:
    """Prose was wrapped if it has sentence ends, yet many lines run on into a small letter.

    A script with no capitals shows it by sentences that end in the middle of those lines.
    """
    pairs = [(line, after) for line, after in pairwise(lines) if line and after]
    running_on = sum(
        bool(_RUNS_ON.match(after) or (_CASELESS.match(after) and _SENTENCE_GAP.search(line)))
        for line, after in pairs
        if not _LINE_END.search(line)
    )
    return running_on > len(pairs) / 4 and any(_LINE_END.search(line) for line in lines)


def written_words(text: str) -> list[str]:
    """In lower case, with Turkish's two kinds of i as one."""
    folded = unicodedata.normalize("NFC", text.translate(_PLAIN_MARKS).casefold())
    return list(_WORD.findall(folded.replace("i\u0307", "i").replace("ı", "i")))


def read_script_text(path: str, encoding: str | None = None) -> str:
    """A text to choose sentences from."""
    text = read_text(path, max_bytes=_MAX_TEXT_BYTES, encoding=encoding).rstrip("\0\x1a")
    if text.count("\0") > 1 + len(text) // 1000:
        raise SaysoError(f"{display_name(path)}: is not a text file; save it as plain text.")
    if not any(split_sentences(text)):
        raise SaysoError(f"{display_name(path)}: holds no text.")
    return text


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
