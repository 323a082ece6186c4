"""Files of spelling rules and number words, spliced from awkward pieces. `make fuzz` tries more."""

import os

import written_numbers
from hypothesis import given, settings
from hypothesis import strategies as st

from sayso.builder.language.general import compile_language
from sayso.formats import spelling_text
from sayso.formats.errors import SaysoError

seeded = settings(
    max_examples=int(os.environ.get("SAYSO_EXAMPLES", 50)),
    derandomize=True,
    deadline=None,
    database=None,
)

ODD = [*"◌\u0301\u093f\u200d\xa0\x00\x1f'’#=[]/,;-+012İẞς中난😀", "\r", "a" * 20, "a" * 300]


def pieces(*usual):
    """Mostly one of `usual`, so that many files are accepted."""
    odd = st.lists(st.sampled_from([*usual, *ODD]), max_size=3).map("".join)
    return st.integers(0, 5).flatmap(lambda lot: st.sampled_from(usual) if lot < 5 else odd)


def line(*parts):
    return st.tuples(*(st.just(p) if isinstance(p, str) else p for p in parts)).map(" ".join)


LETTERS = pieces("a", "e", "b", "sch", "é", "я", "क", "◌्")
SOUNDS = st.lists(pieces("a", "e1", "k", "ʃ", "-", "silent"), min_size=1, max_size=2).map(" ".join)
CONTEXT = line(pieces("after", "before", "at"), pieces("start", "end", "vowel", "consonant", "e"))
RULE_LINES = st.one_of(
    line("[letters]\n", LETTERS, st.lists(CONTEXT, max_size=2).map(" ".join), "=", SOUNDS),
    line("[settings]\n", pieces("vowels", "inherent vowel", "function words"), "=", SOUNDS),
    line("[settings]\nstress =", pieces("last", "free", "none")),
    line("[marks]\n", pieces("◌́", "+", "a"), "=", pieces("primary", "leading")),
    line(pieces("[names]\n", "[ipa]\n"), LETTERS, "=", SOUNDS),
)
NUMBER_LINES = st.one_of(
    line(pieces("0", "5", "1 000", "minus", "point", "month 3", "ordinal 2"), "=", LETTERS),
    line(pieces("10", "20", "100", "10" + "0" * 16), "=", LETTERS, pieces("{count}", "[a {rest}]")),
    line(pieces("ordinal", "unit km", "unit %"), "=", LETTERS, pieces("{number}", "| a {number}")),
)


@seeded
@given(st.lists(RULE_LINES, max_size=4))
def test_spelling_rules_are_refused_or_read_alike_once_written_out_again(lines):
    text = "\n".join(["[settings]", "vowels = o", "[letters]", "o = o", "t = t", *lines])
    try:
        language = compile_language("und", rules=spelling_text.parse(text, "rules"))
    except SaysoError:
        return
    again = compile_language("und", rules=language.rules)
    assert language.read("toto")
    assert again.read(f"toto {text}") == language.read(f"toto {text}")


@seeded
@given(st.lists(NUMBER_LINES, max_size=4))
def test_number_words_are_refused_or_are_said(lines):
    try:
        section = written_numbers.section.__wrapped__("und", "\n".join(["1 = moja", *lines]))
    except SaysoError:
        return
    said, _ = written_numbers.read(section, "1 and -5, 25 km, 110%, 2.5, 1000000000000000000000")
    assert said.startswith("moja ")


def test_the_highest_listed_number_may_be_a_trillion():
    section = written_numbers.section(
        "und", "1 = moja\n2 = mbili\n1000000000000 = trilioni {count}"
    )
    assert written_numbers.read(section, "2,000,000,000,001") == ("trilioni mbili moja", 0)
