"""Timed text beside a long recording."""

import pytest
from corpus_files import make, problems, texts

from sayso.formats.corpus import Sentence, read_corpus
from sayso.formats.labels import Segment, to_textgrid

EXPECTED = (Sentence("Tom & Ann came.", 0.5, 2.25), Sentence("It was 1984", 61, 3603))
SPANS = [Segment(s.text, s.start_seconds, s.end_seconds) for s in EXPECTED]
WORDS = [Segment("tom", 0.5, 0.8), Segment("sp", 0.8, 0.9), Segment("came", 0.9, 1.2)]
PHONES = [Segment("t", 0.5, 0.6), Segment("aa", 0.6, 0.7)]
SRT = (
    "1\n00:00:00,500 --> 00:00:02,250\n{\\an8}<i>Tom & Ann</i>\ncame.\n\n"
    "2\n00:00:03,000 --> 00:00:04,000\n[door slams]\n\n"
    "3\n00:01:01,000 --> 01:00:03,000\n- It was\n1984\n"
)
FORMS = [
    ("a.srt", SRT),
    ("a.en-GB.srt", SRT.replace("\n", "\r\n\r\n")),
    ("a.txt", SRT.replace("\n\n", "\n")),
    (
        "a.vtt",
        "WEBVTT\n\nNOTE by Ann\n\nfirst\n00:00.500 --> 00:02.250 align:start\n"
        "<v Ann>Tom &amp; Ann came.\n\nNOTE ok\n\nlast\n01:01.000 --> 1:00:03.000\nIt was 1984",
    ),
    (
        "a.vtt",
        "WEBVTT\n\n00:00.500 --> 00:02.250\n \nTom<00:01.000><c> & Ann came.</c>\n\n"
        "00:02.250 --> 00:02.260\nTom & Ann came.\n \n\n"
        "01:01.000 --> 01:00:03.000\nTom & Ann came.\nIt<c> was 1984</c>\n",
    ),
    ("a.txt", "0.500000\t2.250000\tTom & Ann came.\n\\\t90\t900\n61,0\t3603,0\tIt was 1984\n"),
    ("a.TextGrid", to_textgrid({"words": WORDS, "Ann": SPANS, "phones": PHONES}, 3603)),
]


@pytest.mark.parametrize(("name", "text"), FORMS, ids=[name for name, _ in FORMS])
def test_every_form_gives_the_same_sentences(tmp_path, name, text):
    make(tmp_path / "x", "a.mp3", "b.mp3", texts={name: text})
    make(tmp_path / "y", "take 1.mp3", texts={name: text})
    for named in ("x", "x/a.mp3", "y"):
        clip = read_corpus(tmp_path / named).clips[0]
        assert (clip.sentences, clip.text) == (EXPECTED, "Tom & Ann came. It was 1984")


def test_a_transcript_outranks_subtitles(tmp_path):
    assert texts(make(tmp_path, "a.wav", texts={"a.txt": "Hi.", "a.srt": SRT})) == [("a", "Hi.")]


def test_an_aligners_words_are_text_but_phones_and_markers_are_not(tmp_path):
    files = {
        "a.TextGrid": to_textgrid({"words": WORDS, "phones": PHONES}, 2),
        "b.TextGrid": to_textgrid({"Ann": PHONES}, 2),
        "c.txt": "0.5\t0.6\tt\n0.6\t0.7\taa\n",
        "d.txt": "0.5\t2.5\t001\n3.0\t6.5\t002\n",
    }
    make(tmp_path, "a.wav", "b.wav", "c.wav", "d.wav", texts=files)
    assert texts(tmp_path) == [("a", "tom came"), ("b", None), ("c", None), ("d", None)]


def test_of_two_tiers_of_sentences_the_user_must_choose(tmp_path):
    grid = to_textgrid({"German": [Segment("Es war spät.", 0, 2)], "English": SPANS}, 3603)
    make(tmp_path, "a.wav", "b.wav", texts={"a.TextGrid": grid})
    assert 'has the tiers "German", "English"' in problems(tmp_path)[0]
    assert read_corpus(tmp_path, text_column="english").clips[0].sentences == EXPECTED


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.srt": SRT.replace("00:00:04,000", "soon")}, "a.srt, line 7: needs times"),
        ({"a.srt": SRT.replace("00:00:04", "00:00:01")}, "a.srt, line 7: needs times"),
        ({"a.srt": "Hello."}, "a.srt: has no subtitles"),
        ({"a.de.srt": SRT, "a.en.srt": SRT}, "a.de.srt: is one of several languages"),
        ({"a.vtt": SRT.replace("<i>", "<v Al>").replace("- I", "<v Bo>")}, "a.vtt: has several"),
        ({"a.txt": "0.5\t2.5\tA b.\n3.5\t5.5\tC d.\nE f."}, "a.txt, line 3: needs a start"),
    ],
)
def test_what_cannot_be_trusted_is_reported(tmp_path, files, message):
    assert problems(make(tmp_path, "a.wav", "b.wav", texts=files))[0].startswith(message)
