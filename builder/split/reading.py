"""A text, and what its reader really said."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, islice

from sayso.builder.split.hearing import Heard
from sayso.builder.split.match import match
from sayso.builder.split.wording import Token, as_heard, end_with
from sayso.language import Language, Word
from sayso.lexicon import Lexicon

Places = list[int | None]  # in the text, of each word heard in a stretch

# How often a word is right if it is heard where the text has it, if both language models hear it,
# and if only the text's model does, out of place.
_IN_TEXT, _AGREED, _STRAY = 0.99, 0.9, 0.2
_SLIP_SECONDS = 0.06  # how far two hearings may differ on the edge of a word


@dataclass(frozen=True)
class _Piece:
    """What is written for one or more spoken words, such as "$5 million,"."""

    written: str
    places: range


class Text:
    def __init__(self, text: str, language: Language, lexicon: Lexicon | None) -> None:
        self._language, self._lexicon = language, lexicon
        text = re.sub(r"(—|--+)(?=\w)", r"\1 ", text)  # a reader may pause at a dash
        self.words = self._read(text)
        self.spellings = [word.spelling for word in self.words]
        token_starts = [0, *(space.end() for space in re.finditer(r"\s+", text))]
        firsts, starts, reached = [], [], 0
        for place, word in enumerate(self.words):
            start = token_starts[bisect_right(token_starts, word.start) - 1]
            if start >= reached:
                firsts.append(place)
                starts.append(start)
            reached = max(reached, word.end, start + 1)
        firsts.append(len(self.words))
        starts.append(len(text))
        self._pieces: list[_Piece] = []  # for each word
        for i in range(len(firsts) - 1):
            piece = _Piece(text[starts[i] : starts[i + 1]].strip(), range(*firsts[i : i + 2]))
            self._pieces += [piece] * len(piece.places)

    def _read(self, text: str) -> list[Word]:
        return [word for word in self._language.read(text, self._lexicon) if word.phones]

    def find(self, stretches: Sequence[Sequence[Heard]]) -> list[Places]:
        heard = [word.word for stretch in stretches for word in stretch]
        places = iter(match(heard, self.spellings))
        return [list(islice(places, len(stretch))) for stretch in stretches]

    def _mark_after(self, place: int) -> str:
        piece = self._pieces[place]
        marks = re.search(r"([.,;:!?])\W*$", piece.written[-8:])
        return marks[1] if marks and place == piece.places[-1] else ""

    def _tokens(self, heard: Sequence[Heard], places: Places, written: bool) -> Iterator[Token]:
        spoken, i = as_heard(heard), 0
        while i < len(heard):
            if (place := places[i]) is None:
                yield spoken[i]
                i += 1
                continue
            piece = self._pieces[place]
            if written and places[i : i + len(piece.places)] == list(piece.places):
                yield from (Token(text, _IN_TEXT) for text in piece.written.split())
                i += len(piece.places)
            else:
                yield from end_with([Token(heard[i].word, _IN_TEXT)], self._mark_after(place))
                i += 1

    def tokens(self, heard: Sequence[Heard], places: Places) -> list[Token]:
        """The text's own spelling and punctuation, wherever the reader kept to it."""
        tokens = list(self._tokens(heard, places, written=True))
        spelled = list(self._tokens(heard, places, written=False))
        # Out of its context, a number or an abbreviation may be read another way.
        readings = [
            [word.spelling for word in self._read(" ".join(token.text for token in choice))]
            for choice in (tokens, spelled)
        ]
        said = [word.word for word in heard]
        return spelled if readings[0] != said and readings[1] == said else tokens


def _inside(word: Heard, start_seconds: float, end_seconds: float) -> bool:
    return start_seconds <= (word.start_seconds + word.end_seconds) / 2 < end_seconds


def mend(biased: Sequence[Heard], places: Places, general: Sequence[Heard]) -> list[Heard]:
    """Where the words heard are not the text's, takes the general model's if they fit the gap."""
    mended: list[Heard] = []
    for strayed, run in groupby(range(len(biased)), lambda i: places[i] is None):
        words = [biased[i] for i in run]
        if not strayed:
            mended += words
            continue
        start, end = words[0].start_seconds, words[-1].end_seconds
        others = [word for word in general if _inside(word, start, end)]
        if not others:
            mended += [word._replace(confidence=_STRAY) for word in words]
            continue
        fits = others[0].start_seconds > start - _SLIP_SECONDS
        fits &= others[-1].end_seconds < end + _SLIP_SECONDS
        for other in others:
            span = other.start_seconds, other.end_seconds
            if any(word.word == other.word and _inside(word, *span) for word in words):
                other = other._replace(confidence=max(other.confidence, _AGREED))
            elif not fits:
                other = other._replace(confidence=min(other.confidence, _STRAY))
            mended.append(other)
    return mended
