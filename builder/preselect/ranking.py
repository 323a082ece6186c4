"""Three ways to put units in order of worth. A lower priority is kept sooner."""

import itertools
import math
import random
from collections.abc import Iterator

import numpy as np

from sayso.builder.arrays import Bools, Floats
from sayso.builder.preselect.limits import ranks_within, usage_before
from sayso.builder.preselect.losses import Losses
from sayso.builder.preselect.trim.texts import Texts
from sayso.builder.preselect.usage import count_losses, count_usage
from sayso.formats.errors import SaysoError
from sayso.formats.voice import VoiceData

_DEFAULT_SENTENCES = 60_000
_ROUND_SENTENCES = 12_000
_SENTENCES_PER_UNIT = 0.3  # a small voice is covered by fewer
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

    def count(self, voice: VoiceData) -> None:
        """Looks at the voice as it now is."""

    def priority(self, costs: Floats, amount: float) -> Floats:
        """For a cut that leaves units which cost `amount`."""
        return self._priority

    def keep(self, kept: Bools) -> None:
        self._priority = self._priority[kept]


class LossRanking(Ranking):
    """By what losing a unit would cost for each byte, counted afresh as the voice shrinks.

    A much used unit with a twin is worth little, and a seldom used one with none is worth much.
    """

    is_recounted = True

    def __init__(self, texts: Texts, ordinary: Iterator[str]) -> None:
        self._lexicon = texts.lexicon
        self._counts: list[Losses] = []
        own = list(texts.usage)
        random.Random(0).shuffle(own)
        # Each is a weight, the most sentences that a count can use, and where they come from.
        self._texts: list[tuple[float, int, Iterator[str]]] = (
            [(1.0, len(own), itertools.cycle(own))] if own else []
        )
        if len({word for line in own for word in line.lower().split()}) < _BROAD_VOCABULARY:
            self._texts.append((_BROAD_WEIGHT, _ROUND_SENTENCES, ordinary))

    def count(self, voice: VoiceData) -> None:
        self._counts = [losses.scaled(_MEMORY) for losses in self._counts]
        n_enough = min(_ROUND_SENTENCES, math.ceil(voice.n_units * _SENTENCES_PER_UNIT))
        for weight, n_sentences, text in self._texts:
            sample = list(itertools.islice(text, min(n_sentences, n_enough)))
            losses = count_losses(voice, sample, self._lexicon)
            _check_spoken(losses.uses)
            self._counts.append(losses.scaled(weight / losses.regrets.sum()))

    def priority(self, costs: Floats, amount: float) -> Floats:
        return Losses.sum(self._counts).order(costs, amount)

    def keep(self, kept: Bools) -> None:
        self._counts = [Losses.sum(self._counts).among(kept)]


def make_ranking(voice: VoiceData, method: str, texts: Texts, ordinary: Iterator[str]) -> Ranking:
    """`ordinary` is endless text in the voice's language."""
    if method == "loss":
        return LossRanking(texts, ordinary)
    if method == "first":
        return Ranking(ranks_within(voice.leaves, np.arange(voice.n_units)).astype(float))
    sentences = texts.usage or list(itertools.islice(ordinary, _DEFAULT_SENTENCES))
    counts = count_usage(voice, sentences, texts.lexicon).counts
    _check_spoken(counts)
    return Ranking(usage_before(voice.leaves, counts))
