"""Finds the words heard in the text, in about linear time, though the reader skips and repeats."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

_ANCHOR_WORDS = 4  # fewer are heard by chance, by a model that expects them
_N_PLACES = 4  # tried on each side of the reader's place; bounds the work on a refrain
_REACH_WORDS = 12  # how far from an anchor shorter runs are believed


def _anchors(heard: Sequence[str], text: Sequence[str]) -> Iterator[tuple[int, int, int]]:
    """Long runs of the same words: where each starts in both, and its length."""
    index: dict[tuple[str, ...], list[int]] = {}
    for j in range(len(text) - _ANCHOR_WORDS + 1):
        index.setdefault(tuple(text[j : j + _ANCHOR_WORDS]), []).append(j)

    def length(i: int, j: int) -> int:
        n = 0
        while i + n < len(heard) and j + n < len(text) and heard[i + n] == text[j + n]:
            n += 1
        return n

    i = place = 0
    while i < len(heard):
        places = index.get(tuple(heard[i : i + _ANCHOR_WORDS]), [])
        middle = bisect_left(places, place)
        if near := places[max(middle - _N_PLACES, 0) : middle + _N_PLACES]:
            n, _, j = max((length(i, j), -abs(j - place), j) for j in near)
            yield i, j, n
            i, place = i + n, j + n
        else:
            i += 1


def match(heard: Sequence[str], text: Sequence[str]) -> list[int | None]:
    """For each word heard, its place in the text if it has one."""
    places: list[int | None] = [None] * len(heard)

    def fill(i: int, i_end: int, j: int, j_end: int) -> None:
        matcher = SequenceMatcher(None, heard[i:i_end], text[j:j_end], autojunk=False)
        for a, b, n in matcher.get_matching_blocks():
            places[i + a : i + a + n] = range(j + b, j + b + n)

    i_done = j_done = 0
    for i, j, n in [*_anchors(heard, text), (len(heard), len(text), 0)]:
        if i - i_done <= 4 * _REACH_WORDS and 0 <= j - j_done <= i - i_done + _REACH_WORDS:
            fill(i_done, i, j_done, j)
        else:  # the reader jumped: what lies between may follow one anchor or lead to the other
            reach = min(i - i_done, _REACH_WORDS)
            fill(i_done, i_done + reach, j_done, j_done + reach + 2)
            fill(i - reach, i, max(j - reach - 2, 0), j)
        places[i : i + n] = range(j, j + n)
        i_done, j_done = i + n, j + n
    return places
