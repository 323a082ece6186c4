"""The values of SSML's attributes. Each function raises ValueError with what it would accept."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import TypeVar

from sayso.formats.dictionary import PhoneParser
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import Phone
from sayso.runtime.steps import Reading, Strength

MAX_BREAK_MS = 60_000
MAX_PHONES = 96  # as in text/language.h
_NOMINAL_HZ = 150  # pitch in hertz is taken against this, since the engine works in ratios
_NUMBER = re.compile(r"([+-]?)(\d{1,9}\.?\d{0,9}|\.\d{1,9})\s*([a-z%]*)")

_RATES = {"x-slow": 0.6, "slow": 0.8, "medium": 1.0, "fast": 1.3, "x-fast": 1.7}
_PITCHES = {"x-low": 0.75, "low": 0.87, "medium": 1.0, "high": 1.15, "x-high": 1.33}
_VOLUMES = {"silent": 0.0, "x-soft": 0.25, "soft": 0.5, "medium": 1.0, "loud": 1.6, "x-loud": 2.5}
EMPHASES = {"strong": 1.0, "moderate": 0.6, "none": 0.0, "reduced": -1.0}
STRENGTHS = {
    "none": None,
    "x-weak": Strength.WEAK,
    "weak": Strength.COMMA,
    "medium": Strength.CLAUSE,
    "strong": Strength.SENTENCE,
    "x-strong": Strength.PARAGRAPH,
}
_READINGS = {
    "characters": Reading.CHARACTERS,
    "spell-out": Reading.CHARACTERS,
    "verbatim": Reading.CHARACTERS,
    "letters": Reading.CHARACTERS,
    "digits": Reading.DIGITS,
    "cardinal": Reading.CARDINAL,
    "number": Reading.CARDINAL,
    "ordinal": Reading.ORDINAL,
    "telephone": Reading.TELEPHONE,
    "time": Reading.TIME,
}
_IPA_STRESS = {"ˈ": "1", "'": "1", "ˌ": "2"}
_IPA_IGNORED = "ːˑ:.‿ /[]ʰʲʷ˞"
_SYLLABIC = "\u0329"

_Value = TypeVar("_Value")


def choice(value: str, choices: Mapping[str, _Value]) -> _Value:
    if value.strip().lower() not in choices:
        raise ValueError(f"use one of {', '.join(choices)}")
    return choices[value.strip().lower()]


def _number(value: str, units: Sequence[str], example: str) -> tuple[bool, float, str]:
    """Whether the number has a sign, its value, and its unit."""
    match = _NUMBER.fullmatch(value.strip().lower())
    if not match or match[3] not in units:
        raise ValueError(f"use a value such as {example}")
    return bool(match[1]), float(match[1] + match[2]), match[3]


def break_ms(value: str) -> int:
    _, number, unit = _number(value, ["s", "ms"], "250ms or 1.5s")
    ms = round(number * (1000 if unit == "s" else 1))
    if not 0 <= ms <= MAX_BREAK_MS:
        raise ValueError(f"use 0 to {MAX_BREAK_MS // 1000} seconds")
    return ms


def _named(value: str, names: Mapping[str, float]) -> float | None:
    return {**names, "default": 1.0}.get(value.strip().lower())


def _within(factor: float, low: float, high: float) -> float:
    return min(max(factor, low), high)


def rate(value: str, current: float) -> float:
    if (named := _named(value, _RATES)) is not None:
        return named
    signed, number, unit = _number(value, ["%", ""], "slow, 80%, +20% or 1.5")
    return _within(current * (signed + (number / 100 if unit else number)), 0.25, 4)


def pitch(value: str, current: float) -> float:
    if (named := _named(value, _PITCHES)) is not None:
        return named
    signed, number, unit = _number(value, ["%", "st", "hz"], "high, +10%, -2st or +20Hz")
    if unit == "hz":
        return _within(signed * current + number / _NOMINAL_HZ, 0.5, 2)
    factor = 2 ** (_within(number, -48, 48) / 12) if unit == "st" else signed + number / 100
    return _within(current * factor, 0.5, 2)


def volume(value: str, current: float) -> float:
    if (named := _named(value, _VOLUMES)) is not None:
        return named
    signed, number, unit = _number(value, ["db", "%", ""], "soft, -6dB or 50%")
    factor = 10 ** (_within(number, -200, 200) / 20) if unit == "db" else signed + number / 100
    return _within(current * factor, 0, 4)


def reading(interpret_as: str, date_format: str) -> Reading:
    """As the standard asks, text of a kind that is not known is read as any other."""
    kind = interpret_as.strip().lower()
    if kind != "date":
        return _READINGS.get(kind, Reading.AUTO)
    orders = {"m": Reading.DATE_MDY, "d": Reading.DATE_DMY, "y": Reading.DATE_YMD}
    return orders.get(date_format.strip().lower()[:1], Reading.DATE_MDY)


def phones(value: str, alphabet: str, phone_set: Sequence[Phone]) -> str:
    """`value` in the names of `phone_set`."""
    names = _from_ipa(value, phone_set) if alphabet == "ipa" else value.split()
    if not 0 < len(names) <= MAX_PHONES:
        raise ValueError(f"use 1 to {MAX_PHONES} phones")
    parser = PhoneParser(phone_set)
    for name in names:
        try:
            parser.parse([name], "")
        except SaysoError:
            raise ValueError(f'"{name}" is not a phone of this voice') from None
    return " ".join(names)


def _from_ipa(value: str, phone_set: Sequence[Phone]) -> list[str]:
    symbols = {symbol: phone for phone in phone_set for symbol in phone.ipa}
    text = re.sub(f"(.){_SYLLABIC}", r"ə\1", unicodedata.normalize("NFD", value))
    text = "".join(c for c in text if c in symbols or not unicodedata.combining(c))
    if not any("ː" in symbol for symbol in symbols):
        text = text.replace("ː", "")
    marked = any(mark in text for mark in _IPA_STRESS)
    longest_first = map(re.escape, sorted(symbols, key=len, reverse=True))
    names, stress = [], "0"
    for symbol in re.findall("|".join([*longest_first, r"\S"]), text):
        if symbol in _IPA_STRESS:
            stress = _IPA_STRESS[symbol]
        elif symbol in symbols:
            is_vowel = "vowel" in symbols[symbol].features
            names.append(symbols[symbol].name + (stress if is_vowel and marked else ""))
            stress = "0" if is_vowel else stress
        elif symbol not in _IPA_IGNORED:
            raise ValueError(f'this voice has no phone for the IPA symbol "{symbol}"')
    return names
