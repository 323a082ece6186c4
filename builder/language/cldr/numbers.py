"""The section "lang.numbers", from CLDR and from a user's own number words."""

import dataclasses
from collections.abc import Sequence

from babel import Locale, localedata
from babel.core import get_global

from sayso.builder.language.cldr import calendar, measures, rbnf, user_rules
from sayso.builder.language.cldr.assembler import Assembler
from sayso.builder.language.cldr.conventions import Conventions, conventions_for
from sayso.builder.language.cldr.locales import fallbacks
from sayso.builder.language.cldr.ordinals import add_ordinals
from sayso.formats.number_words import NumberWords
from sayso.runtime._native import lib

_ORDINALS = ("ordinal-masculine", "ordinal", "ordinal-common", "ordinal-native")
# A rule for 0 divides by 1, so its remainder says "zero".
_DEFAULT_SETS = {
    "cardinal": "0: =%spellout-numbering=",
    "day": "0: =%cardinal=",
    "year": "0: =%cardinal=",
    "date-year": "0: =%year=",
    "hour": "0: =%cardinal=",
    "full-hour": "0: =%cardinal= →%cardinal→ →%cardinal→",
    "minute": "0: →%cardinal→ =%cardinal=; 10: =%cardinal=",
}


def assemble(tag: str, words: NumberWords) -> Assembler | None:
    """None if neither CLDR nor `words` can say any number."""
    locales = fallbacks(tag)
    grammar = rbnf.load(locales)
    conventions = conventions_for(locales)
    if not grammar:  # most conventions name CLDR's sets
        conventions = Conventions(ordinal_dot=conventions.ordinal_dot)
    _correct(grammar, conventions)
    user_rules.apply(words, grammar)
    if not grammar:
        return None

    locale = _babel_locale(locales)
    style = _style(locale, conventions, words)
    out = Assembler(grammar, bool(style & lib.SAYSO_STYLE_DECIMAL_COMMA))
    out.add(lib.SAYSO_KEY_STYLE, b"", bytes([style, calendar.date_order(locale)]))
    out.add_plural_rules(locale.plural_form.rules if locale else {"one": "n in 1"})
    _add_fixed_sets(out, conventions)
    add_ordinals(out, locales, conventions)
    calendar.add_calendar(out, locale, conventions, words.months)
    measures.add_measures(
        out,
        [
            *measures.from_user(words.units),
            *(measures.from_cldr(locale, locales, conventions) if locale else ()),
        ],
    )
    if locale:
        measures.add_scales(out, locale)
    return out


def _babel_locale(locales: Sequence[str]) -> Locale | None:
    name = next((name for name in locales if localedata.exists(name)), None)
    if not name:
        return None
    # Babel merges in a locale's parents, and the parent of Hindi in Latin letters is English.
    parents = get_global("parent_exceptions")
    is_own = all(parents.get(locale, "root") in ("root", *locales) for locale in locales)
    return Locale.parse(name) if is_own else None


def _correct(grammar: rbnf.Grammar, conventions: Conventions) -> None:
    if largest := conventions.largest:
        for rule_set in grammar.values():
            kept = {base: rule for base, rule in rule_set.rules.items() if base <= largest}
            rule_set.rules = kept | {largest + 1: rbnf.NO_WORDS}
    for wrong, right in conventions.corrections.items():
        for rule_set in grammar.values():
            for key, text in rule_set.special.items():
                rule_set.special[key] = text.replace(wrong, right)
            for base, rule in rule_set.rules.items():
                rule_set.rules[base] = dataclasses.replace(
                    rule, text=rule.text.replace(wrong, right)
                )


def _style(locale: Locale | None, conventions: Conventions, words: NumberWords) -> int:
    symbols = locale.number_symbols["latn"] if locale else {}
    decimal_sign = words.settings.get("decimal sign", symbols.get("decimal"))
    return int(
        lib.SAYSO_STYLE_DECIMAL_COMMA * (decimal_sign == ",")
        | lib.SAYSO_STYLE_APOSTROPHE_GROUPS * (symbols.get("group") in ("'", "’"))
        | lib.SAYSO_STYLE_ORDINAL_DOT * conventions.ordinal_dot
    )


def _add_fixed_sets(out: Assembler, conventions: Conventions) -> None:
    """Each set comes after those that it uses, which so get their fixed numbers."""
    texts = dict(_DEFAULT_SETS)
    if year := rbnf.first_of(out.grammar, "numbering-year"):
        texts["year"] = f"0: =%{year}="
    if ordinal := rbnf.first_of(out.grammar, *_ORDINALS):
        texts["ordinal"] = f"0: =%{ordinal}="
    for name, text in (texts | conventions.sets).items():
        out.grammar[name] = rbnf.from_text(name, text)
        out.add_set(name, getattr(lib, f"SAYSO_SET_{name.upper().replace('-', '_')}"))
