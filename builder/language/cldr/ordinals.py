"""The endings and words by which a text shows that a number is an ordinal."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

from sayso.builder.language.cldr import rbnf
from sayso.builder.language.cldr.assembler import CHOICE, PLURAL, Assembler
from sayso.builder.language.cldr.conventions import Conventions
from sayso.builder.language.cldr.text import has_letters
from sayso.runtime._native import lib

_DIGITS = re.compile(r"=[#,0]+=")
_GENDERS = ("masculine", "feminine", "neuter")  # in the order in which they claim an ending


def add_ordinals(out: Assembler, locales: Sequence[str], conventions: Conventions) -> None:
    for kind, listed in [
        (lib.SAYSO_KEY_SUFFIX, conventions.suffixes),
        (lib.SAYSO_KEY_CUE, conventions.cues),
    ]:
        for name, texts in listed.items():
            for text in texts.split():
                out.add(kind, text, bytes([out.add_set(name)]))
                out.add(kind, text.capitalize(), bytes([out.add_set(name)]))
    # CLDR has rules that write "1er" and "5-й", named as those that spell them are.
    writing = rbnf.load(locales, "OrdinalRules")
    claimed = set()
    for name in sorted(writing, key=_precedence):
        spelling = name.replace("digits-", "spellout-")
        for kind, text in _affixes(writing, name):
            if text not in claimed and has_letters(text):
                claimed.add(text)
                number = out.add_set(spelling) if spelling in out.grammar else lib.SAYSO_SET_ORDINAL
                out.add(kind, text, bytes([number]))


def _precedence(name: str) -> tuple[int, bool]:
    gender = next((index for index, gender in enumerate(_GENDERS) if gender in name), len(_GENDERS))
    is_bare = name.removeprefix("digits-ordinal-") in _GENDERS
    return (0 if is_bare else 1 + gender), not is_bare


def _affixes(writing: rbnf.Grammar, name: str) -> Iterator[tuple[int, str]]:
    for rule in writing[name].rules.values():
        if len(parts := _DIGITS.split(rule.text)) == 2:
            yield lib.SAYSO_KEY_PREFIX, parts[0]
            for suffix in _expansions(writing, parts[1]) if not parts[0] else ():
                # People type ᵉʳ as er, and leave out the stop of 2.º
                for text in suffix, suffix.replace(".", ""):
                    yield lib.SAYSO_KEY_SUFFIX, text.rstrip(".")
                    yield lib.SAYSO_KEY_SUFFIX, unicodedata.normalize("NFKC", text.rstrip("."))


def _expansions(writing: rbnf.Grammar, text: str) -> list[str]:
    if found := PLURAL.search(text):
        choices = [choice for _, choice in CHOICE.findall(found[1])]
    elif found := re.search("=%([^=]*)=", text):
        rules = writing[found[1]].rules.values()
        choices = [rule.text for rule in rules if not rbnf.SUBSTITUTION.search(rule.text)]
    else:
        return [text]
    return [text.replace(found[0], choice) for choice in choices]
