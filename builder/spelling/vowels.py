"""Finds which letters are vowels, and which vowel of a word is stressed, from how they sound."""

from dataclasses import replace

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.builder.spelling.letters import Letters
from sayso.formats.spelling import SpellingRules, Stress

_FEWEST_USES = 20
# How often a letter is a syllable's peak: voiced, and louder than both its neighbours. Between
# these the guess from the text stands, since a close vowel may be quieter than a nasal beside it.
_VOWEL_SHARE, _CONSONANT_SHARE = 0.6, 0.06
_FEWEST_WORDS = 100
_CLEAR_LEAD = 0.1  # in deviations, by which another place must be more prominent than the guess
_PLACES: dict[Stress, int] = {
    "first": 0, "second": 1, "last": -1, "penultimate": -2, "antepenultimate": -3
}  # fmt: skip


def learn_vowels(letters: Letters, phone_set: PhoneSet, rules: SpellingRules) -> SpellingRules:
    said = np.flatnonzero(letters.is_said)
    energy = letters.sound[said, 1, 0]
    is_peak = (
        letters.is_voiced[said] & (energy > np.roll(energy, 1)) & (energy > np.roll(energy, -1))
    )
    vowels = set(rules.vowels)
    for number, phone in enumerate(phone_set):
        own = is_peak[letters.phones[said] == number]
        if len(own) >= _FEWEST_USES and own.mean() > _VOWEL_SHARE:
            vowels.add(phone.name)
        elif len(own) >= _FEWEST_USES and own.mean() < _CONSONANT_SHARE:
            vowels.discard(phone.name)
    return replace(rules, vowels=frozenset(vowels or rules.vowels))


def _z_within(values: Floats, groups: Ints) -> Floats:
    centred = values - (np.bincount(groups, values) / np.bincount(groups).clip(1))[groups]
    return np.asarray(centred / (centred.std() + 1e-9))


def learn_stress(letters: Letters, phone_set: PhoneSet, rules: SpellingRules) -> SpellingRules:
    """The place whose vowel is longest and loudest for its kind, in words of two or more."""
    is_vowel = np.array([phone.name in rules.vowels for phone in phone_set])
    rows = np.flatnonzero(is_vowel[letters.phones] & letters.is_said)
    if rules.stress not in _PLACES or not len(rows):
        return rules
    cues = np.log(letters.n_frames[rows]), letters.sound[rows, 1, 0]
    prominence = np.mean([_z_within(cue, letters.phones[rows]) for cue in cues], axis=0)
    words = np.split(prominence, np.flatnonzero(np.diff(letters.words[rows])) + 1)
    if len(long_words := [word for word in words if len(word) > 1]) < _FEWEST_WORDS:
        return rules
    means = {
        name: np.mean([word[max(at, -len(word))] for word in long_words])
        for name, at in _PLACES.items()
    }
    best = max(means, key=lambda name: float(means[name]))
    return replace(rules, stress=best) if means[best] > means[rules.stress] + _CLEAR_LEAD else rules
