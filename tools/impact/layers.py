"""The sentences that pruning affects most, in the layers of Kominek and Black (2004)."""

import itertools
from collections.abc import Sequence

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.formats.voice import VoiceData
from sayso.tools.impact.change import duration_scores
from sayso.tools.impact.choices import ChosenUnits, choose_units, match_units

THRESHOLDS = range(10, 1, -1)
_BEST_PHONES, _SPREAD_PHONES = 24, 8  # the paper's; without them, the shortest sentences would win


def sentence_scores(n_bad: Floats | Ints, n_phones: Floats | Ints) -> Floats:
    """The paper's S(u), with the Gaussian's peak at 1."""
    weight = np.exp(-0.5 * ((n_phones - _BEST_PHONES) / _SPREAD_PHONES) ** 2)
    return np.asarray(n_bad / np.maximum(n_phones, 1) * weight)


def rank_layers(choices: ChosenUnits, scores: Floats, is_speech: Bools) -> dict[int, list[int]]:
    """For each threshold, the sentences that it is the first to affect, highest S(u) first."""
    n_phones = choices.count(is_speech) / 2
    layers, is_taken = {}, np.zeros(len(n_phones), bool)
    for threshold in THRESHOLDS:
        n_bad = choices.count(scores > threshold) / 2
        order = np.argsort(-sentence_scores(n_bad, n_phones), kind="stable")
        layers[threshold] = order[((n_bad > 0) & ~is_taken)[order]].tolist()
        is_taken |= n_bad > 0
    return layers


def most_affected(
    base: VoiceData, others: Sequence[VoiceData], sentences: Sequence[str], n_sentences: int
) -> list[tuple[str, int]]:
    """Up to `n_sentences`, each with its layer's threshold, taken from the layers in turn.

    With `others`, an outlier counts only if one of them lacks it.
    """
    scores = duration_scores(base)
    if others:
        scores[np.all([np.isin(*match_units(base, other)) for other in others], axis=0)] = 0
    layers = rank_layers(choose_units(base, sentences), scores, base.unit_types > 1)
    in_turn = [
        (sentences[index], threshold)
        for row in itertools.zip_longest(*layers.values())
        for threshold, index in zip(layers, row, strict=True)
        if index is not None
    ]
    return sorted(in_turn[:n_sentences], key=lambda chosen: -chosen[1])
