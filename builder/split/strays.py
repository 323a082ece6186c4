"""Where a reader left the text: what was said instead, and how sure that is."""

from collections.abc import Iterator, Sequence
from itertools import groupby, islice, pairwise

from sayso.builder.split.hearing import Heard
from sayso.builder.split.text import SLIP_WORDS, Places

# About how often a word is right, by the evidence for it.
_AGREED = 0.85  # both language models hear it
_DISPUTED = 0.6  # the text has another word there, and either may be at fault
_STRAY = 0.3  # only the text's model hears it, or it overlaps a word of the text
_CHANCE_WORDS = 2  # a run this short among stray words may follow the text by chance
_EDGE_SECONDS = 0.06  # how far two hearings may differ on the edge of a word


def _inside(word: Heard, first: Heard, last: Heard) -> bool:
    return first.start_seconds <= (word.start_seconds + word.end_seconds) / 2 < last.end_seconds


def _strayed(places: Places) -> list[bool]:
    runs = [(lost, len(list(run))) for lost, run in groupby(place is None for place in places)]
    return [
        lost or (n <= _CHANCE_WORDS and 0 < i < len(runs) - 1)
        for i, (lost, n) in enumerate(runs)
        for _ in range(n)
    ]


def _second_opinion(words: Sequence[Heard], general: Sequence[Heard]) -> Iterator[Heard]:
    others = [word for word in general if _inside(word, words[0], words[-1])]
    if not others:
        yield from (word._replace(confidence=_STRAY) for word in words)
    start, end = words[0].start_seconds - _EDGE_SECONDS, words[-1].end_seconds + _EDGE_SECONDS
    for other in others:
        if any(word.word == other.word and _inside(word, other, other) for word in words):
            yield other._replace(confidence=max(other.confidence, _AGREED))
        elif start < other.start_seconds and other.end_seconds < end:
            yield other
        else:
            yield other._replace(confidence=_STRAY)


def combine(expected: Sequence[Heard], places: Places, general: Sequence[Heard]) -> list[Heard]:
    """The words of a stretch: the text's model's where they are the text's, else the general's."""
    combined: list[Heard] = []
    for strayed, run in groupby(range(len(expected)), _strayed(places).__getitem__):
        words = [expected[i] for i in run]
        combined += _second_opinion(words, general) if strayed else words
    return combined


def dispute(stretches: Sequence[Sequence[Heard]], places: Sequence[Places]) -> list[list[Heard]]:
    """Doubts a word or two heard in place of the text's: recognisers slip as readers do."""
    words = [word for stretch in stretches for word in stretch]
    in_order = (place for stretch in places for place in stretch)
    found = [(i, place) for i, place in enumerate(in_order) if place is not None]
    for (i, place), (i_next, place_next) in pairwise(found):
        if 0 < place_next - place - 1 <= SLIP_WORDS and i_next - i - 1 <= SLIP_WORDS:
            for k in range(i + 1, i_next):
                words[k] = words[k]._replace(confidence=min(words[k].confidence, _DISPUTED))
    left = iter(words)
    return [list(islice(left, len(stretch))) for stretch in stretches]
