"""Three ways to put units in order of worth. A lower priority is kept sooner."""

import itertools
import random
from collections.abc import Iterator

import numpy as np

from sayso.builder.arrays import Bools, Floats
from sayso.builder.preselect.limits import ranks_within, usage_before
from sayso.builder.preselect.trim.texts import Texts
from sayso.builder.preselect.usage import count_usage
from sayso.formats.errors import SaysoError
from sayso.formats.voice import VoiceData

_DEFAULT_SENTENCES = 60_000
_ROUND_SENTENCES = 12_000
_MEMORY = 0.6  # of earlier rounds' losses: steadier, but slower to see a unit's rivals go
# A text with few words is of a narrow domain. Ordinary text is mixed in at this weight, so that
# the voice can still say anything.
_BROAD_VOCABULARY, _BROAD_WEIGHT = 3000, 0.3


def _check_spoken(counts: np.ndarray) -> None:
    if not counts.any():
        raise SaysoError("The usage text has no words that can be spoken.")


class Ranking:
    """An order that is settled once, on the voice as it first is."""

    is_recounted = False

    def __init__(self, priority: Floats) -> None:
        self._priority = priority

    def priority(self, voice: VoiceData, costs: Floats) -> Floats:
        return self._priority

    def keep(self, kept: Bools) -> None:
        self._priority = self._priority[kept]


class LossRanking(Ranking):
    """By what losing a unit would cost for each byte, counted afresh as the voice shrinks.

    A much used unit with a twin is worth little, and a seldom used one with none is worth much.
    """

    is_recounted = True

    def __init__(self, voice: VoiceData, texts: Texts, ordinary: Iterator[str]) -> None:
        sentences, self._lexicon = texts.usage, texts.lexicon
        super().__init__(np.zeros(voice.n_units))
        own = list(sentences or itertools.islice(ordinary, _DEFAULT_SENTENCES))
        random.Random(0).shuffle(own)
        self._texts = [(1.0, len(own), itertools.cycle(own))]
        if (
            sentences
            and len({word for line in own for word in line.lower().split()}) < _BROAD_VOCABULARY
        ):
            broad = itertools.islice(ordinary, _DEFAULT_SENTENCES)
            self._texts.append((_BROAD_WEIGHT, _DEFAULT_SENTENCES, itertools.cycle(broad)))

    def priority(self, voice: VoiceData, costs: Floats) -> Floats:
        self._priority *= _MEMORY
        step = f"Weighing {voice.n_units:,} units"
        for weight, n_sentences, text in self._texts:
            # A small voice is covered by fewer sentences.
            sample = list(
                itertools.islice(text, min(n_sentences, _ROUND_SENTENCES, voice.n_units // 2))
            )
            losses = count_usage(
                voice, sample, losses=True, lexicon=self._lexicon, step=step
            ).losses
            _check_spoken(losses)
            self._priority -= weight * losses / losses.sum()
        return self._priority / costs


def make_ranking(voice: VoiceData, method: str, texts: Texts, ordinary: Iterator[str]) -> Ranking:
    """`ordinary` is endless text in the voice's language."""
    if method == "loss":
        return LossRanking(voice, texts, ordinary)
    if method == "first":
        return Ranking(ranks_within(voice.leaves, np.arange(voice.n_units)).astype(float))
    sentences = texts.usage or list(itertools.islice(ordinary, _DEFAULT_SENTENCES))
    counts = count_usage(voice, sentences, lexicon=texts.lexicon).counts
    _check_spoken(counts)
    return Ranking(usage_before(voice.leaves, counts))
