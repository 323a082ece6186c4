"""The phones of a language whose letters are its phones, and how alike they are."""

import re
import unicodedata
from collections.abc import Iterable

from sayso.builder.language import ipa_chart, scripts
from sayso.formats import phoneset
from sayso.formats.dropped import UnplacedError
from sayso.formats.phoneset import PhoneDefinition
from sayso.formats.spelling import SpellingRules

_AS_VOWEL = {"j": "i", "w": "u", "v": "u"}
_AS_CONSONANT = {"i": "j", "u": "w", "o": "w"}


def is_vowel_sound(ipa: str) -> bool:
    return _is_on_chart(ipa) and ipa_chart.describe(ipa).is_vowel


def _is_on_chart(ipa: str) -> bool:
    return any(letter in ipa_chart.LETTERS for letter in ipa) and not re.search(r"[\s,;#/]", ipa)


def sound(rules: SpellingRules, phone: str) -> str:
    """The IPA that the rules give, or else that the name suggests, unless it is the wrong kind."""
    ipa = rules.ipa.get(phone) or scripts.sound_of(phone)
    is_vowel = phone in rules.vowels
    if is_vowel_sound(ipa) != is_vowel:
        ipa = (_AS_VOWEL if is_vowel else _AS_CONSONANT).get(ipa[:1], "")
    return ipa if _is_on_chart(ipa) else ""


def nearest(ipa: str, rules: SpellingRules, phones: Iterable[str]) -> str:
    """Which of `phones` sounds most like `ipa`."""
    wanted = ipa_chart.describe(ipa if _is_on_chart(ipa) else "t")

    def distance(phone: str) -> float:
        own = sound(rules, phone) or ("ə" if phone in rules.vowels else "t")
        return ipa_chart.distance(wanted, ipa_chart.describe(own))

    return min(phones, key=distance)


def phone_set(rules: SpellingRules) -> tuple[PhoneDefinition, ...]:
    names = rules.phones
    if len(names) >= phoneset.MAX_PHONES:
        raise UnplacedError(
            f"the spelling rules have {len(names)} sounds, and the limit is "
            f"{phoneset.MAX_PHONES - 1}. Give rare letters the sound of a commoner one."
        )
    if not rules.vowels & set(names):
        raise UnplacedError(
            'the spelling rules have no vowel. They need lines such as "a = a" under [letters], '
            'and "vowels = a e i" under [settings].'
        )
    return (phoneset.PAUSE, *(_define(rules, name) for name in names))


def _define(rules: SpellingRules, name: str) -> PhoneDefinition:
    ipa = sound(rules, name)
    features = {"vowel", "voiced"} if name in rules.vowels else {"consonant"}
    features |= ipa_chart.describe(ipa).features if ipa else set()
    # Letters with one mark have something in common: a tone, length or nasality.
    parts = unicodedata.normalize("NFD", name)
    features |= {f"mark-{ord(part):04x}" for part in parts if scripts.is_diacritic(part)}
    if len(set(parts)) < len(parts):
        features.add("long")
    return PhoneDefinition(name, frozenset(features), (ipa,) if ipa else ())
