"""The reader's route through a text: for each stretch of sound, the words that it holds, if any.

It is a Viterbi search in a window that moves with the reader, so its cost is linear.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.split.chain import IMPOSSIBLE, Chain

_BEHIND_LINKS, _AHEAD_LINKS = 600, 1600  # two links a phone: about 20 and 60 seconds of reading
_LOST_STRETCHES, _LOST_LINKS = 3, 40_000  # after so many that match nothing, look so far around
_JUMP_NATS = 40.0  # to skip words or go back; less lets a stray stretch match by chance
_STRAY_NATS = 5.0  # for a stretch that the text lacks


class Passage(NamedTuple):
    first_word: int
    end_word: int  # one past the last
    lead_nats: float  # by which it fits better than anything in the decoy


@dataclass(frozen=True)
class Trail:
    """A text as the search sees it."""

    chain: Chain
    cut_nats: Floats  # for each gap, the cost of a stretch's edge there
    decoy: Chain  # says nothing that the reader does, so shows how well words fit by chance


class _Step(NamedTuple):
    """For each gap of one stretch's window, how the best path got there."""

    first_gap: int
    starts: Ints  # the gap where the stretch began; the gap itself if it matched nothing
    sources: Ints  # the gap where the stretch before it ended
    lead_nats: Floats


def _steps(trail: Trail, stretches: Iterable[Floats], trust: float) -> Iterator[tuple[_Step, int]]:
    """Each with the gap that is then the best."""
    links, decoy = trail.chain.gaps, trail.decoy
    totals, best, n_lost = np.full(len(links), IMPOSSIBLE), 0, 0
    totals[0], window = 0, slice(0, 1)
    for scores in stretches:
        is_lost = n_lost and n_lost % _LOST_STRETCHES == 0
        reach = (-_LOST_LINKS, _LOST_LINKS) if is_lost else (-_BEHIND_LINKS, _AHEAD_LINKS)
        first, end = np.searchsorted(links, links[best] + reach).tolist()
        gaps, before, cuts = np.arange(first, end), totals[first:end], trail.cut_nats[first:end]
        jumps = -_JUMP_NATS - 2 * cuts
        entries, sources = np.maximum(before, jumps), np.where(before >= jumps, gaps, best)
        chance = decoy.search(scores, np.zeros(len(decoy.gaps)))[0].max()
        exits, starts = trail.chain.between(first, end - 1).search(scores, entries)
        read, strayed = exits - chance - cuts + trust * len(scores), before - _STRAY_NATS
        is_read = read > strayed
        step = _Step(
            first,
            np.where(is_read, first + starts, gaps).astype(np.int32),
            np.where(is_read, sources[starts], gaps).astype(np.int32),
            (exits - entries[starts] - chance).astype(np.float32),
        )
        after = np.maximum(read, strayed)
        totals[window], window = IMPOSSIBLE, slice(first, end)
        totals[window], best = after - after.max(), first + int(after.argmax())
        n_lost = 0 if is_read[best - first] else n_lost + 1
        yield step, best


def find_route(trail: Trail, stretches: Iterable[Floats], trust: float) -> list[Passage | None]:
    """`stretches` gives the acoustic scores of each, as [frame, state].

    `trust` is in nats a frame: by how much the text may fit worse than the decoy, and yet be taken.
    """
    steps = list(_steps(trail, stretches, trust))
    route: list[Passage | None] = []
    gap = steps[-1][1]
    for step, _ in reversed(steps):
        at = gap - step.first_gap
        start = int(step.starts[at])
        route.append(Passage(start, gap, float(step.lead_nats[at])) if start < gap else None)
        gap = int(step.sources[at])
    return route[::-1]
