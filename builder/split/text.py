"""A text, and what its reader really said."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.hearing import Heard
from sayso.builder.split.match import match
from sayso.builder.split.wording import Token, as_heard, end_with
from sayso.runtime.language import SpokenWord

Places = list[int | None]  # in the text, of each word heard in a stretch

_IN_TEXT = 0.99  # how often a word is right if it is heard where the text has it
SLIP_WORDS = 3  # a longer difference is no slip, but a passage skipped or added


@dataclass(frozen=True)
class _Written:
    """What is written for one or more spoken words, such as "$5 million,"."""

    text: str
    places: range


class ChapterText:
    def __init__(self, text: str, pronouncer: Pronouncer) -> None:
        self._pronouncer = pronouncer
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
        self._written: list[_Written] = []  # for each word
        for i in range(len(firsts) - 1):
            piece = _Written(text[starts[i] : starts[i + 1]].strip(), range(*firsts[i : i + 2]))
            self._written += [piece] * len(piece.places)

    def _read(self, text: str) -> list[SpokenWord]:
        return [word for word in self._pronouncer.read(text) if word.spelling]

    def find(self, stretches: Sequence[Sequence[Heard]]) -> list[Places]:
        heard = [word.word for stretch in stretches for word in stretch]
        places = iter(match(heard, self.spellings))
        return [list(islice(places, len(stretch))) for stretch in stretches]

    def _mark_after(self, place: int) -> str:
        piece = self._written[place]
        marks = re.search(r"([.,;:!?])\W*$", piece.text[-8:])
        return marks[1] if marks and place == piece.places[-1] else ""

    def _tokens(self, heard: Sequence[Heard], places: Places, written: bool) -> list[Token]:
        tokens: list[Token] = []
        spoken, i, last = as_heard(heard), 0, None
        while i < len(heard):
            if (place := places[i]) is None:
                tokens.append(spoken[i])
                i += 1
                continue
            if last is not None and 0 < place - last - 1 <= SLIP_WORDS:
                tokens = end_with(tokens, self._mark_after(place - 1))  # of the words not said
            piece = self._written[place]
            if written and places[i : i + len(piece.places)] == list(piece.places):
                tokens += [Token(text, _IN_TEXT) for text in piece.text.split()]
                i += len(piece.places)
            else:
                tokens += end_with([Token(heard[i].word, _IN_TEXT)], self._mark_after(place))
                i += 1
            last = places[i - 1]
        return tokens

    def tokens(self, heard: Sequence[Heard], places: Places) -> list[Token]:
        """The text's own spelling and punctuation, wherever the reader kept to it."""
        tokens = self._tokens(heard, places, written=True)
        spelled = self._tokens(heard, places, written=False)
        # Out of its context, a number or an abbreviation may be read another way.
        readings = [
            [word.spelling for word in self._read(" ".join(token.text for token in choice))]
            for choice in (tokens, spelled)
        ]
        said = [word.word for word in heard]
        return spelled if readings[0] != said and readings[1] == said else tokens
