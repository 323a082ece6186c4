"""Speaks a text with a voice, search only, and tallies what became of each unit."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from sayso.builder import workers
from sayso.builder.arrays import Ints
from sayso.builder.preselect.losses import Losses
from sayso.formats._layout import lib
from sayso.formats.voice import VoiceData, to_silent_bytes
from sayso.runtime._engine import COST_ONE, SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

T = TypeVar("T")

_JOB_SENTENCES = 1000
_MAX_REGRET = 60 * COST_ONE  # so that one odd sentence cannot decide a unit's fate
_RARITY_POWER = 0.35  # 0 serves the usage text alone; 1 would hold every context equally dear
_WEAK_WORD_WEIGHT = 0.5  # a poor "of" is forgiven more readily than a poor noun


@dataclass(frozen=True)
class Usage:
    counts: Ints  # how often each unit was chosen
    mean_cost: float  # of a sentence's best path


def _choose(path: Path, sentences: Sequence[str], lexicon: str, regrets: bool) -> NDArray[Any]:
    own = Lexicon(lexicon, Language(path)) if lexicon else None
    return SynthHandle(VoiceHandle(path), None, own).choose("\n\n".join(sentences), regrets=regrets)


def _tally(lexicon: str, path: Path, sentences: Sequence[str]) -> tuple[Ints, Ints, int]:
    choices = _choose(path, sentences, lexicon, False)
    cost = choices["target_cost"].sum(dtype=np.int64) + choices["join_cost"].sum(dtype=np.int64)
    return *np.unique(choices["unit"], return_counts=True), int(cost)


def _weigh(lexicon: str, path: Path, sentences: Sequence[str]) -> Losses:
    choices = _choose(path, sentences, lexicon, True)
    near = np.where(choices["half"], choices["next"], choices["previous"])
    diphone = (choices["phone"].astype(int) * 2 + choices["half"]) * 128 + near
    context = 2 * diphone + (choices["flags"] & lib.SAYSO_FLAG_STRESSED > 0)
    weights = np.bincount(context)[context] ** -_RARITY_POWER
    weights *= np.where(choices["flags"] & lib.SAYSO_FLAG_WEAK_WORD, _WEAK_WORD_WEIGHT, 1)
    regrets = np.minimum(choices["regret"], _MAX_REGRET) + 1
    return Losses.of(choices["unit"], choices["rival"], weights, weights * regrets)


def _each_part(
    step: str, job: Callable[[Path, Sequence[str]], T], voice: VoiceData, sentences: Sequence[str]
) -> Iterator[T]:
    parts = [sentences[i : i + _JOB_SENTENCES] for i in range(0, len(sentences), _JOB_SENTENCES)]
    return workers.each_with_file(step, job, to_silent_bytes(voice), parts)


def count_usage(voice: VoiceData, sentences: Sequence[str], lexicon: str = "") -> Usage:
    """`lexicon` is the source of the user's."""
    all_counts, total_cost = np.zeros(voice.n_units, int), 0
    job = functools.partial(_tally, lexicon)
    for units, counts, cost in _each_part("Counting usage", job, voice, sentences):
        all_counts[units] += counts
        total_cost += cost
    return Usage(all_counts, total_cost / COST_ONE / len(sentences))


def count_losses(voice: VoiceData, sentences: Sequence[str], lexicon: str = "") -> Losses:
    """With rare contexts weighted up."""
    step, job = f"Weighing {voice.n_units:,} units", functools.partial(_weigh, lexicon)
    return Losses.sum(_each_part(step, job, voice, sentences))
