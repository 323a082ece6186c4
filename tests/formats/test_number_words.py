"""A user's list of number words, from the file to what is said."""

import re
from pathlib import Path

import pytest
from written_numbers import read, section

from sayso import SaysoError
from sayso.formats import number_words

MANUAL = (Path(__file__).parents[2] / "docs/numbers.md").read_text(encoding="utf-8")
SWAHILI = re.search(r"```text\n(.*?)```", MANUAL, re.DOTALL)[1]
UNITS = "\n".join(f"{n} = {word}" for n, word in enumerate(["o", "a", "b", "c", "d"]))


def test_the_manuals_example_counts_as_cldr_does_in_swahili():
    for number in [*range(100), 100, 101, 250, 999]:
        ours, cldr = read(section("sxb", SWAHILI), str(number)), read(section("sw"), str(number))
        assert ours[0].replace(" na ", " ") == cldr[0].replace(" na ", " ").replace(
            "sifuri", "sufuri"
        )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("21", "ishirini na moja"),
        ("2,300", "elfu mbili na mia tatu"),
        ("-3.05", "hasi tatu nukta sufuri tano"),
        ("12%", "asilimia kumi na mbili"),
        ("KSh 50", "shilingi hamsini"),
        ("50 KSh", "shilingi hamsini"),
        ("2/1/2000", "mbili Januari elfu mbili"),
        ("2000000", "mbili sufuri sufuri sufuri sufuri sufuri sufuri"),
    ],
)
def test_a_language_without_rules_is_read_from_the_list(text, expected):
    assert read(section("sxb", SWAHILI), text) == (expected, 0)


def test_an_ordinal_takes_its_own_line_or_else_the_pattern():
    assert read(section("sxb", SWAHILI), "1 7", "ORDINAL") == ("kwanza ya saba", 0)


@pytest.mark.parametrize(
    ("lines", "text", "expected"),
    [
        ("5 = hand [and {rest}]", "5 7", ("hand hand and b", 0)),
        ("10 = ten\n11 = eleven", "11 12", ("eleven ten b", 0)),
        ("10 = ten\n40 = twoscore {rest}", "52", ("twoscore ten b", 0)),
        ("20 = [{rest} and] twenty", "20 23", ("twenty c and twenty", 0)),
        ("100 = hundred\n200 = {count} hundreds", "101 300", ("hundred a c hundreds", 0)),
        ("10 = ten", "34", ("c d", 0)),
        ("", "19", ("a", 1)),
        ("", "-1.2", ("a , b", 2)),
        ("point = dot\ndecimal sign = ,", "1,2", ("a dot b", 0)),
        ("unit m = {number} pace | {number} paces", "1 m 2m", ("a pace b paces", 0)),
    ],
)
def test_each_way_of_counting_can_be_listed_and_gaps_are_never_guessed(lines, text, expected):
    assert read(section("sxb", f"{UNITS}\n{lines}"), text) == expected


def test_a_list_overrides_cldr_inside_longer_numbers_and_leaves_the_rest():
    numbers = section("de", "2 = zwo\nminus = unter\nunit € = {number} Öcken")
    assert read(numbers, "22 -3 km 1 €") == ("zwoundzwanzig unter drei Kilometer ein Öcken", 0)


def test_a_list_gains_the_units_of_a_language_that_cldr_knows_but_cannot_count_in():
    assert read(section("bn", "5 = পাঁচ"), "৫ km") == ("পাঁচ কিলোমিটার", 0)


@pytest.mark.parametrize(
    "data",
    [
        "1 = mója\r\n1,000 = elfu {count}\r\n".encode("utf-16"),
        "1\tmo\u0301ja\n1 000\telfu { Count }\n2\t\n".encode("utf-8-sig"),
        "# mine\n\n १=mója # one\n1000\xa0=\xa0elfu  {count}".encode(),
    ],
)
def test_a_list_means_the_same_however_it_was_saved(tmp_path, data):
    (tmp_path / "n.txt").write_bytes(data)
    assert number_words.read(tmp_path / "n.txt").cardinals == {1: "mója", 1000: "elfu {count}"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2 mbili", 'no "="'),
        ("minsu = hasi", "not a number"),
        ("2.5 = nusu", "not a number"),
        ("1 = mosi", "earlier line"),
        ("11 = kumi na {rest}", "round number"),
        ("3 = {count}", "round number"),
        ("10 = kumi {units}", "{count} and {rest}"),
        ("10 = kumi [na {rest}", "brackets"),
        ("12 = 10 na 2", "in letters"),
        ("2 = ←←", "in letters"),
        ("unit km = kilomita", "where the number goes"),
        ("1" + "0" * 18 + " = x", "18 digits"),
        ("2 = " + "x" * 300, "200 bytes"),
    ],
)
def test_a_bad_line_is_refused_with_its_number_and_the_cause(line, cause):
    with pytest.raises(SaysoError, match=f"^n.txt, line 2: .*{re.escape(cause)}"):
        number_words.parse(f"1 = moja\n{line}", "n.txt")
