"""A user's list of number words, for what CLDR lacks or has wrong. See docs/numbers.md."""

import os
import re
import unicodedata
from dataclasses import dataclass, field
from typing import TypeVar

from sayso.formats import textfile
from sayso.formats.errors import SaysoError

MAX_BYTES = 1_000_000
MAX_NUMBER = 10**18 - 1
MAX_LINE_BYTES = 200
MAX_SIGN_BYTES = 30
MAX_UNITS = 100

_NUMBER = r"\d+|\d{1,3}(?:[ ,._']\d{2,3})*[ ,._']\d{3}"
_PLACEHOLDER = re.compile(r"\{\s*(\w+)\s*\}")
_WORDS = ("and", "minus", "point")
_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


@dataclass
class NumberWords:
    """The values are words, with the placeholders and brackets that their lines had."""

    cardinals: dict[int, str] = field(default_factory=dict)
    ordinals: dict[int, str] = field(default_factory=dict)
    months: dict[int, str] = field(default_factory=dict)
    units: dict[str, list[str]] = field(default_factory=dict)  # one form, or singular and plural
    settings: dict[str, str] = field(default_factory=dict)  # the other lines, by their keys


def read(path: str | os.PathLike[str], encoding: str | None = None) -> NumberWords:
    text = textfile.read_text(path, max_bytes=MAX_BYTES, encoding=encoding)
    return parse(text, textfile.display_name(path))


def parse(text: str, origin: str) -> NumberWords:
    words = NumberWords()
    for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        if line := re.sub(r"(^|\s)#.*", "", line).strip(" \xa0\u200e\u200f\ufeff"):
            try:
                _add_line(words, line)
            except ValueError as error:
                raise SaysoError(f"{origin}, line {number}: {error}.") from None
    if words == NumberWords():
        raise SaysoError(f'{origin}: lists no number words. Write lines such as "1 = moja".')
    return words


def _add_line(words: NumberWords, line: str) -> None:
    if len(line.encode()) > MAX_LINE_BYTES:
        raise ValueError(f"is over the limit of {MAX_LINE_BYTES} bytes")
    key, sign, value = line.partition("=" if "=" in line else "\t")  # a spreadsheet gives tabs
    key, value = " ".join(key.split()), " ".join(value.split())
    if not sign:
        raise ValueError('has no "=". Write it as "1 = moja"')
    if not value:
        return  # not filled in yet
    name, _, argument = key.partition(" ")
    match name.lower(), argument:
        case _ if re.fullmatch(_NUMBER, key):
            _put(words.cardinals, _integer(key), _cardinal(_integer(key), value))
        case "ordinal", "":
            _put(words.settings, "ordinal", _around_number(value))
        case "ordinal", _ if re.fullmatch(_NUMBER, argument):
            _put(words.ordinals, _integer(argument), _checked(value))
        case "month", _ if argument.isdecimal() and 1 <= int(argument) <= 12:
            _put(words.months, int(argument), _checked(value))
        case "unit", _ if argument:
            _add_unit(words, argument, value)
        case "decimal", _ if argument.lower() == "sign":
            if value not in (".", ","):
                raise ValueError('the decimal sign must be "." or ","')
            _put(words.settings, "decimal sign", value)
        case word, "" if word in _WORDS:
            _put(words.settings, word, _checked(value))
        case _:
            raise ValueError(
                f'"{textfile.printable(key)}" is not a number, nor one of and, minus, point, '
                'ordinal, "ordinal 1", "month 1" to "month 12", "unit km" and "decimal sign"'
            )


def _put(listed: dict[_Key, _Value], key: _Key, value: _Value) -> None:
    if listed.setdefault(key, value) != value:
        raise ValueError(f'"{key}" has other words on an earlier line')


def _integer(text: str) -> int:
    value = int(re.sub(r"\D", "", text))
    if value > MAX_NUMBER:
        raise ValueError(f"numbers may have at most {len(str(MAX_NUMBER))} digits")
    return value


def _checked(value: str, *placeholders: str) -> str:
    value = _PLACEHOLDER.sub(lambda found: f"{{{found[1].lower()}}}", value).replace("’", "'")
    for name in _PLACEHOLDER.findall(value):
        if name not in placeholders or value.count(f"{{{name}}}") > 1:
            allowed = " and ".join(f"{{{name}}}" for name in placeholders)
            raise ValueError(
                f"this line may have {f'{allowed}, once' if allowed else 'only words'}"
            )
    without_brackets = re.sub(r"\[([^][]*\{rest\}[^][]*)\]", r"\1", value)
    for character in _PLACEHOLDER.sub("", without_brackets):
        if character in "[]":
            raise ValueError('brackets go around {rest} and its words, as in "[na {rest}]"')
        if unicodedata.category(character)[0] not in "LM" and character not in " '-\u200c\u200d":
            raise ValueError(f"{character!r} cannot be said. Write the words in letters")
    return value


def _cardinal(number: int, value: str) -> str:
    value = _checked(value, "count", "rest")
    if "{count}" in value and (number < 10 or len(str(number).rstrip("0")) > 1):
        raise ValueError("{count} belongs on the line of a round number, such as 10, 100 or 2000")
    if "{rest}" in value and (not number or number % 5):
        raise ValueError("{rest} belongs on the line of a round number, such as 5, 10 or 20")
    return value


def _around_number(value: str) -> str:
    if "{number}" not in (value := _checked(value, "number")):
        raise ValueError('show where the number goes, as in "kilomita {number}"')
    return value


def _add_unit(words: NumberWords, sign: str, value: str) -> None:
    forms = [_around_number(form.strip()) for form in value.split("|")]
    if len(forms) > 2:
        raise ValueError('give one form, or two as "singular | plural"')
    if len(unicodedata.normalize("NFD", sign).encode()) > MAX_SIGN_BYTES or sign[0].isdecimal():
        raise ValueError(
            f"a unit's sign starts with no digit, and has at most {MAX_SIGN_BYTES} bytes"
        )
    _put(words.units, sign, forms)
    if len(words.units) > MAX_UNITS:
        raise ValueError(f"there may be at most {MAX_UNITS} units")
