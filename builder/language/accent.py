"""Carries English letter names, endings and homographs over to another accent."""

from collections.abc import Sequence
from dataclasses import replace

from sayso.builder.language.sources import HomographSense, Sources, english_phones, read_sources
from sayso.formats.dictionary import Dictionary, Sounds
from sayso.formats.phoneset import CONSONANT, PhoneDefinition
from sayso.runtime.language import Language

_GAP_COST = 3.0  # of a missing phone, in features
_STRESS_COST = 2.0


class _Carrier:
    def __init__(self, phones: Sequence[PhoneDefinition]) -> None:
        self._phones = phones
        self._distances = [[_distance(a, b) for b in phones] for a in english_phones()]

    def mapped(self, english: Sounds) -> Sounds:
        """PhoneDefinition by phone, to the nearest that the set has."""
        sounds = []
        for phone, stress in english:
            nearest = min(range(1, len(self._phones)), key=self._distances[phone].__getitem__)
            is_vowel = "vowel" in self._phones[nearest].features
            sounds.append((nearest, stress % CONSONANT if is_vowel else CONSONANT))
        return tuple(sounds)

    def nearest(self, english: Sounds, variants: Sequence[Sounds]) -> Sounds:
        return min(variants, key=lambda variant: self._edit_distance(english, variant))

    def _edit_distance(self, english: Sounds, other: Sounds) -> float:
        row = [_GAP_COST * n for n in range(len(other) + 1)]
        for phone, stress in english:
            previous, row = row, [row[0] + _GAP_COST]
            for at, (own, own_stress) in enumerate(other):
                change = self._distances[phone][own]
                change += _STRESS_COST * ((stress == 1) != (own_stress == 1))
                row.append(min(previous[at] + change, min(previous[at + 1], row[at]) + _GAP_COST))
        return row[-1]


def _distance(english: PhoneDefinition, other: PhoneDefinition) -> float:
    if ("vowel" in english.features) != ("vowel" in other.features):
        return 20.0
    features = len(english.features ^ other.features)
    if english.name == other.name.upper() or set(english.ipa) & set(other.ipa):
        return features / 100
    return 1.0 + features


def carry_over(dictionary: Dictionary, phones: Sequence[PhoneDefinition]) -> Sources:
    """The dictionary's own pronunciations are used wherever it has them."""
    bundled = Language().sections
    english = read_sources(bytes(bundled["lang.homographs"]), bytes(bundled["lang.breaks"]))
    carrier = _Carrier(phones)

    sounds = {}
    for key, value in english.sounds.items():
        listed = dictionary.get(f"{key}.", []) or dictionary.get(key, []) if len(key) == 1 else []
        stressed = [variant for variant in listed if any(stress == 1 for _, stress in variant)]
        # The article "a" is read as a word, so its entry need not name the letter.
        own = stressed if key == "a" else stressed or listed
        sounds[key] = carrier.nearest(value, own or [carrier.mapped(value)])

    homographs = {}
    for word in sorted(english.homographs.keys() & dictionary.keys()):
        readings = [
            HomographSense(reading.role, carrier.nearest(reading.sounds, dictionary[word]))
            for reading in english.homographs[word]
        ]
        if len({reading.sounds for reading in readings}) > 1:
            homographs[word] = readings
    return replace(english, sounds=sounds, homographs=homographs)
