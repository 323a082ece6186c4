"""What the reader says. The expected readings are model-labelled; phones are CMUdict's."""

import string
import time
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayso.formats import phoneset
from sayso.runtime import steps
from sayso.runtime._native import lib
from sayso.runtime.language import FrontEnd, Language

ENGLISH = Language()
HERE = Path(__file__).parent
CASES = [line.split("\t") for line in (HERE / "cases.tsv").read_text("utf-8").splitlines()]
LAID_OUT = {"markdown", "markup", "code", "symbols"}  # kinds in which a line end means something
MARKS = ["", " /", ",", ";", ".", "?", " ¶"]  # by boundary


def words(text: str) -> str:
    return " ".join(word.spelling for word in ENGLISH.read(text) if word.spelling)


def phones(text: str) -> list[str]:
    return [phoneset.spell(ENGLISH.phones, w.phones, w.stress) for w in ENGLISH.read(text)]


@pytest.mark.parametrize("kind", sorted({kind for kind, _, _ in CASES}))
def test_each_kind_is_read_as_a_person_would(kind: str) -> None:
    said = {
        (text, right): words(text.replace("\\n", "\n")) for k, text, right in CASES if k == kind
    }
    assert [(t, own) for (t, right), own in said.items() if own not in right.split(" | ")] == []


def test_a_line_end_in_place_of_any_blank_changes_no_word() -> None:
    for kind, text, _ in CASES:
        for at in (at for at, c in enumerate(text[:-1]) if c == " " and kind not in LAID_OUT):
            if text[at + 1] != "-":  # which would start a list
                assert words(f"{text[:at]}\r\n{text[at + 1 :]}") == words(text)


def value_of(spoken: str) -> int:
    """An independent parser of cardinals."""
    small = (
        "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen "
        "fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy "
        "eighty ninety"
    )
    values = dict(zip(small.split(), [*range(20), *range(20, 100, 10)], strict=True))
    scales = {"thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}
    total = group = 0
    for word in spoken.split():
        if word in scales:
            total, group = total + group * scales[word], 0
        else:
            group = group * 100 if word == "hundred" else group + values[word]
    return total + group


@settings(derandomize=True, max_examples=200)
@given(st.integers(0, 10**15 - 1))
def test_a_cardinal_reads_back_as_its_value(number: int) -> None:
    assert value_of(words(f"{number:,}")) == number


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Dr. Lee met Mr. J. Smith. He left.", "doctor lee met mister j smith. he left."),
        ("The U.S. Army left the U.S. Then rain.", "the u s army left the u s. then rain."),
        ("At 5 p.m. Monday. At 6 p.m. Bob came.", "at five p m monday. at six p m. bob came."),
        ("Elm St. Apt. 4", "elm street apartment four."),
        ("Is it here? Where is it?", "is it here? where is it."),
        ("John, where is it? When I go, will you?", "john, where is it. when i go, will you?"),
        ("Wait — no: go (now)", "wait; no; go, now."),
        ("One\n\nIs it two?\n\nThree\nfour", "one ¶ is it two? three four."),
        ("File > Save As", "file, save as."),
        ("12\t500\n\nA | B\nC | D", "twelve, five hundred ¶ a, b. c, d."),
        ("<ul><li>one<li>two</ul><td>a</td><td>b</td>", "one. two. a, b."),
        ("- [x] milk\n- [ ] eggs", "checked, milk. unchecked, eggs."),
        ("# News\nsome text\n- one\n- two", "news. some text. one. two."),
        (
            "The old man walked slowly down to the harbour and then he sat on a bench",
            "the old man walked slowly down to the harbour / and then he sat on a bench.",
        ),
    ],
)
def test_phrases_end_where_a_speaker_would_end_them(text: str, expected: str) -> None:
    assert " ".join(w.spelling + MARKS[w.boundary] for w in ENGLISH.read(text)) == expected


@pytest.mark.parametrize(
    ("text", "index", "expected"),
    [
        ("hello", 0, "HH AH0 L OW1"),
        ("aardvark", 0, "AA1 R D V AA2 R K"),  # rare words, which are stored as corrections
        ("worcestershire", 0, "W UH1 S T ER0 SH ER0"),
        ("nothin'", 0, "N AH1 TH IH0 N"),
        ("the end", 0, "DH IY0"),
        ("the user", 0, "DH AH0"),
        ("the FBI", 0, "DH IY0"),
        ("a plan", 0, "AH0"),
        ("a ", 0, "EY1"),
        ("Press a to add", 1, "EY1"),
        ("a to-do list", 0, "AH0"),
        ("Shhh", 0, "SH SH"),
        ("Hmmmm", 0, "HH M M"),
        ("Th-thank you", 0, "TH AH0"),
        ("Th-the end", 0, "DH AH0"),
        ("T-test", 0, "T IY1"),
        ("plan A", 1, "EY1"),
        ("aardvark's", 0, "AA1 R D V AA2 R K S"),
        ("quiches", 0, "K IY1 SH IH0 Z"),
        ("retweeting", 0, "R IY0 T W IY1 T IH0 NG"),
        ("catflap", 0, "K AE1 T F L AE2 P"),
        ("résumé", 0, "R EH1 Z AH0 M EY2"),
        ("frappé", 0, "F R AE1 P EY2"),
        ("You must read the label.", 2, "R IY1 D"),
        ("She had read the label.", 2, "R EH1 D"),
        ("We live by the sea.", 1, "L IH1 V"),
        ("It was a live concert.", 3, "L AY1 V"),
        ("They want to record a song.", 3, "R AH0 K AO1 R D"),
        ("He set a new record.", 4, "R EH1 K ER0 D"),
        ("You have to wind the spring.", 3, "W AY1 N D"),
        ("A cold wind blew.", 2, "W IH1 N D"),
        ("She used to swim.", 1, "Y UW1 S T"),
        ("She used my pen.", 1, "Y UW1 Z D"),
    ],
)
def test_pronunciation(text: str, index: int, expected: str) -> None:
    assert phones(text)[index] == expected


