"""Voices by name: `sayso voices`, and all that finds what it lists."""

import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from serving import brisk_voice, create, fetch, pcm, running
from speaking import ROOT, read_wav
from support import sayso_command, succeed

import sayso
from sayso.runtime import installed

BUNDLED_NAMES = sorted(path.stem for path in (ROOT / "runtime/data").glob("*.voice"))
BRISK = brisk_voice("en-GB")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The user's own, with one voice."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    (folder := tmp_path / "data/sayso/voices").mkdir(parents=True)
    (folder / "Zoë.voice").write_bytes(BRISK)
    return folder


def test_the_list_has_the_users_voices_and_then_the_bundled_ones(folder):
    (folder / "notes.txt").write_text("no voice")
    (folder / ".Zoë.voice").write_text("what macOS leaves on a stick")
    (folder / "broken.voice").write_text("no voice")
    result = succeed("voices", "--json")
    listing = json.loads(result.out)
    assert [voice["name"] for voice in listing["voices"]] == ["Zoë", *BUNDLED_NAMES]
    own, default = listing["voices"][:2]
    assert (own["language"], own["bytes"], own["bundled"]) == ("en-GB", len(BRISK), False)
    assert (own["path"], listing["folder"]) == (str(folder / "Zoë.voice"), str(folder))
    assert default["bundled"]
    assert result.err.count("\n") == 1 and "broken.voice" in result.err
    assert succeed("voices").out.split()[:2] == ["Zoë", "en-GB"]


@pytest.mark.parametrize("name", ["Zoë", "ZOË", "zoe\u0308"])
def test_a_name_finds_its_voice_in_any_case(name):
    expected = sayso.Voice(BRISK).say("Hello.").samples
    assert np.array_equal(sayso.Voice(name).say("Hello.").samples, expected)
    succeed("say", "-v", name, "Hello.", "-o", "out.wav")
    assert np.array_equal(read_wav(Path("out.wav").read_bytes()), expected)


@pytest.mark.parametrize("name", BUNDLED_NAMES)
def test_each_bundled_voice_speaks_by_name(name):
    by_path = sayso.Voice(ROOT / f"runtime/data/{name}.voice").say("Hello.")
    assert np.array_equal(sayso.Voice(name).say("Hello.").samples, by_path.samples)


def test_the_commands_that_read_a_voice_take_a_name():
    assert json.loads(succeed("info", "zoë", "--json").out)["bytes"] == len(BRISK)
    assert succeed("words", "-v", "zoë", "2").out == "two\n"
    assert succeed("explain", "-v", "zoë", "Hi").out


def test_a_file_comes_before_a_name_and_a_folder_does_not():
    os.mkdir("Zoë")
    assert sayso.Voice("Zoë").language == "en-GB"
    Path("default").write_bytes(BRISK)
    assert sayso.Voice("default").language == "en-GB"


def test_the_users_voice_hides_a_bundled_one_of_its_name_but_is_not_the_default(folder):
    shutil.copy(folder / "Zoë.voice", folder / "Default.VOICE")
    assert (sayso.Voice("default").language, sayso.Voice().language) == ("en-GB", "en-US")
    assert "default" not in installed.voices()


@pytest.mark.parametrize("path", ["./Zoë", Path("Zoë"), "Zoë.voice", "default.voice"])
def test_a_missing_file_is_not_taken_for_a_name(path):
    with pytest.raises(sayso.SaysoError, match="cannot open: No such file"):
        sayso.Voice(path)


def test_a_folder_of_recordings_is_told_to_be_built():
    os.mkdir("my-voice")
    result = sayso_command("say", "-v", "my-voice", "Hi", "-o", "out.wav")
    assert result.status == 1 and "sayso build" in result.err and "Zoë" in result.err


def test_an_unknown_name_is_told_the_known_ones():
    result = sayso_command("say", "-v", "zoe", "Hi", "-o", "out.wav")
    assert result.status == 1 and "The names are Zoë, default" in result.err


@pytest.mark.parametrize(
    ("platform", "expected"),
    [("linux", "/home/a/.local/share"), ("darwin", "/home/a/Library/Application Support")],
)
def test_the_folder_is_the_platforms_usual_one(platform, expected, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", "relative, which the specification says to ignore")
    monkeypatch.setenv("HOME", "/home/a")
    monkeypatch.setattr("sys.platform", platform)
    assert installed.user_folder() == f"{expected}/sayso/voices"


def test_a_server_with_no_voice_named_has_them_all_and_the_default_first():
    with running() as server:
        listed = fetch(server, "GET", "/audio/voices").json()["voices"]
        assert [voice["id"] for voice in listed] == ["default", "Zoë", *BUNDLED_NAMES[1:]]
        heard = create(server, "Hello.", "Zoë", response_format="pcm").content
    assert heard == pcm("Hello.", sayso.Voice(BRISK), sample_rate=24000)
