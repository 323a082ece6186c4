"""Letter-to-sound in whole numbers, computed to the last bit as the runtime does.

The lexicon stores only how each word departs from this model, so the two must agree exactly.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from sayso.builder.arrays import Floats, Ints
from sayso.builder.language.align import AlignedWords
from sayso.builder.language.examples import (
    Examples,
    LetterChoices,
    find_choices,
    make_examples,
    worth_training,
)
from sayso.builder.language.network import Network, train
from sayso.runtime._native import lib

_ONE = 1 << lib.SAYSO_LTS_SHIFT  # as a multiplier
_TOP_ACTIVATION = lib.SAYSO_LTS_TOP_ACTIVATION  # keeps sums under 2**24, where float32 is exact
_CLIP_PERCENTILE = 99.98  # clipping the very largest values leaves finer steps for the rest
_BLOCK = 512  # examples at once, so that they stay in the cache
_RANGE_SAMPLE = 8192  # examples that set the range of each layer
# If the wrong choices' odds sum to less over a word, each is over a bit worse than the right one,
# and all of the word's right choices cost less than that. So the runtime's search must find them.
_SURE_ODDS = 0.5


class RankedSounds(NamedTuple):
    """How the model does on the words that it can say at all."""

    ranks: dict[str, bytes]  # how many choices score above each letter's right one, last first
    sure: set[str]


@dataclass(frozen=True)
class LetterToSound:
    """Whole numbers, held as floats for fast products."""

    choices: LetterChoices
    embedding: Floats
    weights: list[Floats]
    biases: list[Floats]  # the last is by letter and chunk
    multipliers: list[int]  # after each layer; the last turns scores into costs

    def rank(self, words: list[str], examples: Examples) -> RankedSounds:
        ranks, odds = np.zeros(len(examples.chunks), np.uint8), np.zeros(len(examples.chunks))
        letters = examples.letters.copy()
        with threadpool_limits(1):
            for letter in np.flatnonzero(self.choices.allowed.sum(axis=1) > 1).tolist():
                rows = np.flatnonzero(letters == letter)
                for start in range(0, len(rows), _BLOCK):
                    block = rows[start : start + _BLOCK]
                    ranks[block], odds[block] = self._rank_letter(letter, examples.take(block))
        lengths = np.fromiter(map(len, words), int, len(words))
        ends, data = np.cumsum(lengths), ranks.tobytes()
        is_sure = np.bincount(np.repeat(np.arange(len(words)), lengths), odds) < _SURE_ODDS
        return RankedSounds(
            {
                w: data[end - len(w) : end][::-1]
                for w, end in zip(words, ends.tolist(), strict=True)
            },
            {word for word, sure in zip(words, is_sure, strict=True) if sure},
        )

    def _rank_letter(self, letter: int, examples: Examples) -> tuple[Ints, Floats]:
        """The right choice's rank, and the odds against it."""
        values = self.embedding.take(examples.inputs, axis=0).reshape(len(examples.chunks), -1)
        for layer in (0, 1):
            sums = np.add(values @ self.weights[layer], self.biases[layer], dtype=np.float64)
            sums *= self.multipliers[layer] / _ONE  # exact wherever it is not then clipped
            values = sums.clip(0, _TOP_ACTIVATION, out=sums).astype(np.uint8).astype(np.float32)
        options = np.flatnonzero(self.choices.allowed[letter])
        scores = values @ self.weights[2][:, options] + self.biases[2][letter, options]
        right = examples.chunks[:, None]
        lead = scores - np.take_along_axis(scores, np.searchsorted(options, right), axis=1)
        ranks = ((lead > 0) | ((lead == 0) & (options < right))).sum(axis=1)
        bits = lead * (self.multipliers[2] / _ONE / lib.SAYSO_LTS_BIT)
        return ranks, np.exp2(bits.clip(-30, 1)).sum(axis=1) - 1

    def pack(self) -> bytes:
        choices = self.choices
        letters, chunks = np.nonzero(choices.allowed)
        header = [choices.n_phones, len(choices.chunks), len(chunks), *self.multipliers]
        first = np.cumsum([0, *choices.allowed.sum(axis=1)])
        words = [header, first, *self.biases[:2], self.biases[2][letters, chunks]]
        weights = [self.embedding, *(layer.T for layer in self.weights)]
        return b"".join(
            [np.array(part, "<i4").tobytes() for part in words]
            + [np.array(part, "<u2").tobytes() for part in (chunks, choices.chunks)]
            + [part.astype(np.int8).tobytes() for part in weights]
        )


def learn(
    aligned: AlignedWords,
    alphabet: str,
    n_phones: int,
    epochs: int | None,
    progress: Callable[[float], None],
) -> tuple[LetterToSound, list[str], Examples]:
    """The model, with the words that it can say and their examples."""
    choices = find_choices(aligned, alphabet, n_phones)
    words, examples = make_examples(aligned, choices)
    with threadpool_limits(1):  # products this small gain nothing from threads, and bytes repeat
        network = train(examples.take(worth_training(examples, choices)), choices, epochs, progress)
        return _quantise(network, choices, examples), words, examples


def _quantise(network: Network, choices: LetterChoices, examples: Examples) -> LetterToSound:
    def scale(values: Floats, top: int) -> float:
        return top / max(float(np.percentile(np.abs(values), _CLIP_PERCENTILE)), 1e-3)

    def rounded(values: Floats, factor: float, top: int = 127) -> Floats:
        return np.clip(np.round(values * factor), -top, top).astype(np.float32)

    sample = examples.inputs[:: 1 + len(examples.inputs) // _RANGE_SAMPLE]
    hidden = network.layers(sample if len(sample) else np.zeros((1, sample.shape[1]), int))[1:-1]
    inputs = [127 / float(np.abs(network.embedding).max())]
    inputs += [scale(layer, _TOP_ACTIVATION) for layer in hidden]
    outputs = [*inputs[1:], lib.SAYSO_LTS_BIT / math.log(2)]
    layers = network.perceptron
    biases = [*layers.biases[:2], layers.biases[2] + network.letter_bias]
    factors = [scale(weights, 127) for weights in layers.weights]
    sum_scales = np.multiply(factors, inputs)
    return LetterToSound(
        choices,
        rounded(network.embedding, inputs[0]),
        [rounded(*pair) for pair in zip(layers.weights, factors, strict=True)],
        [rounded(bias, factor, 1 << 22) for bias, factor in zip(biases, sum_scales, strict=True)],
        np.round(outputs / sum_scales * _ONE).astype(int).tolist(),
    )
