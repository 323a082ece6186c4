"""Months, and the order and small words of a date."""

import re
from collections.abc import Mapping

from babel import Locale
from babel.dates import tokenize_pattern

from sayso.builder.language.cldr.assembler import Assembler
from sayso.builder.language.cldr.conventions import Conventions
from sayso.builder.language.cldr.rbnf import Rule, RuleSet
from sayso.runtime._native import lib

_FIELDS = {"d": lib.SAYSO_SET_DAY, "y": lib.SAYSO_SET_DATE_YEAR} | dict.fromkeys(
    "ML", lib.SAYSO_SET_MONTH
)
_ORDERS = {"d": lib.SAYSO_READ_DATE_DMY, "M": lib.SAYSO_READ_DATE_MDY, "y": lib.SAYSO_READ_DATE_YMD}
_ABBREVIATION = re.compile(r"(?<!\w)\w\.|\(.*?\)")  # the "г." of a year, or an optional ending


def date_order(locale: Locale | None) -> int:
    first = re.search("[dMy]", locale.date_formats["short"].pattern) if locale else None
    return int(_ORDERS[first[0] if first else "d"])


def add_calendar(
    out: Assembler, locale: Locale | None, conventions: Conventions, own_months: Mapping[int, str]
) -> None:
    for sign in conventions.time_signs.split():
        out.add(lib.SAYSO_KEY_TIME_SIGN, sign)
    for word in conventions.time_words.split():
        out.add(lib.SAYSO_KEY_TIME_WORD, word)
    for word, body in conventions.year_words.items():
        out.add(lib.SAYSO_KEY_YEAR_WORD, word, out.body(body))

    listed = dict(locale.months["format"]["wide"]) if locale else {}
    # The root locale's names are M01 to M12, and Korean's and Vietnamese's have digits too.
    names = {n: name for n, name in listed.items() if not re.fullmatch(r"M\d+", name)}
    names |= own_months
    if not names:
        return
    rules = {n: Rule(re.sub(r"\d+", "=%cardinal=", names.get(n, "0"))) for n in range(1, 13)}
    out.grammar["month"] = RuleSet(rules)
    out.add_set("month", lib.SAYSO_SET_MONTH)
    for number, name in names.items():
        for text in name, name.capitalize():
            out.add(lib.SAYSO_KEY_MONTH, text, bytes([number]))
    patterns = ["d MMMM", "d MMMM y"]
    if locale and len(own_months) < 12:
        without_year = locale.datetime_skeletons.get("MMMMd", "d MMMM")
        patterns = [str(without_year), conventions.date or str(locale.date_formats["long"])]
    for has_year, pattern in enumerate(patterns):
        out.add(lib.SAYSO_KEY_DATE, bytes([has_year]), _coded_pattern(out, pattern))


def _coded_pattern(out: Assembler, pattern: str) -> bytes:
    coded = b""
    for _, value in tokenize_pattern(pattern):
        if isinstance(value, str):
            coded += out.text(_ABBREVIATION.sub(" ", value))
        elif value[0] in _FIELDS:
            coded += bytes([_FIELDS[value[0]]])
    return coded
