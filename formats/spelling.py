"""Spelling rules: how a language's letters sound. formats/spelling_text.py has their text file."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, Self

# In a rule's context, beside letters. Letters are in lower case, so they cannot be mistaken.
EDGE, VOWEL, CONSONANT = "EDGE", "VOWEL", "CONSONANT"
MAX_PHONE_BYTES = 15

Stress = Literal["first", "second", "last", "penultimate", "antepenultimate", "free", "none"]
MarkRole = Literal["primary", "secondary", "leading"]  # the last stresses the vowel after it


@dataclass(frozen=True)
class LetterRule:
    """Of the rules that fit, the one with the most letters wins, and then the most context."""

    letters: str
    phones: tuple[str, ...]  # none if silent. A vowel may end in its stress, 1 or 2
    after: tuple[str, ...] = ()  # alternatives; none means anything
    before: tuple[str, ...] = ()

    @property
    def place(self) -> tuple[str, frozenset[str], frozenset[str]]:
        """Where it applies. Two rules with one place cannot both hold."""
        letters = unicodedata.normalize("NFC", self.letters)
        return letters, frozenset(self.after), frozenset(self.before)


@dataclass(frozen=True)
class SpellingRules:
    letters: tuple[LetterRule, ...] = ()
    vowels: frozenset[str] = frozenset()  # phones
    ipa: Mapping[str, str] = field(default_factory=dict)  # roughly how each phone sounds
    stress: Stress = "first"  # of a word with no mark
    marks: Mapping[str, MarkRole] = field(default_factory=dict)
    function_words: tuple[str, ...] = ()
    question_words: tuple[str, ...] = ()
    letter_names: Mapping[str, str] = field(default_factory=dict)
    inherent_vowel: str = ""  # the phone that an abugida's consonant has when it has no sign
    inherent_vowel_at_end: bool = True

    @property
    def phones(self) -> tuple[str, ...]:
        """The names of those that the rules use."""
        used = {split_stress(phone)[0] for rule in self.letters for phone in rule.phones}
        return tuple(sorted(used | {self.inherent_vowel} - {""}))

    def with_rules(self, *rules: LetterRule) -> Self:
        """A copy in which `rules` are added, or replace those for the same place."""
        merged = {rule.place: rule for rule in (*self.letters, *rules)}
        return replace(self, letters=tuple(merged.values()))


def split_stress(phone: str) -> tuple[str, int]:
    return (phone[:-1], int(phone[-1])) if phone[1:] and phone[-1] in "012" else (phone, 0)
