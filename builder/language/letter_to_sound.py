"""Letter-to-sound in whole numbers, computed to the last bit as the runtime does.

The lexicon stores only how each word departs from this model, so the two must agree exactly.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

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
from sayso.builder.language.network import FULL_WIDTHS, Network, Widths, train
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

    @property
    def widths(self) -> Widths:
        return Widths(self.embedding.shape[1], len(self.biases[0]), len(self.biases[1]))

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
        """Of version 1 if it has the full widths, and otherwise of version 2."""
        choices = self.choices
        letters, chunks = np.nonzero(choices.allowed)
        header = [choices.n_phones, len(choices.chunks), len(chunks), *self.multipliers]
        header += self.widths if self.widths != FULL_WIDTHS else []
        first = np.cumsum([0, *choices.allowed.sum(axis=1)])
        words = [header, first, *self.biases[:2], self.biases[2][letters, chunks]]
        weights = [self.embedding, *(layer.T for layer in self.weights)]
        return b"".join(
            [np.array(part, "<i4").tobytes() for part in words]
            + [np.array(part, "<u2").tobytes() for part in (chunks, choices.chunks)]
            + [part.astype(np.int8).tobytes() for part in weights]
        )

    @classmethod
    def unpack(cls, section: bytes, alphabet: str, version: int) -> Self:
        """`section` is one that the runtime has loaded, and so of the right size."""
        offset = 0

        def take(kind: str, *shape: int) -> Ints:
            nonlocal offset
            values = np.frombuffer(section, kind, math.prod(shape), offset)
            offset += values.nbytes
            return values.reshape(shape).astype(int)

        n_phones, n_chunks, n_choices, *multipliers = take("<i4", 6).tolist()
        embedding, *hidden = take("<i4", 3).tolist() if version > 1 else FULL_WIDTHS
        letters = np.repeat(np.arange(len(alphabet) + 1), np.diff(take("<i4", len(alphabet) + 2)))
        biases = [take("<i4", n).astype(np.float32) for n in (*hidden, n_choices)]
        chosen = letters, take("<u2", n_choices)
        allowed = np.zeros((len(alphabet) + 1, n_chunks), bool)
        by_choice = np.zeros(allowed.shape, np.float32)
        allowed[chosen], by_choice[chosen] = True, biases[2]
        choices = LetterChoices(alphabet, n_phones, take("<u2", n_chunks, 2), allowed)
        rows = take("i1", choices.n_rows, embedding).astype(np.float32)
        shapes = itertools.pairwise([lib.SAYSO_LTS_INPUTS * embedding, *hidden, n_chunks])
        weights = [take("i1", n_out, n_in).T.astype(np.float32) for n_in, n_out in shapes]
        return cls(choices, rows, weights, [*biases[:2], by_choice], multipliers)


def learn(
    aligned: AlignedWords,
    alphabet: str,
    n_phones: int,
    epochs: int | None,
    progress: Callable[[float], None] = lambda share: None,
    widths: Widths = FULL_WIDTHS,
    fewest_uses: int = 1,
) -> tuple[LetterToSound, list[str], Examples]:
    """The model, with the words that it can say and their examples."""
    choices = find_choices(aligned, alphabet, n_phones, fewest_uses)
    words, examples = make_examples(aligned, choices)
    with threadpool_limits(1):  # products this small gain nothing from threads, and bytes repeat
        telling = examples.take(worth_training(examples, choices))
        network = train(telling, choices, epochs, progress, widths)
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
