"""Shares a word's phones among its letters, none to two each, by expectation maximisation."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayso.formats.dictionary import Sounds

LETTERS = "abcdefghijklmnopqrstuvwxyz'"  # numbered from 1; 0 lies beyond the word
_ROUNDS = 5
_PAIR_PRIOR = 0.01  # two phones from one letter start out unlikely, or they would explain anything
_FLOOR = 1e-9

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Alignment = tuple[Sounds, ...]  # the sounds of each letter


@dataclass(frozen=True)
class _Group:
    """Words of one shape. `events[k][word, letter, j]` is that letter giving k phones from j on."""

    members: list[int]
    events: list[Ints]


def align(entries: Sequence[tuple[str, Sounds]], n_phones: int) -> list[Alignment | None]:
    """The alignment of each entry, or None where it has over two phones a letter."""
    groups = _group(entries, n_phones)
    odds = np.ones((len(LETTERS) + 1, n_phones, n_phones))
    odds[:, 1:, 1:] = _PAIR_PRIOR
    for _ in range(_ROUNDS):
        counts = np.full(odds.size, _FLOOR)
        for group in groups:
            _count(group, odds.ravel(), counts)
        odds = counts.reshape(odds.shape)
        odds /= odds.sum(axis=(1, 2), keepdims=True)
    # Whole numbers tie exactly, so that a doubled letter always sounds on the same side.
    scores = np.round(np.log(odds.ravel()) * 1000)
    alignments: list[Alignment | None] = [None] * len(entries)
    for group in groups:
        for member, cuts in zip(group.members, _best_cuts(group, scores).tolist(), strict=True):
            sounds = entries[member][1]
            alignments[member] = tuple(sounds[cuts[i] : cuts[i + 1]] for i in range(len(cuts) - 1))
    return alignments


def _group(entries: Sequence[tuple[str, Sounds]], n_phones: int) -> list[_Group]:
    shapes = defaultdict(list)
    for index, (word, sounds) in enumerate(entries):
        if len(sounds) <= 2 * len(word):
            shapes[len(word), len(sounds)].append(index)
    groups = []
    for members in shapes.values():
        letters = np.array([[LETTERS.index(c) + 1 for c in entries[m][0]] for m in members])
        phones = np.array([[phone for phone, _ in entries[m][1]] for m in members])
        silent = letters[:, :, None] * n_phones**2
        single = silent + phones[:, None, :] * n_phones
        double = single[:, :, :-1] + phones[:, None, 1:]
        width = phones.shape[1] + 1
        groups.append(
            _Group(members, [np.broadcast_to(silent, (*letters.shape, width)), single, double])
        )
    return groups


def _count(group: _Group, odds: Floats, counts: Floats) -> None:
    n_words, n_letters, width = group.events[0].shape
    steps = [odds[events] for events in group.events]
    forward = np.zeros((n_words, n_letters + 1, width))
    backward = np.zeros_like(forward)
    forward[:, 0, 0] = backward[:, -1, -1] = 1
    for i in range(n_letters):
        j = n_letters - 1 - i
        for k, step in enumerate(steps):
            forward[:, i + 1, k:] += forward[:, i, : width - k] * step[:, i]
            backward[:, j, : width - k] += backward[:, j + 1, k:] * step[:, j]
    total = np.maximum(forward[:, -1:, -1:], np.finfo(float).tiny)
    for k, step in enumerate(steps):
        share = forward[:, :-1, : width - k] * step * backward[:, 1:, k:] / total
        counts += np.bincount(group.events[k].ravel(), share.ravel(), len(counts))


def _best_cuts(group: _Group, scores: Floats) -> Ints:
    n_words, n_letters, width = group.events[0].shape
    best = np.full((n_words, width), -np.inf)
    best[:, 0] = 0
    taken = []
    for i in range(n_letters):
        options = np.full((3, n_words, width), -np.inf)
        for k, events in enumerate(group.events):
            options[k, :, k:] = best[:, : width - k] + scores[events[:, i]]
        taken.append(options.argmax(axis=0))
        best = options.max(axis=0)
    cuts = np.full((n_words, n_letters + 1), width - 1)
    for i in reversed(range(n_letters)):
        cuts[:, i] = cuts[:, i + 1] - taken[i][np.arange(n_words), cuts[:, i + 1]]
    return cuts
