"""Shares a word's phones among its letters, none to two each, by expectation maximisation."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.formats.dictionary import Sounds

_ROUNDS = 5
_SAMPLE_WORDS = 10_000  # more would hardly change what each letter is thought to say
_PAIR_PRIOR = 0.01  # two phones from one letter start out unlikely, or they would explain anything
_FLOOR = 1e-9


@dataclass(frozen=True)
class AlignedWords:
    """A row for each letter of `words`, in order."""

    words: list[str]
    letters: Ints  # numbered from 1 in the alphabet
    sounds: Ints  # [letter, 2]: 4 * phone + stress, or 0 for none

    @property
    def lengths(self) -> Ints:
        return np.fromiter(map(len, self.words), int, len(self.words))


@dataclass(frozen=True)
class _Group:
    """Words with the same numbers of letters and of phones."""

    words: list[str]
    letters: Ints
    sounds: Ints

    def events(self, n_phones: int, step: int = 1) -> list[Ints]:
        """`[k][word, letter, j]` numbers the event of that letter giving k phones from j on."""
        letters, phones = self.letters[::step], self.sounds[::step] // 4
        silent = letters[:, :, None] * n_phones**2
        single = silent + phones[:, None, :] * n_phones
        double = single[:, :, :-1] + phones[:, None, 1:]
        return [np.broadcast_to(silent, (*letters.shape, phones.shape[1] + 1)), single, double]


def align(words: Mapping[str, Sounds], alphabet: str, n_phones: int) -> AlignedWords:
    """Leaves out words with over two phones a letter, or with letters outside `alphabet`."""
    groups = _group(words, alphabet)
    if not groups:
        return AlignedWords([], np.zeros(0, int), np.zeros((0, 2), int))
    sample = [group.events(n_phones, 1 + len(words) // _SAMPLE_WORDS) for group in groups]
    odds = np.ones((len(alphabet) + 1, n_phones, n_phones))
    odds[:, 1:, 1:] = _PAIR_PRIOR
    for _ in range(_ROUNDS):
        counts = np.full(odds.size, _FLOOR)
        for events in sample:
            _count(events, odds.ravel(), counts)
        odds = counts.reshape(odds.shape)
        odds /= odds.sum(axis=(1, 2), keepdims=True)
    # Whole numbers tie exactly, so that a doubled letter always sounds on the same side.
    scores = np.round(np.log(odds.ravel()) * 1000).astype(np.float32)
    sounds = [_share_out(group, _best_cuts(group.events(n_phones), scores)) for group in groups]
    return AlignedWords(
        [word for group in groups for word in group.words],
        np.concatenate([group.letters.ravel() for group in groups]),
        np.concatenate(sounds),
    )


def _group(words: Mapping[str, Sounds], alphabet: str) -> list[_Group]:
    known, shapes = set(alphabet), defaultdict(list)
    for word, sounds in words.items():
        if len(sounds) <= 2 * len(word) and known.issuperset(word):
            shapes[len(word), len(sounds)].append(word)
    numbers = {ord(letter): number for number, letter in enumerate(alphabet, 1)}
    groups = []
    for members in shapes.values():
        letters = np.frombuffer("".join(members).translate(numbers).encode("utf-32-le"), "<i4")
        codes = [4 * phone + stress for word in members for phone, stress in words[word]]
        shape = (len(members), -1)
        groups.append(
            _Group(members, letters.reshape(shape), np.array(codes, np.int32).reshape(shape))
        )
    return groups


def _count(events: list[Ints], odds: Floats, counts: Floats) -> None:
    n_words, n_letters, width = events[0].shape
    steps = [odds[numbers] for numbers in events]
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
        np.add.at(counts, events[k].ravel(), share.ravel())


def _best_cuts(events: list[Ints], scores: Floats) -> Ints:
    n_words, n_letters, width = events[0].shape
    best: Floats = np.full((n_words, width), -np.inf, np.float32)
    best[:, 0] = 0
    taken = np.zeros((n_letters, n_words, width), np.int8)
    for i in range(n_letters):
        before, best = best, best + scores[events[0][:, i, :1]]
        for k in (1, 2):
            option = before[:, : width - k] + scores[events[k][:, i]]
            np.copyto(taken[i, :, k:], k, where=option > best[:, k:])
            np.maximum(best[:, k:], option, out=best[:, k:])
    cuts = np.full((n_words, n_letters + 1), width - 1)
    for i in reversed(range(n_letters)):
        cuts[:, i] = cuts[:, i + 1] - taken[i, np.arange(n_words), cuts[:, i + 1]]
    return cuts


def _share_out(group: _Group, cuts: Ints) -> Ints:
    padded = np.pad(group.sounds, ((0, 0), (0, 2)))
    halves = [
        np.take_along_axis(padded, cuts[:, :-1] + k, axis=1) * (np.diff(cuts) > k) for k in (0, 1)
    ]
    return np.stack(halves, axis=2).reshape(-1, 2)
