"""How much of a voice a text uses: table 9 of Kominek and Black (2004), for half-phones."""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Ints
from sayso.formats import trees
from sayso.formats.voice import VoiceData
from sayso.tools.impact.choices import ChosenUnits


@dataclass(frozen=True)
class Coverage:
    used: int
    possible: int


def _n_pairs(firsts: Ints, seconds: Ints) -> int:
    return len(np.unique(firsts.astype(np.int64) << 32 | seconds))


def _n_possible_pairs(types: Ints) -> int:
    """Of items with these types. A first half leads to the second half of its own phone, and a
    second half to any first half, except that no pause follows a pause."""
    first, second = np.bincount(types).reshape(-1, 2).T
    return int(first @ second + first.sum() * second.sum() - first[0] * second[0])


def measure_coverage(voice: VoiceData, choices: ChosenUnits) -> dict[str, Coverage]:
    types, leaf_types = voice.unit_types, trees.leaf_types(voice.preorder)
    phones, leaves, n_phones = types // 2, voice.leaves, len(voice.types) // 2
    is_joined = np.diff(choices.sentences) == 0
    lefts, rights = choices.units[:-1][is_joined], choices.units[1:][is_joined]
    ends_phone = types[lefts] % 2 == 1
    diphones = phones[lefts[ends_phone]], phones[rights[ends_phone]]
    return {
        "phones": Coverage(len(np.unique(phones[choices.units])), n_phones),
        "leaves": Coverage(len(np.unique(leaves[choices.units])), len(leaf_types)),
        "units": Coverage(len(np.unique(choices.units)), voice.n_units),
        "phone_pairs": Coverage(_n_pairs(*diphones), n_phones**2 - 1),
        "leaf_pairs": Coverage(
            _n_pairs(leaves[lefts], leaves[rights]), _n_possible_pairs(leaf_types)
        ),
        "unit_pairs": Coverage(_n_pairs(lefts, rights), _n_possible_pairs(types)),
    }
