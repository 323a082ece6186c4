"""Numbers in any language: CLDR compiled, and then read by the C."""

import random
import re
import unicodedata
from decimal import Decimal

import icu_peer
import pytest
from babel import Locale
from speaking import need
from written_numbers import CASES, read, section

from sayso.builder.language.cldr import compile_cldr, rbnf, table
from sayso.builder.language.cldr.assembler import CATEGORIES, Assembler
from sayso.builder.language.general import compile_language
from sayso.runtime import steps
from sayso.runtime._native import lib
from sayso.runtime.language import FrontEnd


@pytest.mark.parametrize(("tag", "reading", "text", "expected"), CASES)
def test_a_written_form_is_said_as_the_language_says_it(tag, reading, text, expected):
    assert read(section(tag), text, reading) == (unicodedata.normalize("NFC", expected), 0)


@pytest.mark.parametrize("tag", ["de", "ru", "es", "ar", "hi", "fr", "tr", "ko"])
def test_a_compiled_language_speaks_the_same_words_however_the_text_arrives(tag):
    language = compile_language(tag)
    for text, expected in (case[2:] for case in CASES if case[:2] == [tag, "AUTO"]):
        front_end, offsets = FrontEnd(language), steps.OffsetMap()
        script = steps.Passage([steps.Feed(offsets.add(character)) for character in text], offsets)
        words = [word for word in front_end.read(script) if word.phones]
        said = unicodedata.normalize("NFC", " ".join(word.spelling for word in words))
        if re.fullmatch(r"\d+(\.\d+){2,}", text):  # the language names the stops that are left
            expected = expected.replace(" . ", " punkt ")
        assert said.split() == re.findall(r"[^ .,:-]+", expected.lower()), text
        assert front_end.n_skipped == 0, text


def test_every_language_is_spelled_as_icu_spells_it_from_the_same_rules():
    need("icuinfo")  # Debian's libicu-dev brings the program with the library
    numbers = random.Random(1).sample(icu_peer.sample(130, 300), 80)
    for locale in icu_peer.LOCALES:
        peer = icu_peer.Icu(locale, icu_peer.rule_text(locale))
        (outcomes,) = icu_peer.compare(locale, numbers, [peer])
        assert not outcomes["different"], locale
        assert len(outcomes["same"]) > 80, locale


def test_plural_categories_are_those_that_babel_computes():
    numbers = [
        *map(str, range(125)),
        "1000000",
        "0.0",
        "0.1",
        "1.0",
        "1.10",
        "2.5",
        "21.01",
        "3.11",
    ]
    for locale in icu_peer.LOCALES:
        rules, out = Locale.parse(locale).plural_form, Assembler({})
        out.add_plural_rules(rules.rules)
        data = out.pack()
        for text in numbers:
            whole, _, places = text.partition(".")
            ours = lib.sayso_numbers_plural(
                data, len(data), int(whole), int(places or 0), len(places)
            )
            assert ours == CATEGORIES[rules(Decimal(text))], (locale, text)


def test_no_language_says_two_round_numbers_alike():
    numbers = {n * 10**power for n in range(1, 21) for power in range(17)}
    for locale in icu_peer.LOCALES:
        assert len({read(section(locale), str(n), "CARDINAL") for n in numbers}) == len(numbers), (
            locale
        )


def test_every_language_with_rules_compiles_and_leaves_no_digit_unsaid():
    for locale in icu_peer.LOCALES:
        said, n_skipped = read(section(locale), "21 km, 3 €, 50%, 2024-03-15, 14:05, 1200000")
        assert n_skipped == 0 and not any(map(str.isdecimal, said)), locale


@pytest.mark.parametrize("tag", ["sxb", "yo", "hi-Latn", "az-Cyrl", "und", "x-mine"])
def test_without_rules_every_digit_is_counted_and_nothing_is_said(tag):
    assert not compile_cldr(tag).has_numbers
    assert read(section(tag), "25 km -3.50 14:05 007") == ("km -. :", 2 + 3 + 4 + 3)


def test_the_digits_of_each_script_have_their_unicode_values():
    zeros = "0٠۰߀०০੦૦୦௦౦೦൦෦๐໐༠၀០᠐᱐０𞥐"
    for digit in (chr(ord(zero) + value) for zero in zeros for value in range(10)):
        assert read(section("de"), digit) == read(section("de"), str(unicodedata.decimal(digit)))


def test_the_listed_words_hold_every_letter_that_is_said():
    letters = set("".join(compile_cldr("ru").number_words))
    said, _ = read(section("ru"), "-1234567890,5 °C 40-го 3 € 01.02.2024 9 ГБ")
    assert set(said) - set(" ") <= letters


@pytest.mark.parametrize("rule", ["=%loop=", "←← →→ →→", "x" * 200 + "=%loop="])
def test_rules_that_never_end_are_given_up_and_the_digits_counted(rule):
    out = Assembler({"loop": rbnf.from_text("loop", f"0: {rule}")})
    out.add_set("loop", lib.SAYSO_SET_CARDINAL)
    assert read(out.pack(), "42") == ("", 2)


def test_a_section_cut_short_anywhere_still_accounts_for_a_digit():
    whole = section("de")
    for size in range(0, len(whole), 7):
        assert read(whole[:size], "7") in [("sieben", 0), ("", 1)]


def test_a_digit_starts_a_number_even_if_the_table_lists_it_as_a_unit():
    entries = table.unpack(section("de"))
    sign = bytes([lib.SAYSO_KEY_UNIT_BEFORE])
    damaged = table.pack(entries | {sign + b"8": entries[sign + b"$"]})
    assert read(damaged, "8 und 80") == ("acht und achtzig", 0)
