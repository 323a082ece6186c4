"""Speaks a text with a voice, search only, and tallies what became of each unit."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayso.builder import workers
from sayso.builder.arrays import Floats, Ints
from sayso.formats._layout import lib
from sayso.formats.voice import VoiceData, to_silent_bytes
from sayso.runtime._engine import COST_ONE, SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

_JOB_SENTENCES = 1000
_MAX_REGRET = 60 * COST_ONE  # so that one odd sentence cannot decide a unit's fate
_RARITY_POWER = 0.35  # 0 serves the usage text alone; 1 would hold every context equally dear
_WEAK_WORD_WEIGHT = 0.5  # a poor "of" is forgiven more readily than a poor noun


@dataclass(frozen=True)
class Usage:
    counts: Ints  # how often each unit was chosen
    losses: Floats  # what doing without it would have cost, with rare contexts weighted up
    mean_cost: float  # of a sentence's best path


def _tally(
    regrets: bool, lexicon: str, path: Path, sentences: Sequence[str]
) -> tuple[Ints, Ints, Floats, int]:
    synth = SynthHandle(
        VoiceHandle(path), None, Lexicon(lexicon, Language(path)) if lexicon else None
    )
    choices = synth.choose("\n\n".join(sentences), regrets=regrets)
    near = np.where(choices["half"], choices["next"], choices["previous"])
    diphone = (choices["phone"].astype(int) * 2 + choices["half"]) * 128 + near
    context = 2 * diphone + (choices["flags"] & lib.SAYSO_FLAG_STRESSED > 0)
    weights = np.bincount(context)[context] ** -_RARITY_POWER
    weights *= np.where(choices["flags"] & lib.SAYSO_FLAG_WEAK_WORD, _WEAK_WORD_WEIGHT, 1)
    units, index, counts = np.unique(choices["unit"], return_inverse=True, return_counts=True)
    losses = np.bincount(index, weights * (np.minimum(choices["regret"], _MAX_REGRET) + 1))
    cost = choices["target_cost"].sum(dtype=np.int64) + choices["join_cost"].sum(dtype=np.int64)
    return units, counts, losses.astype(float), int(cost)


def count_usage(
    voice: VoiceData,
    sentences: Sequence[str],
    *,
    losses: bool = False,
    lexicon: str = "",
    step: str = "Counting usage",
) -> Usage:
    jobs = [sentences[i : i + _JOB_SENTENCES] for i in range(0, len(sentences), _JOB_SENTENCES)]
    all_counts, all_losses, total_cost = np.zeros(voice.n_units, int), np.zeros(voice.n_units), 0
    job, silent = functools.partial(_tally, losses, lexicon), to_silent_bytes(voice)
    for units, counts, lost, cost in workers.each_with_file(step, job, silent, jobs):
        all_counts[units] += counts
        all_losses[units] += lost
        total_cost += cost
    return Usage(all_counts, all_losses, total_cost / COST_ONE / len(sentences))
