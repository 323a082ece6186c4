"""The letter-to-sound network in whole numbers, computed to the last bit as text/guess.c does.

The lexicon stores only how each word departs from this model, so the two must agree exactly.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayso.builder.language.examples import Examples, Inventory
from sayso.builder.language.network import Floats, Network

_SHIFT = 24  # multipliers are in units of 2**-24
_TOP_ACTIVATION = 255  # keeps every sum under 2**24, where float32 is still exact
_CLIP_PERCENTILE = 99.98  # clipping the very largest values leaves finer steps for the rest
_COST_PER_BIT = 256
_BLOCK = 8192


@dataclass(frozen=True)
class Guesser:
    inventory: Inventory
    whole: Network  # whole numbers, held as floats for fast products
    multipliers: tuple[int, int, int]  # after each layer; the last turns scores into costs

    def ranks(self, examples: Examples) -> NDArray[np.int64]:
        """For each letter, how many choices score above the right one."""
        net, order = self.whole, np.arange(len(self.inventory.chunks))
        bias = np.where(self.inventory.allowed, net.bias_3, -np.inf)
        ranks = np.zeros(len(examples.chunks), np.int64)
        for start in range(0, len(ranks), _BLOCK):
            block = slice(start, start + _BLOCK)
            slots, right = examples.slots[block], examples.chunks[block, None]
            values = net.embedding.take(slots, axis=0).reshape(len(slots), -1)
            values = _activate(values @ net.weights_1, net.bias_1, self.multipliers[0])
            values = _activate(values @ net.weights_2, net.bias_2, self.multipliers[1])
            scores = values @ net.weights_3 + bias[examples.letters[block]]
            own = np.take_along_axis(scores, right, axis=1)
            ranks[block] = ((scores > own) | ((scores == own) & (order < right))).sum(axis=1)
        return ranks

    def pack(self) -> bytes:
        net, inventory = self.whole, self.inventory
        letters, chunks = np.nonzero(inventory.allowed)
        header = [inventory.n_phones, len(inventory.chunks), len(chunks), *self.multipliers]
        first = np.cumsum([0, *map(len, inventory.choices)])
        sounds = [
            [4 * phone + stress for phone, stress in chunk] + [0] * (2 - len(chunk))
            for chunk in inventory.chunks
        ]
        words = [header, first, net.bias_1, net.bias_2, net.bias_3[letters, chunks]]
        weights = [net.embedding, net.weights_1.T, net.weights_2.T, net.weights_3.T]
        return b"".join(
            [np.array(part, "<i4").tobytes() for part in words]
            + [np.array(part, "<u2").tobytes() for part in (chunks, sounds)]
            + [part.astype(np.int8).tobytes() for part in weights]
        )


def _activate(sums: Floats, bias: Floats, multiplier: int) -> Floats:
    scaled = ((sums + bias).astype(np.int64) * multiplier) >> _SHIFT
    return np.asarray(np.clip(scaled, 0, _TOP_ACTIVATION), np.float32)


def quantise(network: Network, inventory: Inventory, examples: Examples) -> Guesser:
    def scale(values: Floats, top: int) -> float:
        return top / max(float(np.percentile(np.abs(values), _CLIP_PERCENTILE)), 1e-3)

    def rounded(values: Floats, factor: float, top: int = 127) -> Floats:
        return np.clip(np.round(values * factor), -top, top).astype(np.float32)

    _, first, second = network.layers(examples.slots[:: 1 + len(examples.slots) // _BLOCK])
    inputs = [
        127 / float(np.abs(network.embedding).max()),
        scale(first, _TOP_ACTIVATION),
        scale(second, _TOP_ACTIVATION),
    ]
    outputs = [*inputs[1:], _COST_PER_BIT / math.log(2)]
    parts, multipliers = [rounded(network.embedding, inputs[0])], []
    for layer in range(3):
        weights, bias = network[1 + 2 * layer], network[2 + 2 * layer]
        factor = scale(weights, 127)
        parts += [rounded(weights, factor), rounded(bias, factor * inputs[layer], 1 << 22)]
        multipliers.append(round(outputs[layer] / (factor * inputs[layer]) * (1 << _SHIFT)))
    return Guesser(inventory, Network(*parts), (multipliers[0], multipliers[1], multipliers[2]))
