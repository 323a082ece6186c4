"""What the runtime needs to know of Unicode, for one language. frontend/letters.c reads it."""

import functools
import unicodedata
from collections.abc import Mapping, Set

from sayso.builder.language import folding, scripts
from sayso.formats.spelling import MarkRole
from sayso.runtime._native import lib

_KINDS = {
    "primary": lib.SAYSO_KIND_PRIMARY,
    "secondary": lib.SAYSO_KIND_SECONDARY,
    "leading": lib.SAYSO_KIND_LEADING,
}
# The living alphabets, less the phonetic extensions; then Kelvin and Ångström; then kana.
_SEARCHED = (range(0x41, 0x1D00), range(0x1E00, 0x2000), range(0x3041, 0x3100), *folding.SHAPES)
_ALWAYS = "\u212a\u212b"


@functools.cache
def _by_script() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for character in (chr(code) for codes in _SEARCHED for code in codes):
        if unicodedata.category(character)[0] in "LM":
            found.setdefault(scripts.script_of(character), []).append(character)
    return found


def character_lists(
    letters: Set[str], vowels: Set[str], marks: Mapping[str, MarkRole], *, dotless_i: bool
) -> dict[int, dict[str, bytes]]:
    """`letters` are the folded characters that can be read. Latin is always known, for lexicons."""
    own_scripts = {scripts.script_of(letter) for letter in letters} - {"MODIFIER"}
    characters = {
        c for script in {*own_scripts, "LATIN", "COMBINING"} for c in _by_script().get(script, [])
    }
    characters |= {c for letter in letters for c in (letter, *letter.upper()[:1])} | {
        *marks,
        *_ALWAYS,
        "'",
    }
    forms = folding.punctuation_forms(is_greek="GREEK" in own_scripts)
    described, pairs = {}, {}
    for character in sorted(characters - forms.keys()):
        form = folding.form(character)
        if form == character:
            described[character] = _describe(character, letters, vowels, marks, dotless_i)
            continue
        forms[character] = form
        pair = unicodedata.normalize("NFC", form[:-1]) + form[-1]
        if {*letters, *marks}.issuperset(form) and unicodedata.normalize("NFC", pair) == character:
            pairs[pair] = character.encode()
    return {
        lib.SAYSO_GENERAL_LETTERS: described,
        lib.SAYSO_GENERAL_FORMS: {character: form.encode() for character, form in forms.items()},
        lib.SAYSO_GENERAL_PAIRS: pairs,
    }


def _describe(
    character: str,
    letters: Set[str],
    vowels: Set[str],
    marks: Mapping[str, MarkRole],
    dotless_i: bool,
) -> bytes:
    folded = folding.lower(character, dotless_i=dotless_i)
    is_point = unicodedata.combining(character) and not scripts.is_sign(character)
    if character in marks:
        kind = _KINDS[marks[character]]
    elif scripts.is_diacritic(character) or (is_point and folded not in letters):
        kind, folded = lib.SAYSO_KIND_DIACRITIC, folded if folded in letters else ""
    elif folded in letters:
        kind = lib.SAYSO_KIND_LETTER
    elif (plainer := scripts.stand_in(folded)) and set(plainer) <= letters:
        kind, folded = lib.SAYSO_KIND_LETTER, plainer
    else:
        kind = lib.SAYSO_KIND_FOREIGN
    traits = (
        lib.SAYSO_TRAIT_VOWEL * (folded[:1] in vowels)
        | lib.SAYSO_TRAIT_SIGN * scripts.is_sign(character)
        | lib.SAYSO_TRAIT_CAPITAL * character.isupper()
        | lib.SAYSO_TRAIT_SMALL * character.islower()
    )
    return bytes([kind, traits + 1, unicodedata.combining(character) + 1]) + folded.encode()
