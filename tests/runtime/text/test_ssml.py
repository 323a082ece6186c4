import re
import warnings
from dataclasses import astuple

import pytest

from sayso import SaysoError
from sayso.formats import phoneset
from sayso.runtime import steps
from sayso.runtime.language import FrontEnd, Language, SpokenWord
from sayso.runtime.markup import parse

ENGLISH = Language()


def read(markup: str) -> list[SpokenWord]:
    return list(FrontEnd(ENGLISH).read(parse(markup, ENGLISH)))


def styles(body: str) -> list[tuple[float, ...]]:
    found = parse(f"<speak>{body}</speak>", ENGLISH).steps
    return [tuple(round(x, 3) for x in astuple(s)) for s in found if isinstance(s, steps.Style)]


def words(body: str) -> str:
    return " ".join(word.spelling for word in read(f"<speak>{body}</speak>"))


@pytest.mark.parametrize(
    ("attributes", "text", "expected"),
    [
        ('"characters"', "Hi5!", "h i five exclamation mark"),
        ('"digits"', "1984", "one nine eight four"),
        ('"cardinal"', "1984", "one thousand nine hundred eighty four"),
        ('"cardinal"', "-3", "minus three"),
        ('"cardinal"', "XIV", "fourteen"),
        ('"ordinal"', "22", "twenty second"),
        ('"ordinal"', "22nd", "twenty second"),
        ('"telephone"', "555-12", "five five five one two"),
        ('"time"', "1430", "fourteen thirty"),
        ('"date" format="dmy"', "1/2/2020", "the first of february twenty twenty"),
        ('"date" format="md"', "1/2", "january second"),
        ('"date" format="ymd"', "19991231", "december thirty first nineteen ninety nine"),
        ('"currency"', "$2", "two dollars"),
    ],
)
def test_say_as(attributes: str, text: str, expected: str) -> None:
    body = f"<say-as interpret-as={attributes}>{text}</say-as>7"
    assert words(body) == f"{expected} seven"


def test_a_break_has_its_true_length() -> None:
    said = read('<speak>One<break time="1.5s"/><break time="20ms"/>two<break/>three</speak>')
    assert [(word.spelling, word.pause_ms, word.boundary) for word in said] == [
        ("one", 1520, 3),
        ("two", -1, 3),
        ("three", -1, 4),
    ]


def test_sentences_and_paragraphs_end_phrases() -> None:
    said = read("<speak><p><s>One</s><s>two</s></p>three</speak>")
    assert [word.boundary for word in said] == [4, 6, 4]


def test_prosody_nests_and_ends() -> None:
    inner = '<prosody rate="+50%" pitch="+12st" volume="-20dB"><emphasis level="strong">'
    assert styles(f'<prosody rate="50%">{inner}a</emphasis></prosody></prosody>') == [
        (0.5, 1, 1, 0),
        (0.75, 2, 0.1, 0),
        (0.75, 2, 0.1, 1),
        (0.75, 2, 0.1, 0),
        (0.5, 1, 1, 0),
        (1, 1, 1, 0),
    ]


@pytest.mark.parametrize(
    ("inner", "rate"), [("80%", 0.8), ("100%", 1), ("1.5", 1.5), (" SLOW ", 0.8), ("-20%", 0.4)]
)
def test_a_rate_with_no_sign_is_of_the_default_rate(inner: str, rate: float) -> None:
    body = f'<prosody rate="50%"><prosody rate="{inner}">a</prosody></prosody>'
    assert styles(body)[1][0] == rate


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<w>ice</w><w>land</w>", "ice land"),
        ("cup<mark name='a'/>board<voice>man</voice>", "cup board man"),
        ("<token><emphasis>hap</emphasis>py</token>", "happy"),
        ("hap<!-- - -->p<![CDATA[y]]> caf&#x00000000000000E9;", "happy cafe"),
        ("<emphasis>Ann</emphasis>'s", "ann's"),
    ],
)
def test_a_tag_ends_a_word_except_inside_a_token(body: str, expected: str) -> None:
    assert words(body) == expected


