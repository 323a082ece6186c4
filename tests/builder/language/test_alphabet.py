"""What is guessed of a language from its text alone."""

import itertools
import unicodedata

import pytest

from sayso.builder.language.alphabet import guess_rules
from sayso.builder.language.general import compile_language
from sayso.builder.language.vowels import sukhotin
from sayso.formats.language_info import check_tag


def test_sukhotins_algorithm_finds_the_vowels_of_sagitta():
    assert sukhotin({"sagitta": 1}) == {"a", "i"}


@pytest.mark.parametrize(
    ("text", "is_vowel"), [("syksy on lyhyt ja kylmä", True), ("yoona yamulaga eya", False)]
)
def test_y_is_a_vowel_where_it_often_has_none_beside_it(text, is_vowel):
    assert ("y" in guess_rules("und", [text]).vowels) == is_vowel


def test_the_commonest_short_words_are_function_words():
    rules = guess_rules("de", ["Der Kapitän und der Kapitän und der Kapitän und ein Hund."])
    assert set(rules.function_words) == {"der", "und"}


def test_a_few_words_in_another_script_are_not_part_of_the_alphabet():
    rules = guess_rules("ru", ["мама мыла раму " * 10 + "OK"])
    assert set(rules.phones) == set("мамамылараму")


def test_an_accent_that_comes_once_a_word_is_stress_and_one_that_recurs_is_not():
    once = [f"{a}{v}{b}a" for a, v, b in itertools.product("ptk", "áéíó", "lmn")]
    assert guess_rules("und", [*once, "peito"]).marks == {"\u0301": "primary"}
    assert guess_rules("und", [word + "tá" for word in once]).marks == {}


def test_with_too_many_letters_the_rarest_take_their_base_letters_sound():
    marked = [letter + mark for letter in "bcdfghjklmnpqrstvz" for mark in "̧̣̱̇̈̃̂"]
    text = [f"{letter}a " * (2 + len(marked) - at) + letter[0] for at, letter in enumerate(marked)]
    language = compile_language("und", text=[*text, "bcdfghjklmnpqrstvz " * 200])
    rarest, plain, commonest = language.read(f"{marked[-1]}a za {marked[0]}a")
    assert rarest.phones == plain.phones
    assert language.phones[commonest.phones[0]].name == unicodedata.normalize("NFC", marked[0])


@pytest.mark.parametrize(
    ("given", "tag"), [("PT_br", "pt-BR"), ("sr-latn", "sr-Latn"), ("de-x-ab", "de-x-ab")]
)
def test_a_tag_is_put_in_its_usual_case(given, tag):
    assert check_tag(given) == tag