def test_each_ascii_mark_has_a_name_of_its_own_when_alone_or_quoted() -> None:
    names = [words(mark) for mark in string.punctuation]
    assert all(names)
    assert len(set(names)) == 32
    for mark, name in zip(string.punctuation, names, strict=True):
        quote = "'" if mark == '"' else '"'
        assert words(f"Type {quote}{mark}{quote} now") == f"type {name} now"


@pytest.mark.parametrize(("text", "name"), [("—", "em dash"), ("™", "trade mark"), ("€\n", "euro")])
def test_another_lone_symbol_has_its_name_from_cldr(text: str, name: str) -> None:
    assert words(text) == name


def test_a_released_voice_gains_the_closed_sets() -> None:
    released = Language(HERE.parents[1] / "fixtures" / "voice-1" / "tiny.lang")
    said = released.read('Press Ctrl+Esc, <b>then</b> "{" 10⁸ ①')
    assert " ".join(word.spelling for word in said) == (
        "press control escape then open brace ten to the power of eight one"
    )


def test_a_guessed_word_has_one_primary_stress() -> None:
    for word in ["zorblat", "flumptastic", "quexinator", "brillig", "snorfelation"]:
        assert ENGLISH.read(word)[0].stress.count(1) == 1


def test_a_very_long_word_comes_in_pieces() -> None:
    first, second = ENGLISH.read("pneumonoultramicroscopicsilicovolcanoconiosis")
    assert (len(first.phones), first.boundary, second.spelling) == (32, 0, "")


def test_variants_are_the_other_pronunciations() -> None:
    article, tomato, letter = ENGLISH.read("a tomato A.")
    assert [phoneset.spell(ENGLISH.phones, *v) for v in ENGLISH.variants(tomato)] == [
        "T AH0 M AA1 T OW2"
    ]
    assert (len(ENGLISH.variants(article)), ENGLISH.variants(letter)) == (1, [])
    assert article.word_class == lib.SAYSO_CLASS_DETERMINER


def test_words_point_at_their_source() -> None:
    text = "\ufeff🎉 “Café” &amp; **Dr.** Lee’s [5 km](http://x.example) for $2.50"
    assert [text[word.start : word.end] for word in ENGLISH.read(text)] == [
        *("🎉", "🎉", "Café", "&amp;", "Dr", "Lee’s", "5", "km", "for"),
        *["$2.50"] * 5,
    ]


@settings(derandomize=True, max_examples=150)
@given(st.text(st.sampled_from("aeIX Dr.19,:/$%-'\"&;#é—½🎉\n"), max_size=60))
def test_any_text_gives_spans_in_order(text: str) -> None:
    spans = [(word.start, word.end) for word in ENGLISH.read(text)]
    assert all(0 <= start < end <= len(text) for start, end in spans)
    assert [start for start, _ in spans] == sorted(start for start, _ in spans)


def test_a_terminals_colour_codes_are_left_out() -> None:
    assert words("\x1b[1;32mBuild\x1b[0m passed") == "build passed"


def test_what_cannot_be_read_is_counted() -> None:
    reader = FrontEnd(ENGLISH)
    assert [word.spelling for word in reader.read(steps.plain("ok 你好 𐍈\x00 go"))] == [
        "okay",
        "go",
    ]
    assert reader.n_skipped == 4


@pytest.mark.parametrize("text", ["", " \n", "...", "你好", "**"])
def test_text_with_nothing_to_say_gives_no_words(text: str) -> None:
    assert ENGLISH.read(text) == []


@pytest.mark.parametrize("piece", ["7", "la", "1,", " ", "&", "a.", "("])
def test_time_is_linear_in_an_endless_run(piece: str) -> None:
    def seconds(n_pieces: int) -> float:
        started = time.process_time()
        ENGLISH.read(piece * n_pieces)
        return time.process_time() - started

    assert seconds(8000) < 30 * seconds(800) + 0.05  # a quadratic reader would take 100 times


def test_the_language_fits_its_budget() -> None:
    assert sum(map(len, ENGLISH.sections.values())) < 630_000
