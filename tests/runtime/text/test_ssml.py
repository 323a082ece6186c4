import re

import pytest

from sayso import SaysoError
from sayso.formats import phoneset
from sayso.runtime import ssml, steps
from sayso.runtime.language import FrontEnd, Language, Word

ENGLISH = Language()


def parse(body: str) -> list[steps.Step]:
    return ssml.parse(f"<speak>{body}</speak>", ENGLISH.phones).steps


def read(markup: str) -> list[Word]:
    return list(FrontEnd(ENGLISH).read(ssml.parse(markup, ENGLISH.phones)))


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
    made = parse(f'<prosody rate="50%">{inner}a</emphasis></prosody></prosody><mark name="m"/>')
    assert made == [
        steps.Style(0.5),
        steps.Style(0.75, 2, 0.1),
        steps.Style(0.75, 2, 0.1, 1),
        steps.Text(b"a"),
        steps.Style(0.75, 2, 0.1),
        steps.Style(0.5),
        steps.Style(),
        steps.Mark("m"),
    ]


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
        '&amp; <sub alias="World Web">W3</sub> <![CDATA[tea]]> un<mark name="é"/>do</speak>'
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
        ("<speak>&nope;</speak>", "column 8: undefined entity"),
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
        ssml.parse(markup, ENGLISH.phones, "in.xml")


def test_offsets_survive_pieces_and_forgetting() -> None:
    offsets, text = steps.OffsetMap(), "é" * 300 + " 🎉 end"
    data = b"".join(offsets.add(text[at : at + 7]) for at in range(0, len(text), 7))
    offsets.forget(590)
    assert offsets.span(data.index(b"end"), len(data)) == (303, 306)
    assert offsets.span(601, 605) == (301, 302)
