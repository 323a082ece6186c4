"""Rules that come with a script: how its characters part into consonants and vowels."""

import re
import unicodedata
from collections.abc import Mapping

from sayso.builder.language import scripts
from sayso.formats.spelling import EDGE, VOWEL, LetterRule

_ETHIOPIC_VOWELS = ("ä", "u", "i", "a", "e", "", "o", "w a")  # by order; the sixth is mostly mute
_ETHIOPIC_WEAK_VOWEL = "ɨ"
_SILENT = re.compile("VIRAMA|AL-LAKUNA|AVAGRAHA|ADDAK|CHOSEONG IEUNG")
_IOTATED = "яюёєї"
_IOTATED_E_LANGUAGES = ("ru", "be")
_MIN_SOFT_CONSONANTS = 20  # for one to be a phone of its own


def phones_of(letter: str) -> tuple[str, ...]:
    """The phones of one letter with its diacritics, composed. Most letters are their own."""
    name = scripts.name(letter[0])
    if _SILENT.search(name) or scripts.is_point(letter[0]):
        return ()
    if name.startswith("ETHIOPIC SYLLABLE"):
        return _ethiopic(letter[0])
    for pattern, replacement in (("VOWEL SIGN", "LETTER"), (" FINAL", "")):
        if pattern in name:
            try:
                return (unicodedata.lookup(name.replace(pattern, replacement)) + letter[1:],)
            except KeyError:
                break
    return ("ʔ",) if letter == "'" else (letter,)


def _ethiopic(syllable: str) -> tuple[str, ...]:
    """Syllables come in rows of eight, and the first of a row is named for its consonant."""
    order = ord(syllable) % 8
    row = scripts.name(chr(ord(syllable) - order)).split()
    consonant = row[-1].lower().removesuffix("a").removesuffix("o") if row else ""
    return (consonant or "ʔ", *_ETHIOPIC_VOWELS[order].split())


def inherent_vowel(script: str) -> str:
    """The letter for it, which is the first vowel of each of these alphabets."""
    if script not in scripts.ABUGIDAS:
        return ""
    return unicodedata.lookup(f"{script} LETTER {'AYANNA' if script == 'SINHALA' else 'A'}")


def rules_in_context(
    language: str, rules: Mapping[str, LetterRule], pairs: Mapping[str, int]
) -> list[LetterRule]:
    """What a letter's neighbours do to it. `pairs` counts two letters in a row."""
    found = []
    for letter, rule in rules.items():
        if scripts.script_of(letter[0]) == "ETHIOPIC" and len(rule.phones) == 1:
            found.append(LetterRule(letter, (*rule.phones, _ETHIOPIC_WEAK_VOWEL), after=(EDGE,)))
        if "й" in rules and (
            letter in _IOTATED or (letter == "е" and language in _IOTATED_E_LANGUAGES)
        ):
            found.append(LetterRule(letter, ("й", *rule.phones), (EDGE, VOWEL, "ь", "ъ", "'")))
        if pairs.get(f"{letter}ь", 0) >= _MIN_SOFT_CONSONANTS:
            found.append(LetterRule(f"{letter}ь", (f"{letter}ь",)))
    for first, second in ("ου", "ու"):
        if first in rules and second in rules:
            found.append(LetterRule(first + second, (first + second,)))
    return found


def sound_of_group(phone: str) -> str:
    """IPA for the phones that these rules name, where their first letter does not give it."""
    if phone[1:] == "ь":
        return scripts.sound_of(phone) + "ʲ"
    return "u" if phone in ("ου", "ու") else ""
