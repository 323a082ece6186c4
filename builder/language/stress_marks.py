"""Guesses which marks of a spelling show stress or tone, and where stress falls without one."""

from collections import Counter
from collections.abc import Mapping, Sequence, Set

from sayso.formats.spelling import MarkRole, Stress

_ACUTE, _GRAVE, _PERISPOMENI = "\u0301", "\u0300", "\u0342"
_FURTHER_TONES = "\u0309\u030c"  # hook above and caron
_ARMENIAN_MARKS = "\u055b\u055c\u055e"
_STRESS_ACCENT_LANGUAGES = ("es", "gl", "pt", "ca", "it", "nl")
_TONE_LANGUAGES = ("yo", "ig", "ee", "ln", "nv", "vi")
_MIN_MARKED_WORDS, _MIN_MARKED_VOWELS = 30, 4
_MAX_TWICE_MARKED_SHARE = 0.02  # of words with a stress mark; compounds may have two
_LANGUAGES: dict[Stress, str] = {
    "penultimate": "es pt it ca gl ro pl sw cy id ms tl fil eo qu zu xh sn ny",
    "last": "fr tr az kk ky uz tk tt ba hy fa tg he ku",
    "antepenultimate": "mk",
    "free": "ru uk be bg lt sl el",
    "none": "ko",
}


def guess_marks(
    language: str, script: str, words: Sequence[Sequence[str]], vowels: Set[str]
) -> tuple[Mapping[str, MarkRole], Stress]:
    """`words` are the text's distinct words, as decomposed letters, each with its diacritics."""
    stress = next((key for key, tags in _LANGUAGES.items() if language in tags.split()), None)
    if script == "ARMENIAN":
        return dict.fromkeys(_ARMENIAN_MARKS, "primary"), stress or "last"
    if script == "GREEK":
        return dict.fromkeys((_ACUTE, _GRAVE, _PERISPOMENI), "primary"), "free"
    if script == "CYRILLIC":
        return {_ACUTE: "primary", _GRAVE: "secondary", "+": "leading"}, stress or "first"
    if script != "LATIN":
        return {}, stress or "first"

    bearers: dict[str, set[str]] = {mark: set() for mark in _ACUTE + _GRAVE + _FURTHER_TONES}
    n_marks: Counter[int] = Counter()
    for word in words:
        marked = [
            (m, letter[0])
            for letter in word
            for m in letter[1:]
            if m in bearers and letter[0] in vowels
        ]
        n_marks[min(len(marked), 2)] += 1
        for mark, vowel in marked:
            bearers[mark].add(vowel)
    on_most = [mark for mark, seen in bearers.items() if len(seen) >= _MIN_MARKED_VOWELS]
    n_marked = n_marks[1] + n_marks[2]
    is_once_a_word = n_marks[2] <= _MAX_TWICE_MARKED_SHARE * n_marked
    is_known = language in _STRESS_ACCENT_LANGUAGES
    if language in _TONE_LANGUAGES or (
        _GRAVE in on_most and not is_known and (not is_once_a_word or len(on_most) > 2)
    ):
        # Stress has room for two tones and the unmarked one. With more, each vowel is a phone.
        has_more = language == "vi" or bool(set(on_most) & set(_FURTHER_TONES))
        return {} if has_more else {_ACUTE: "primary", _GRAVE: "secondary"}, "none"
    shown = on_most if is_once_a_word and n_marked >= _MIN_MARKED_WORDS else []
    marks = [
        m for m in (_ACUTE, _GRAVE) if is_known or m in shown or (m == _ACUTE and not bearers[m])
    ]
    return dict.fromkeys(marks, "primary"), stress or "first"
