"""Greedy choice of the sentences that add the most coverage for each second of speech."""

import heapq
import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sayso.builder.script.sounds import TIERS, Sounds

# What each of TIERS is worth in all. Contexts decide most joins; diphones must not be missing.
_TIER_WORTH = (1.0, 1.0, 1.5, 0.5, 0.25)
# Below 1, a rare type is worth more than its share of the text. At 0, all are worth the same.
_FLATTENING = 0.5
# What a diphone's first recording earns on top, in multiples of the mean diphone's worth.
_NEW_DIPHONE_BONUS = 2.0


def worth_of_types(
    sounds: Sounds, general: Sequence[int], domain: Sequence[int] = (), domain_share: float = 0.0
) -> NDArray[np.float64]:
    """Weigh each type by its use in the sentences `general` and, for a share, in `domain`."""
    worth = np.zeros(len(sounds.tier))
    for rows, share in ((general, 1 - domain_share), (domain, domain_share)):
        use = sounds.totals(rows) ** _FLATTENING
        totals = np.maximum(np.bincount(sounds.tier, use, len(TIERS)), 1)
        worth += share * use * (np.array(_TIER_WORTH) / totals)[sounds.tier]
    return worth


def choose(
    sounds: Sounds,
    worth: NDArray[np.float64],
    candidates: Sequence[int],
    recorded: Sequence[int] = (),
    max_seconds: float = math.inf,
    gap_seconds: float = 0.0,
) -> Iterator[int]:
    """Yield rows of `candidates`, best first, until none fits in what is left of `max_seconds`.

    Each costs its own time and `gap_seconds`, though only its own counts toward the limit.
    A type that n sentences hold already earns 1 / (n + 1) of its worth. Earnings only ever fall,
    so a stale score is an upper bound, and only the top of the heap needs scoring again.
    """
    present = sounds.counts.sign()
    held = np.asarray(present[np.asarray(recorded, np.intp)].sum(axis=0), np.float64)
    diphone = sounds.tier == 0
    bonus = _NEW_DIPHONE_BONUS * _TIER_WORTH[0] / max(1, diphone.sum())
    earns = worth / (held + 1) + bonus * (diphone & (held == 0))

    types = np.split(present.indices, present.indptr[1:-1])
    seconds = sounds.seconds.tolist()
    heap = [(-math.inf, row) for row in sorted(candidates)]
    while heap:
        stale, row = heap[0]
        if seconds[row] > max_seconds:
            heapq.heappop(heap)
            continue
        score = -float(earns.take(types[row]).sum()) / (seconds[row] + gap_seconds)
        if score != stale:
            heapq.heapreplace(heap, (score, row))
            continue
        heapq.heappop(heap)
        yield row
        max_seconds -= seconds[row]
        new = types[row]
        held[new] += 1
        earns[new] = worth[new] / (held[new] + 1)


def coverage(sounds: Sounds, script: Sequence[int], text: Sequence[int]) -> dict[str, float]:
    """For each tier, the share of the tokens in `text` whose type is somewhere in `script`."""
    wanted = sounds.totals(text)
    met = np.bincount(sounds.tier, wanted * (sounds.totals(script) > 0), len(TIERS))
    totals = np.maximum(np.bincount(sounds.tier, wanted, len(TIERS)), 1)
    return dict(zip(TIERS, (met / totals).tolist(), strict=True))


def count_diphones(sounds: Sounds, rows: Sequence[int]) -> int:
    """How many different diphones the sentences `rows` hold."""
    return int(np.count_nonzero(sounds.totals(rows)[sounds.tier == 0]))
