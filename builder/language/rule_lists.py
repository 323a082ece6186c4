"""Spelling rules as the runtime's lists. lang/general/spelling.c reads them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sayso.builder.language import scripts
from sayso.builder.language.folding import composed, fold
from sayso.formats.phoneset import PhoneDefinition
from sayso.formats.spelling import CONSONANT, EDGE, VOWEL, LetterRule, SpellingRules, split_stress
from sayso.runtime._native import lib

_SIGN = "SIGN"
_CLASSES = {
    EDGE: chr(lib.SAYSO_RULE_EDGE),
    VOWEL: chr(lib.SAYSO_RULE_VOWEL),
    CONSONANT: chr(lib.SAYSO_RULE_CONSONANT),
    _SIGN: chr(lib.SAYSO_RULE_SIGN),
}
_END_OF_SOUNDS = b"\xff"


def rule_lists(
    rules: SpellingRules, phones: Sequence[PhoneDefinition]
) -> dict[int, dict[str, bytes]]:
    numbers = {phone.name: number for number, phone in enumerate(phones)}
    coded: dict[str, bytes] = {}
    for written in sorted(rules.letters, key=_precedence):
        for rule in _with_inherent_vowel(written, rules):
            if letters := fold(rule.letters):
                fields = letters, _context(rule.after), _context(rule.before), ""
                sounds = (split_stress(phone) for phone in rule.phones)
                coded[letters[0]] = (
                    coded.get(letters[0], b"")
                    + chr(lib.SAYSO_RULE_FIELD).join(fields).encode()
                    + bytes(code for name, stress in sounds for code in (numbers[name], stress + 1))
                    + _END_OF_SOUNDS
                )
    classes = dict.fromkeys(rules.function_words, lib.SAYSO_CLASS_DETERMINER)
    classes |= dict.fromkeys(rules.question_words, lib.SAYSO_CLASS_WH)
    return {
        lib.SAYSO_GENERAL_RULES: coded,
        lib.SAYSO_GENERAL_NAMES: {
            fold(key): name.encode() for key, name in rules.letter_names.items()
        },
        lib.SAYSO_LIST_CLASS: {
            composed(fold(word)): b"%d" % kind for word, kind in classes.items()
        },
        lib.SAYSO_GENERAL_SETTINGS: {
            "stress": bytes([getattr(lib, f"SAYSO_STRESS_{rules.stress.upper()}")])
        },
    }


def _precedence(rule: LetterRule) -> tuple[int, int, bool]:
    """More letters, then more context, then named letters before a whole class."""
    n_sides = bool(rule.after) + bool(rule.before)
    return (
        -len(fold(rule.letters)),
        -n_sides,
        bool({VOWEL, CONSONANT} & {*rule.after, *rule.before}),
    )


def _context(alternatives: Sequence[str]) -> str:
    return " ".join(_CLASSES.get(item) or fold(item) for item in alternatives)


def _with_inherent_vowel(rule: LetterRule, rules: SpellingRules) -> Iterator[LetterRule]:
    """An abugida's consonant has its vowel unless a sign follows. A rule with `before` is exact."""
    last = [letter for letter in rule.letters if not scripts.is_diacritic(letter)][-1:]
    is_consonant = rule.phones and split_stress(rule.phones[-1])[0] not in rules.vowels
    is_full_letter = (
        last
        and last[0].upper() == last[0]
        and re.search("LETTER (?!CHILLU|KHANDA)", scripts.name(last[0]))
    )
    if not (rules.inherent_vowel and is_consonant and is_full_letter) or rule.before:
        yield rule
        return
    with_vowel = replace(rule, phones=(*rule.phones, rules.inherent_vowel))
    if rules.inherent_vowel_at_end:
        yield replace(rule, before=(_SIGN,))
    else:
        yield replace(with_vowel, after=(EDGE,), before=(EDGE,))  # or it would have no syllable
        yield replace(rule, before=(_SIGN, EDGE))
    yield with_vowel