def test_a_break_of_strength_none_prevents_a_break() -> None:
    assert read("<speak>Well, then go</speak>")[0].boundary
    assert not read('<speak>Well,<break strength="none"/> then go</speak>')[0].boundary
    assert read('<speak>a<break strength="none" time="80ms"/>b</speak>')[0].pause_ms == 80


def test_a_break_on_the_next_line_sets_the_pause_after_a_sentence(voice) -> None:
    markup = '<speak>\n  Go.\n\n  <break time="100ms"/>\n  Stop.\n</speak>'
    go, stop = voice.say(markup, ssml=True).words
    assert abs(stop.start - go.end - voice.sample_rate // 10) < voice.sample_rate // 100


@pytest.mark.parametrize(
    ("ipa", "phones"),
    [
        ("təˈmeitou", "T AH0 M EY1 T OW0"),
        ("ˈtaɪ̯m", "T AY1 M"),
        ("ˈtei̯k", "T EY1 K"),
        ("ˈhaus", "HH AW1 S"),
        ("ˈre.i", "R EY1 IY0"),
        ("ˈi̯ɛs", "Y EH1 S"),
        ("ˈbɜ˞də˞", "B ER1 D ER0"),
        ("kɑ˞", "K AA1 R"),
        ("ˈbɜːɹd", "B ER1 D"),
        ("ˈbʌtn̩", "B AH1 T AH0 N"),
        ("ˈbɛtɹ̩", "B EH1 T ER0"),
        ("/t͡ʃʰiːz/", "CH IY1 Z"),
        ("kãˈfé", "K AA0 F EY1"),
    ],
)
def test_ipa_as_dictionaries_write_it(ipa: str, phones: str) -> None:
    [word] = read(f'<speak><phoneme ph="{ipa}">x</phoneme></speak>')
    assert phoneset.spell(ENGLISH.phones, word.phones, word.stress) == phones


def test_another_language_is_read_with_a_warning_unless_the_markup_says_to_skip_it(voice) -> None:
    def spoken(attributes: str) -> list[str]:
        markup = f"<speak>a <lang {attributes}>hand</lang></speak>"
        return [word.spelling for word in voice.say(markup, ssml=True).words]

    with pytest.warns(UserWarning, match="reads it as en-US"):
        assert spoken('xml:lang="de"') == ["a", "hand"]
    with warnings.catch_warnings(action="error"):
        assert spoken('xml:lang="de" onlangfailure="ignoretext"') == ["a"]
        assert spoken('xml:lang="EN-gb" onlangfailure="ignoretext"') == ["a", "hand"]


def test_a_document_that_is_read_whole_has_no_limit_on_names_aliases_or_marks(voice) -> None:
    names = ["é" * 3000, *map(str, range(100))]
    marks = "".join(f'<mark name="{name}"/>' for name in names)
    assert [m.name for m in voice.say(f"<speak>{marks}Go</speak>", ssml=True).marks] == names
    assert words(f'<sub alias="{"go " * 1000}"/>') == " ".join(["go"] * 1000)


@pytest.mark.parametrize(
    "attributes", ['alphabet="ipa" ph="təˈmɑːˌtoʊ"', 'alphabet="x-arpabet" ph="T AH0 M AA1 T OW2"']
)
def test_phonemes_replace_a_word_and_keep_its_context(attributes: str) -> None:
    title, name = read(f"<speak>Dr. <phoneme {attributes}>Tomáto</phoneme></speak>")
    assert (title.spelling, title.boundary, name.spelling) == ("doctor", 0, "tomato")
    assert phoneset.spell(ENGLISH.phones, name.phones, name.stress) == "T AH0 M AA1 T OW2"


def test_words_point_into_the_markup() -> None:
    markup = (
        '\n<?xml version="1.0"?><speak xmlns="http://www.w3.org/2001/10/synthesis">Café\r\n'
        '&amp; <sub alias="World Web">W3</sub> <![CDATA[tea]]> <w>un<mark name="é"/>do</w></speak>'
    )
    assert [(word.spelling, markup[word.start : word.end]) for word in read(markup)] == [
        ("cafe", "Café"),
        ("and", "&amp;"),
        ("world", "W3"),
        ("web", "W3"),
        ("tea", "tea"),
        ("undo", 'un<mark name="é"/>do'),
    ]


def test_other_elements_are_read_through_or_left_out() -> None:
    body = '<audio src="a.wav"><desc>no</desc>one</audio> <acme:whisper>two</acme:whisper>'
    assert words(body) == "one two"


@pytest.mark.parametrize(
    ("markup", "message"),
    [
        ("", "line 1, column 1: SSML starts with <speak>"),
        ("<p>hi</p>", "line 1, column 1: SSML starts with <speak>, not <p>"),
        ("<speak>é\n  <s>hi</speak>", "line 2, column 10: <s> is not closed"),
        ("<speak>a & b</speak>", "line 1, column 11: not well-formed"),
        ("<speak>&nope;</speak>", "column 8: &nope; is not defined"),
        ("<speak>&#0;</speak>", "&#0; is not defined"),
        ("<speak>a\r\n<s>b", "line 2, column 5: <s> is not closed"),
        ("<speak>a<!-- b</speak>", "column 9: the markup ends inside what starts here"),
        ("<speak>a</speak>b", "column 17: text follows </speak>"),
        ("<speak><break time=1s/></speak>", "column 20: not well-formed"),
        ('<speak><mark name="a" name="b"/></speak>', '"name" is given twice'),
        ('<speak><sub alias="a"><s/></sub></speak>', "<sub> can hold only text"),
        ('<speak><break strength="big"/></speak>', 'strength="big">: use one of x-weak'),
        (f'<speak><phoneme ph="{"k" * 97}"/></speak>', "use 1 to 96 phones"),
        ("<speak><brake/></speak>", "column 8: <brake> is not an SSML element"),
        ('<speak><break time="soon"/></speak>', "such as 250ms"),
        ('<speak><break time="61s"/></speak>', "0 to 60 seconds"),
        ('<speak><prosody rate="nan">a</prosody></speak>', 'rate="nan"'),
        ("<speak><sub>a</sub></speak>", 'needs the attribute "alias"'),
        ('<speak><phoneme ph="ʘa">a</phoneme></speak>', 'IPA symbol "ʘ"'),
        ('<speak><phoneme ph="K QQ">a</phoneme></speak>', '"QQ" is not a phone'),
        ("<speak>" + "<s>" * 64, "nested more than 64 deep"),
        ('<!DOCTYPE s [<!ENTITY a "aa">]><speak>&a;</speak>', "entities cannot be declared"),
        ('<!DOCTYPE s [<!ENTITY a SYSTEM "a.txt">]><speak>&a;</speak>', "cannot be declared"),
        ('<!DOCTYPE s SYSTEM "a.dtd"><speak>&a;</speak>', "&a; is not defined"),
    ],
)
def test_bad_markup_is_an_error_with_its_position(markup: str, message: str) -> None:
    with pytest.raises(SaysoError, match=rf"^in\.xml, .*{re.escape(message)}"):
        parse(markup, ENGLISH, "in.xml")


def test_offsets_survive_pieces_and_forgetting() -> None:
    offsets, text = steps.OffsetMap(), "é" * 300 + " 🎉 end"
    data = b"".join(offsets.add(text[at : at + 7]) for at in range(0, len(text), 7))
    offsets.forget(590)
    assert offsets.span(data.index(b"end"), len(data)) == (303, 306)
    assert offsets.span(601, 605) == (301, 302)
