"""Names of emoji and symbols, compiled and then looked up by the C."""

import functools
import re

import emoji
import pytest

from sayso.builder.language.cldr import compile_names
from sayso.builder.language.cldr.locales import fallbacks
from sayso.runtime._native import ffi, lib

section = functools.cache(compile_names)


def named(tag, text):
    """The name, the text that is left, and whether it was an emoji."""
    data, name, is_emoji = text.encode(), ffi.new("char[]", lib.SAYSO_NAME_BYTES), ffi.new("int *")
    size = lib.sayso_numbers_name(section(tag), len(section(tag)), data, len(data), name, is_emoji)
    return ffi.string(name).decode(), data[size:].decode(), bool(is_emoji[0])


@pytest.mark.parametrize(
    ("tag", "text", "expected"),
    [
        ("en", "👍!", ("thumbs up", "!", True)),
        ("en", "👍🏽👍", ("thumbs up medium skin tone", "👍", True)),
        ("en", "❤\ufe0f x", ("red heart", " x", True)),
        ("en", "🇩🇪🇫🇷", ("flag Germany", "🇫🇷", True)),
        ("en", "🇹🇹", ("flag Trinidad and Tobago", "", True)),
        ("en", "👩🏿\u200d🚀", ("woman astronaut dark skin tone", "", True)),
        ("en", "🫱🏻\u200d🫲🏿", ("handshake light skin tone dark skin tone", "", True)),
        ("en", "👩\u200d🐟", ("woman", "\u200d🐟", True)),
        ("en", "1\ufe0f\u20e3", ("keycap 1", "", True)),
        ("en", "12", ("", "12", False)),
        ("en", "©", ("copyright", "", False)),
        ("en-GB", "≠", ("not equal", "", False)),
        ("de-AT", "?", ("Fragezeichen", "", False)),
        ("ru", "🐈", ("кошка", "", True)),
        ("sw", "🐈", ("", "🐈", False)),
        ("sxb", "?", ("", "?", False)),
    ],
)
def test_the_longest_sequence_is_named_in_the_language_or_not_at_all(tag, text, expected):
    assert named(tag, text) == expected


@pytest.mark.parametrize("tag", ["en", "ru"])
def test_every_emoji_is_taken_whole_and_has_the_words_of_its_name(tag):
    emoji.config.load_language(tag)
    for sequence, data in emoji.EMOJI_DATA.items():
        if tag in data:
            name, left, _ = named(tag, sequence)
            assert not left
            # The library misspells some names in the entries that have a variation selector.
            listed = emoji.EMOJI_DATA.get(sequence.replace("\ufe0f", ""), data).get(tag, data[tag])
            words = set(re.findall(r"[^\W_]+", listed.lower())) - {"и"}
            assert words <= set(re.findall(r"\w+", name.lower())), sequence


def test_english_names_take_under_45_kilobytes():
    assert 0 < len(section("en")) < 45_000


@pytest.mark.parametrize(
    ("tag", "used", "unused"),
    [
        ("es-MX", ["es_MX", "es_419", "es"], ["root"]),
        ("DEU-ch", ["de_CH", "de"], []),
        ("iw", ["he"], []),
        ("nb-NO", ["nb", "no"], []),
        ("sr-ME", ["sr_Latn"], ["sr"]),
        ("hi-Latn", [], ["hi", "en_IN", "en"]),
        ("az-Cyrl", ["az_Cyrl"], ["az"]),
        ("pt-AO-x-mine", ["pt_PT", "pt"], []),
        ("und", [], ["en", "root"]),
    ],
)
def test_a_tag_falls_back_only_within_its_language_and_script(tag, used, unused):
    assert [locale for locale in fallbacks(tag) if locale in used + unused] == used
