"""Units, currencies and words such as "million": how each is written, and how it is said."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from babel import Locale
from babel.core import get_global
from babel.numbers import get_currency_precision, get_territory_currencies

from sayso.builder.language.cldr import extract, rbnf
from sayso.builder.language.cldr.assembler import CATEGORIES, Assembler
from sayso.builder.language.cldr.conventions import Conventions
from sayso.builder.language.cldr.text import has_letters, written
from sayso.runtime._native import lib

# With the signs that all languages use. A language's own come from CLDR.
_UNITS = {
    "concentr-percent": "% ٪ ％", "concentr-permille": "‰", "angle-degree": "°",
    "temperature-celsius": "°C ºC ℃", "temperature-fahrenheit": "°F ºF ℉",
    "length-kilometer": "km", "length-meter": "m", "length-centimeter": "cm",
    "length-millimeter": "mm", "area-square-kilometer": "km² km2", "area-square-meter": "m² m2",
    "area-hectare": "ha", "volume-cubic-meter": "m³ m3", "volume-liter": "l L",
    "volume-milliliter": "ml mL", "mass-tonne": "t", "mass-kilogram": "kg", "mass-gram": "g",
    "mass-milligram": "mg", "duration-hour": "h", "duration-minute": "min", "duration-second": "s",
    "duration-millisecond": "ms", "speed-kilometer-per-hour": "km/h",
    "speed-meter-per-second": "m/s", "digital-kilobyte": "kB KB", "digital-megabyte": "MB",
    "digital-gigabyte": "GB", "digital-terabyte": "TB", "power-watt": "W", "power-kilowatt": "kW",
    "power-megawatt": "MW", "energy-kilowatt-hour": "kWh", "energy-kilocalorie": "kcal",
    "electric-volt": "V", "frequency-hertz": "Hz", "frequency-kilohertz": "kHz",
    "frequency-megahertz": "MHz", "frequency-gigahertz": "GHz", "pressure-hectopascal": "hPa",
}  # fmt: skip
_NOUNS = ("duration-day", "duration-week", "duration-month", "duration-year")  # written in full
_OFTEN_WORDS = ("duration-second", "electric-volt", "area-hectare")  # Czech "s", Russian "В"
_CURRENCIES = {
    "USD": "$ US$", "EUR": "€", "GBP": "£", "JPY": "¥", "CNY": "", "INR": "₹", "RUB": "₽",
    "CHF": "", "CAD": "", "AUD": "", "BRL": "R$", "MXN": "", "KRW": "₩", "TRY": "₺", "UAH": "₴",
    "ILS": "₪", "NGN": "₦", "PLN": "", "SEK": "", "ZAR": "",
}  # fmt: skip
_GENDER_SETS = {"common": ("common", "reale"), "inanimate": ()}
_SHORTEST_SCALE = 3  # letters: "5 M" and "5 K" could be anything


@dataclass(frozen=True)
class Measure:
    forms: Mapping[str, str]  # by plural category, with {0} for the number
    after: Iterable[str]
    before: Iterable[str] = ()
    gender: str = "masculine"
    flags: int = 0


def from_user(units: Mapping[str, Sequence[str]]) -> Iterator[Measure]:
    for sign, listed in units.items():
        forms = {"one": listed[0], "other": listed[-1]}
        forms = {name: form.replace("{number}", "{0}") for name, form in forms.items()}
        yield Measure(forms, [sign.rstrip(".")], [sign])


def from_cldr(
    locale: Locale, locales: Sequence[str], conventions: Conventions
) -> Iterator[Measure]:
    yield from _currencies(locale, locales, conventions)
    genders = extract.inherited("genders", locales)
    for unit in (*_UNITS, *_NOUNS):
        forms, short = _unit_patterns(locale, unit, "long"), _unit_patterns(locale, unit, "short")
        root = _unit_patterns(Locale("root"), unit, "short").values()
        if forms.get("other") in (None, *root) or not _is_in_words(forms["other"], locale):
            continue
        # A form that a language lacks is inherited from its short one, which is no word.
        is_short = forms["other"] == short.get("other")
        forms = {name: form for name, form in forms.items() if is_short or form != short.get(name)}
        signs = [*_UNITS.get(unit, "").split(), *conventions.signs.get(unit, "").split()]
        signs += _sides(short.values())[1] if unit in _UNITS else []
        # Turkish writes "%5", and Swahili "km 5".
        before = [s for s in _sides(short.values())[0] if len(s) > 1 or not has_letters(s)]
        flags = lib.SAYSO_UNIT_ATTACHED if unit in _OFTEN_WORDS else 0
        gender = genders.get(unit, "masculine")
        yield Measure(forms, signs, before if unit in _UNITS else (), gender, flags)


def add_measures(out: Assembler, measures: Iterable[Measure]) -> None:
    for number, measure in enumerate(measures):
        name = _agreeing_set(out.grammar, measure.gender)
        for category, form in measure.forms.items():
            if category == "other" or form != measure.forms["other"]:
                body = out.body(re.sub(r"[][$=]", " ", form).replace("{0}", f"=%{name}="))
                out.add(lib.SAYSO_KEY_MEASURE, bytes([number, CATEGORIES[category]]), body)
        for sign in measure.after:
            is_letter = len(sign) == 1
            flags = measure.flags if is_letter else measure.flags & ~lib.SAYSO_UNIT_ATTACHED
            out.add(lib.SAYSO_KEY_UNIT_AFTER, sign, bytes([number, flags]))
        for sign in measure.before:
            out.add(lib.SAYSO_KEY_UNIT_BEFORE, sign, bytes([number, measure.flags]))
        for noun in _sides(measure.forms.values())[1]:
            out.add(lib.SAYSO_KEY_NOUN, noun.partition(" ")[0], bytes([out.add_set(name)]))


def add_scales(out: Assembler, locale: Locale) -> None:
    for length in "long", "short":
        for patterns in locale.compact_decimal_formats.get(length, {}).values():
            for size, pattern in patterns.items():
                found = re.fullmatch(r"0\s([^0;]+)", pattern.pattern.replace("'", ""))
                if found and len(word := found[1].rstrip(".")) >= _SHORTEST_SCALE:
                    out.add(lib.SAYSO_KEY_SCALE, word, bytes([len(size) - 1, length == "short"]))


def _is_in_words(pattern: str, locale: Locale) -> bool:
    """Not so Welsh "km²", nor Greek "gigabyte", whose letters no Greek voice has."""
    name, own = pattern.replace("{0}", ""), locale.get_display_name() or ""
    is_foreign = re.search("[a-z]", name) and not re.search("[a-z]", own)
    return has_letters(name) and not is_foreign and not any(map(str.isdigit, name))


def _unit_patterns(locale: Locale, unit: str, length: str) -> dict[str, str]:
    # Babel's public functions format a number. They do not give the patterns.
    patterns: Any = locale._data["unit_patterns"].get(unit, {}).get(length, {})
    return {name: patterns[name] for name in CATEGORIES if name in patterns}


def _sides(patterns: Iterable[str]) -> tuple[list[str], list[str]]:
    """What is written before the number, and what after, where a pattern has only one."""
    pairs = [[written(side) for side in p.split("{0}")] for p in patterns if "{0}" in p]
    before = [first for first, last in pairs if first and not last]
    return before, [last.rstrip(".") for first, last in pairs if last and not first]


def _agreeing_set(grammar: rbnf.Grammar, gender: str) -> str:
    genders = (*_GENDER_SETS.get(gender, (gender,)), "masculine", "common", "reale")
    whole = rbnf.first_of(grammar, *(f"cardinal-{name}" for name in genders), "cardinal")
    name = f"counting {whole}"
    grammar[name] = rbnf.from_text(name, f"x.x: =%cardinal=; 0: =%{whole or 'cardinal'}=")
    return name


def _own_currencies(locales: Sequence[str]) -> list[str]:
    likely = get_global("likely_subtags")
    territories = (likely.get(locale, locale).rpartition("_")[2] for locale in locales)
    found = (get_territory_currencies(territory) for territory in territories)
    return next(filter(None, found), [])[:1]


def _currencies(
    locale: Locale, locales: Sequence[str], conventions: Conventions
) -> Iterator[Measure]:
    own = _own_currencies(locales)
    patterns = locale._data["currency_unit_patterns"]
    for code in dict.fromkeys([*own, *_CURRENCIES]):
        if code not in locale.currencies:
            continue
        plurals = {
            "other": locale.currencies[code],
            **locale._data["currency_names_plural"].get(code, {}),
        }
        plurals = {k: re.sub(conventions.currency_origins, "", v) for k, v in plurals.items()}
        forms = {
            name: patterns.get(name, patterns["other"]).replace(
                "{1}", plurals.get(name, plurals["other"])
            )
            for name in CATEGORIES
        }
        forms = {name: form for name, form in forms.items() if _is_in_words(form, locale)}
        if "other" not in forms:
            continue
        symbol = written(locale.currency_symbols.get(code, code))
        signs = [code, *_CURRENCIES.get(code, "").split(), *conventions.signs.get(code, "").split()]
        signs += [symbol] if code in own or not symbol.isalpha() else []
        flags = lib.SAYSO_UNIT_MONEY
        if get_currency_precision(code) == 2 and patterns["other"].endswith("{1}"):
            flags |= lib.SAYSO_UNIT_HUNDREDTHS
        noun = plurals.get("one", plurals["other"]).split()[0]
        is_feminine = noun.endswith(tuple(conventions.feminine_endings.split()))
        leads = locale.currency_formats["standard"].pattern.startswith("¤")
        before = [sign for sign in signs if sign == code or not sign.rstrip(".").isalpha() or leads]
        before += [f"{sign}." for sign in before if sign.isalpha() and sign != code]
        after = [sign.rstrip(".") for sign in signs]
        yield Measure(forms, after, before, "feminine" if is_feminine else "masculine", flags)
