"""Impact, after Kominek and Black (2004): the share of sentences that a change alters."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats
from sayso.builder.preselect.limits import merge_leaves, ranks_within
from sayso.formats.voice import VoiceData
from sayso.tools.impact.choices import ChosenUnits, choose_units, match_units


@dataclass(frozen=True)
class Impact:
    units_removed: int
    estimate: float  # the share of sentences that used a removed unit, which needs no second pass
    exact: float  # the share spoken with any other units; never less than the estimate


def duration_scores(voice: VoiceData) -> Floats:
    """How many deviations each unit's phone is from its expected length, either way."""
    return np.asarray(np.abs(voice.sources["duration_tenths"]) / 10)


def prune(voice: VoiceData, threshold: float) -> VoiceData:
    """Without the units that score over `threshold`, but for the last of any half-phone."""
    scores = duration_scores(voice)
    kept = (scores <= threshold) | (ranks_within(voice.unit_types, scores) == 0)
    return merge_leaves(voice, kept, 1).subset(kept)


def measure_impact(
    base: VoiceData, before: ChosenUnits, other: VoiceData, sentences: Sequence[str]
) -> Impact:
    """`before` is how `base` speaks the sentences."""
    ours, theirs = match_units(base, other)
    removed = ~np.isin(ours, theirs)
    pairs = zip(before.by_sentence(), choose_units(other, sentences).by_sentence(), strict=True)
    differs = [not np.array_equal(ours[old], theirs[new]) for old, new in pairs]
    return Impact(
        units_removed=int(removed.sum()),
        estimate=float(np.mean(before.count(removed) > 0)),
        exact=float(np.mean(differs)),
    )
