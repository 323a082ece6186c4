"""Spell the reader's words in the symbols that Kokoro was trained on (misaki's US English).

Each of our phones gets its own symbols and none is dropped, because the aligner will label the
speech with our phones.
"""

from collections.abc import Sequence

from sayso.formats.phoneset import CONSONANT
from sayso.runtime._native import lib
from sayso.runtime.language import SpokenWord

_SYMBOLS = {
    "AA": "ɑ", "AE": "æ", "AH": "ʌ", "AO": "ɔ", "AW": "W", "AY": "I", "EH": "ɛ", "ER": "ɜɹ",
    "EY": "A", "IH": "ɪ", "IY": "i", "OW": "O", "OY": "Y", "UH": "ʊ", "UW": "u",
    "B": "b", "CH": "ʧ", "D": "d", "DH": "ð", "F": "f", "G": "ɡ", "HH": "h", "JH": "ʤ",
    "K": "k", "L": "l", "M": "m", "N": "n", "NG": "ŋ", "P": "p", "R": "ɹ", "S": "s",
    "SH": "ʃ", "T": "t", "TH": "θ", "V": "v", "W": "w", "Y": "j", "Z": "z", "ZH": "ʒ",
}  # fmt: skip
_REDUCED = {"AH": "ə", "ER": "əɹ"}
_FLAP = "T"
_UNSTRESSED, _PRIMARY, _SECONDARY = range(3)
_STRESS_MARKS = {_PRIMARY: "ˈ", _SECONDARY: "ˌ"}
# A wh-question's boundary is a sentence's, so it gets the full stop that makes Kokoro fall.
_PUNCTUATION = {
    lib.SAYSO_BOUNDARY_COMMA: ",",
    lib.SAYSO_BOUNDARY_CLAUSE: ";",
    lib.SAYSO_BOUNDARY_SENTENCE: ".",
    lib.SAYSO_BOUNDARY_QUESTION: "?",
    lib.SAYSO_BOUNDARY_PARAGRAPH: ".",
}


def spell(words: Sequence[SpokenWord], phone_names: Sequence[str]) -> str:
    return " ".join(
        _spell_word(word, [phone_names[phone] for phone in word.phones])
        + _PUNCTUATION.get(word.boundary, "")
        for word in words
        if word.phones
    )


def _spell_word(word: SpokenWord, names: list[str]) -> str:
    if names == ["AH"] and word.stress[0] == _UNSTRESSED:
        return "ɐ"  # the article has a symbol of its own
    marks = _STRESS_MARKS
    if word.is_weak and sum(s != CONSONANT for s in word.stress) == 1:
        # The dictionary stresses "of" and "was", as if said alone. They weaken in a phrase.
        marks = {_PRIMARY: "ˌ"} if word.boundary >= lib.SAYSO_BOUNDARY_COMMA else {}
    symbols = []
    for i, (name, stress) in enumerate(zip(names, word.stress, strict=True)):
        symbol = _SYMBOLS[name]
        if _is_flap(names, word.stress, i):
            symbol = _FLAP
        elif _is_syllabic(names, word.stress, i):
            symbol = "ᵊ"
        elif stress == _UNSTRESSED:
            symbol = _REDUCED.get(name, symbol)
        # The mark stands before the vowel, not before the syllable.
        symbols.append(marks.get(stress, "") + symbol)
    return "".join(symbols)


def _is_flap(names: list[str], stress: Sequence[int], i: int) -> bool:
    """As in "water" and "party", but not "button" or "attack"."""
    return (
        names[i] == "T"
        and 0 < i < len(names) - 1
        and (stress[i - 1] != CONSONANT or names[i - 1] == "R")
        and stress[i + 1] == _UNSTRESSED
        and names[i + 1 : i + 3] != ["AH", "N"]
    )


def _is_syllabic(names: list[str], stress: Sequence[int], i: int) -> bool:
    """The slight vowel of "bottle" and "sudden"."""
    if names[i] != "AH" or stress[i] != _UNSTRESSED or not 0 < i < len(names) - 1:
        return False
    if stress[i - 1] != CONSONANT or any(s != CONSONANT for s in stress[i + 1 :]):
        return False
    after_vowel = i > 1 and stress[i - 2] != CONSONANT
    return names[i + 1] == "L" or (
        names[i + 1] == "N" and after_vowel and names[i - 1] in ("T", "D", "S", "Z")
    )
