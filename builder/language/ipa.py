"""Cuts IPA into phones with stress, whether or not the dictionary put spaces between them."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from sayso.builder.language.ipa_chart import (
    LETTERS,
    NON_SYLLABIC,
    TONE_LETTERS,
    decomposed,
    describe,
)
from sayso.formats.phoneset import CONSONANT

Transcription = list[tuple[str, int]]  # each phone's symbol, with its stress

SYLLABLE_BREAK = (".", CONSONANT)  # between two vowels, where it rules out a diphthong
_STRESS = {"ˈ": 1, "'": 1, "’": 1, "ˌ": 2}
_TIES = "\u0361\u035c"
_NASALS = "ᵐⁿᵑᶮᶬ"
_TONE_MARKS = f"{TONE_LETTERS}⁰⁶⁷⁸⁹06789"
# Links, phrasing, brackets round what may be left out, and characters with no width.
_IGNORED = "‿-–_|‖#()⁽⁾[]/↗↘ꜛꜜ↑↓⁻~\u200b\u200c\u200d\ufeff"
_DIACRITIC = f"(?:[\u0300-\u035b\u1dc0-\u1dffʰ-ʸʼˀˁː˔˕˞ˠ-ˤˑ:ˣᵊᵝᶣᶴᶿ˭]|[{_NASALS}](?![{LETTERS}]))"
_SIMPLE = re.compile(f"[{_NASALS}]?[{LETTERS}]{_DIACRITIC}*")
_PIECE = re.compile(
    f"{_SIMPLE.pattern}(?:[{_TIES}]{_DIACRITIC}*{_SIMPLE.pattern})*|[{_TONE_MARKS}]+|{_DIACRITIC}+|."
)
_MAX_LETTERS_A_PHONE = 3
_MAX_SEGMENT_LETTERS = 1.8  # on average; with more, spaces part syllables or words
_MIN_DIPHTHONG_SHARE, _MIN_DIPHTHONG_COUNT = 1e-3, 20  # of phones; rarer pairs meet by chance


class NotIpaError(ValueError):
    """Its argument is the character."""


@dataclass(frozen=True)
class Style:
    is_segmented: bool  # spaces part phones, so "aɪ" and "tʃ" are one each
    digits_are_stress: bool  # as in CMUdict, and not tones

    @classmethod
    def of(cls, pronunciations: Iterable[Sequence[str]]) -> "Style":
        fields = Counter(field for pronunciation in pronunciations for field in pronunciation)
        n_letters = sum(n * len(_SIMPLE.findall(decomposed(field))) for field, n in fields.items())
        has_tones = any(re.search("[3-9]", field) and _SIMPLE.match(field) for field in fields)
        return cls(n_letters < _MAX_SEGMENT_LETTERS * fields.total(), not has_tones)


def segment(fields: Sequence[str], style: Style) -> Transcription:
    phones: Transcription = []
    stress, nucleus = 0, -1
    for field in fields:
        for kind, piece in _pieces(field, style.is_segmented):
            if kind == "consonant":
                phones.append((piece, CONSONANT))
            elif kind == "vowel":
                nucleus = len(phones)
                phones.append((piece, stress))
                stress = 0
            elif kind == "stress":
                stress = _STRESS[piece]
            elif phones and nucleus == len(phones) - 1 and kind == "break":
                phones.append(SYLLABLE_BREAK)
            elif kind == "offglide" and not (phones and nucleus == len(phones) - 1):
                phones.append((piece, CONSONANT))
            elif kind == "tone" and nucleus >= 0:
                symbol, level = phones[nucleus]
                is_stress = style.digits_are_stress and piece in ("0", "1", "2")
                phones[nucleus] = (symbol, int(piece)) if is_stress else (symbol + piece, level)
            elif kind in ("offglide", "diacritic") and phones and phones[-1] != SYLLABLE_BREAK:
                phones[-1] = (phones[-1][0] + piece, phones[-1][1])
    return list(map(_shared, phones))


@functools.lru_cache(maxsize=1 << 12)
def _shared(phone: tuple[str, int]) -> tuple[str, int]:
    """One object for equal phones, of which a dictionary has millions."""
    return phone


@functools.lru_cache(maxsize=1 << 12)
def _pieces(field: str, is_segmented: bool) -> list[tuple[str, str]]:
    pieces: list[tuple[str, str]] = []
    for piece in _PIECE.findall(decomposed(field)):
        kind = _kind(piece)
        last = pieces[-1][0] if pieces and is_segmented else ""
        joins = last == kind == "consonant" or (last == "vowel" and kind in ("vowel", "consonant"))
        if joins and len(parts(pieces[-1][1])) < _MAX_LETTERS_A_PHONE:
            pieces[-1] = (last, pieces[-1][1] + piece)
        elif kind:
            pieces.append((kind, piece))
    return pieces


@functools.lru_cache(maxsize=1 << 12)
def _kind(piece: str) -> str:
    if _SIMPLE.match(piece):
        if describe(piece).is_vowel:
            return "vowel"
        bare = re.sub(f"[{NON_SYLLABIC}]", "", piece)
        return "offglide" if describe(bare).is_vowel else "consonant"
    if piece in _STRESS:
        return "stress"
    if piece[0] in _TONE_MARKS:
        return "tone"
    if piece == ".":
        return "break"
    if piece in _IGNORED + _TIES:
        return ""
    if unicodedata.category(piece[0]) in ("Mn", "Lm", "Sk") or piece[0] == ":":
        return "diacritic"
    raise NotIpaError(piece)


def parts(symbol: str) -> list[str]:
    """The halves of an affricate or a diphthong. A tone stays with the first."""
    first, *others = _SIMPLE.findall(decomposed(symbol))
    return [first + "".join(mark for mark in symbol if mark in _TONE_MARKS), *others]


def unmarked_diphthongs(sample: Sequence[Transcription]) -> set[tuple[str, str]]:
    """Common pairs of a short vowel and a higher one with no stress, such as "a ɪ"."""
    pairs = Counter(
        (first, second)
        for phones in sample
        for (first, stress), (second, next_stress) in pairwise(phones)
        if stress != CONSONANT and next_stress == 0
    )
    least = max(_MIN_DIPHTHONG_COUNT, _MIN_DIPHTHONG_SHARE * sum(map(len, sample)))
    return {pair for pair, count in pairs.items() if count >= least and _closes(*pair)}


def _closes(first: str, second: str) -> bool:
    start, end = describe(first), describe(second)
    is_plain = len(first) == len(second) == 1 and "schwa" not in end.features
    return is_plain and end.height > start.height and bool(end.features & {"high", "round"})


def join_diphthongs(phones: Transcription, diphthongs: set[tuple[str, str]]) -> Transcription:
    """Also drops the syllable breaks, which have then done their work."""
    joined: Transcription = []
    last = ""
    for phone in phones:
        if phone[1] == 0 and (last, phone[0]) in diphthongs:
            joined[-1] = _shared((last + phone[0], joined[-1][1]))
            last = ""
            continue
        last = phone[0]
        if last != ".":
            joined.append(phone)
    return joined
