"""`sayso say --timings`."""

import json
import re
from pathlib import Path

import pytest
from speaking import need, run

import sayso
from sayso.builder.language.general import compile_language
from sayso.formats import container
from sayso.runtime.language import Language
from sayso.runtime.voice import BUNDLED
from sayso.tools.cli import main


@pytest.fixture
def timings(tmp_path):
    def write(text: str, suffix: str, *options: str) -> Path:
        (tmp_path / "in.txt").write_text(text)
        path = tmp_path / f"out.{suffix}"
        files = ["-f", f"{tmp_path}/in.txt", "-o", f"{tmp_path}/out.wav", "--timings", str(path)]
        assert main(["say", *files, *options]) == 0
        return path

    return write


def cue_texts(path: Path) -> list[str]:
    cues = [cue.split("\n") for cue in path.read_text().removeprefix("WEBVTT\n\n").split("\n\n")]
    assert cues.pop() == [""]
    assert [cue[0] for cue in cues] == [str(n + 1) for n in range(len(cues))]
    return [text for _, _, text in cues]


def test_json_gives_each_written_word_its_place_and_time(timings):
    text = "𠀀 Café: $5 each."
    words = json.loads(timings(text, "json").read_text())
    assert [(word["text"], word["spoken"]) for word in words] == [
        ("Café", "cafe"),
        ("$5", "five dollars"),
        ("each", "each"),
    ]
    assert all(text[word["text_start"] : word["text_end"]] == word["text"] for word in words)
    speech = sayso.Voice().say(text)
    five, dollars = speech.words[1:3]
    expected = five.start / speech.sample_rate, dollars.end / speech.sample_rate
    assert (words[1]["start"], words[1]["end"]) == pytest.approx(expected, abs=0.001)


@pytest.mark.parametrize("suffix", ["srt", "vtt"])
def test_ffprobe_reads_the_times_that_were_spoken(timings, suffix):
    need("ffprobe")
    markup = "<speak>One" + '<break time="60s"/>, ' * 2 + "two three</speak>"
    path = timings(markup, suffix, "--ssml")
    rows = run("ffprobe", "-show_entries", "packet=pts_time", "-of", "default=nw=1:nk=1", path)
    speech = sayso.Voice().say(markup, ssml=True)
    expected = [word.start / speech.sample_rate for word in speech.words]
    assert list(map(float, rows.split())) == pytest.approx(expected, abs=0.001)
    assert expected[1] > 60


@pytest.mark.parametrize("piece_bytes", [5, 1 << 16])
def test_cues_keep_punctuation_and_end_at_pauses(timings, piece_bytes, monkeypatch):
    monkeypatch.setattr("sayso.formats.textfile._PIECE_BYTES", piece_bytes)
    path = timings('She said "well-known\nthings." Go!', "srt", "--cue-words", "9")
    assert cue_texts(path) == ['She said "well-known things."', "Go!"]


def test_ssml_tags_stay_out_of_cues(timings):
    markup = '<speak><s><emphasis>Tom</emphasis>, <sub alias="sequel">SQL</sub>!</s></speak>'
    assert cue_texts(timings(markup, "vtt", "--ssml")) == ["Tom,", "SQL!"]


def test_html_tags_that_are_not_read_stay_out_of_cues(timings):
    text = 'Say <i>yes</i>, <a href="https://example.com/a/long/way">now</a>'
    assert cue_texts(timings(text, "vtt")) == ["Say", "yes,", "now"]


@pytest.mark.parametrize("suffix", ["srt", "vtt"])
def test_text_never_becomes_subtitle_markup(timings, suffix):
    path = timings("a <x>b</x> c-->d {\\an8}e R&D f\\Ng", suffix, "--cue-words", "99")
    shown = " ".join(cue_texts(path))
    assert not re.search(r"<[/a-z]|-->", shown)
    if suffix == "vtt":
        assert "&lt;x&gt;b" in shown and "R&amp;D" in shown
    else:
        assert "<x>b" in shown.replace("\u2060", "") and not re.search(r"\\[aN]", shown)


def test_no_words_give_valid_empty_files(timings):
    assert json.loads(timings("", "json").read_text()) == []
    assert timings("", "vtt").read_text() == "WEBVTT\n\n"


@pytest.fixture(scope="module")
def georgian(tmp_path_factory) -> str:
    """The bundled voice's sounds, under a language that has as many letters as it has phones."""
    letters = "".join(map(chr, range(0x10D0, 0x10D0 + len(Language().phones) - 1)))
    sections = {n: s for n, s in container.read(BUNDLED).items() if not n.startswith("lang.")}
    path = tmp_path_factory.mktemp("georgian") / "ka.voice"
    path.write_bytes(container.pack(sections | compile_language("ka", text=[letters]).sections))
    return str(path)


def test_words_and_phones_of_any_script_and_length_are_whole(timings, georgian):
    words = ["გამარჯობა", "ვეფხისტყაოსანისებურადაც"]  # the second has 69 bytes
    found = json.loads(timings(" ".join(words), "json", "-v", georgian).read_text())
    assert [(word["text"], word["spoken"]) for word in found] == [(word, word) for word in words]
    voice = sayso.Voice(georgian)
    assert voice.language == "ka"
    assert "".join(phone.name.rstrip("012") for phone in voice.say(words[0]).phones) == words[0]


def test_a_joiner_stays_in_its_word(timings, georgian):
    assert "\u200c" in " ".join(cue_texts(timings("გამა\u200cრჯობა", "srt", "-v", georgian)))
