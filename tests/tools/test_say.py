"""`sayso say`: its sources of text, its outputs, and how it ends."""

import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import soundfile
from speaking import SAYSO, decode, likeness, memory_mb, read_wav, run, wait_until

import sayso
from sayso.tools.cli import main

TEXT = "The café’s bill was $4.50.\nDr. Lee paid it.\n"
VOICE = sayso.Voice()
EXPECTED = VOICE.say(TEXT).samples
ENDLESS = b"And so it went on, for ever and ever. " * 1000


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def say(*arguments: str) -> np.ndarray:
    assert main(["say", *arguments, "-o", "out.wav"]) == 0
    return read_wav(Path("out.wav").read_bytes())


def start(*arguments: str) -> subprocess.Popen:
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen(
        [*SAYSO, "say", *arguments],
        preexec_fn=lambda: signal.signal(
            signal.SIGINT, signal.SIG_DFL
        ),  # a background job's is off
        **pipes,
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_a_file_sounds_like_an_argument(encoding):
    Path("in.txt").write_text(TEXT, encoding, newline="\r\n")
    assert np.array_equal(say("-f", "in.txt"), EXPECTED)
    assert np.array_equal(say(TEXT), EXPECTED)


def test_standard_input_to_a_pipe_gives_the_same_wav():
    assert np.array_equal(read_wav(run(*SAYSO, "say", "-o", "-", input=TEXT.encode())), EXPECTED)


@pytest.mark.parametrize(("mode", "has_length"), [("r+b", True), ("ab", False)])
def test_standard_output_that_is_a_file_keeps_what_was_in_it(mode, has_length):
    Path("out").write_bytes(b"earlier")
    with open("out", mode) as stream:
        stream.seek(0, os.SEEK_END)
        subprocess.run([*SAYSO, "say", TEXT, "-o", "-"], stdout=stream, check=True)
    earlier, wav = (data := Path("out").read_bytes())[:7], data[7:]
    assert earlier == b"earlier" and np.array_equal(read_wav(wav), EXPECTED)
    assert (int.from_bytes(wav[40:44], "little") == EXPECTED.nbytes) == has_length


def test_options_reach_the_engine():
    Path("words.txt").write_text("Lee = Leonardo\n")
    voice = sayso.Voice(lexicon="words.txt", tuning={"pace": 1.2})
    markup = '<speak>Dr. Lee <break time="1s"/> paid.</speak>'
    expected = voice.say(markup, rate=2, pitch=0.8, volume=0.5, sample_rate=22050, ssml=True)
    options = "--rate 2 --pitch 0.8 --volume 0.5 --sample-rate 22050 --tune pace=1.2 --ssml"
    heard = say(markup, *options.split(), "--lexicon", "words.txt")
    assert np.array_equal(heard, expected.samples)
    assert soundfile.info("out.wav").samplerate == 22050


@pytest.mark.parametrize("name", ["wav", "flac", "ogg", "opus", "mp3"])
def test_each_format_decodes_from_a_file_and_from_a_pipe(name):
    assert main(["say", TEXT, "-o", f"out.{name.upper()}"]) == 0
    from_file, rate = soundfile.read(f"out.{name.upper()}", dtype="int16")
    assert (len(from_file), rate) == (len(EXPECTED), VOICE.sample_rate)
    from_pipe = decode(run(*SAYSO, "say", TEXT, "--format", name, "-o", "-"), rate)
    for heard in from_file, from_pipe:
        assert likeness(heard, EXPECTED) > 0.9
        assert np.array_equal(heard, EXPECTED) == (name in ("wav", "flac"))


def test_raw_pcm_has_no_header():
    assert main(["say", TEXT, "-o", "out.pcm"]) == 0
    assert Path("out.pcm").read_bytes() == EXPECTED.astype("<i2").tobytes()


def test_each_line_has_a_file_with_its_number(monkeypatch):
    monkeypatch.setattr("sayso.formats.textfile._PIECE_BYTES", 4)
    lines = ["First line.", "", "A third\u2028still.", "No line end"]
    Path("in.txt").write_text("\n".join(lines))
    assert main(["say", "-f", "in.txt", "--lines-to", "new/folder"]) == 0
    paths = sorted(Path("new/folder").iterdir())
    assert [path.name for path in paths] == ["0001.wav", "0002.wav", "0003.wav", "0004.wav"]
    for path, line in zip(paths, lines, strict=True):
        assert np.array_equal(read_wav(path.read_bytes()), VOICE.say(line).samples)


@pytest.mark.parametrize("arguments", [[""], [" \n"], ["", "--ssml"]])
def test_empty_text_is_a_success_with_no_speech(arguments, capsys):
    assert len(say(*arguments)) == 0
    assert capsys.readouterr().err == ""


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("--punctuation all", {"punctuation": "all"}),
        ("--spell", {"spell": True}),
        ("--line-by-line", {"line_by_line": True}),
        ("--no-emoji", {"emoji": False}),
        ("--rate 6", {"rate": 6}),
        ("--rate 0.25", {"rate": 0.25}),
    ],
)
def test_each_way_of_reading_reaches_the_engine(flags, keywords):
    text = "Go, 🎉 on\nnow"
    heard = say(text, *flags.split())
    assert np.array_equal(heard, VOICE.say(text, **keywords).samples)
    assert len(heard) != len(VOICE.say(text).samples)


def test_markup_in_another_language_is_reported_once(capsys):
    say('<speak xml:lang="de"><s xml:lang="fr">Hand</s></speak>', "--ssml")
    message = "sayso: xml:lang names another language, but this voice reads it as en-US.\n"
    assert capsys.readouterr().err == message


@pytest.mark.parametrize(("name", "is_warned"), [("book.txt", True), ("hello", False)])
def test_a_files_name_as_the_text_is_said_with_a_hint(name, is_warned, capsys):
    Path(name).write_text(TEXT)
    assert np.array_equal(say(name), VOICE.say(name).samples)
    assert ("put -f before it" in capsys.readouterr().err) == is_warned


def test_skipped_characters_are_reported(capsys):
    assert len(say("Good 世 morning 界"))
    assert "skipped 2 characters" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("Hi -v gone.voice -o old.wav", "gone.voice: cannot open: No such file"),
        ("Hi -v old.wav -o new.wav", "old.wav: not a Sayso voice"),
        ("Hi -v old.wav -o old.wav", "old.wav: is also an input"),
        ("Hi --lexicon bad.xml -o ./bad.xml --format wav", "bad.xml: is also an input"),
        ("-f a.srt --timings a.srt -o new.wav", "a.srt: is also an input"),
        ("Hi -o a.srt --timings a.srt --format wav", "a.srt: is named for two outputs"),
        ("-f 0001.wav --lines-to .", "0001.wav: is also an input"),
        ("-f a.rtf -o old.wav", "a.rtf: is not plain text: it is a rich text document. Save"),
        ("Привет, мир! -o old.wav --timings a.srt", "none of the text can be read"),
        ("-f gone.txt -o old.wav --timings new.srt", "gone.txt: cannot read: No such file"),
        ("-f bad.xml --ssml -o old.wav", "bad.xml: SSML, line 2"),
        ("Hi --lexicon bad.xml -o old.wav", "bad.xml, line 1"),
        ("Hi --tune nothing=1 -o old.wav", '"nothing" cannot be tuned'),
        ("Hi -o new.aac", "new.aac: .aac is not a format"),
        ("Hi -o new.mp3 --sample-rate 9000", "mp3 cannot hold a sample rate of 9000"),
        ("Hi -o gone/new.wav --timings new.srt", "gone/new.wav: cannot write"),
        ("Hi -o old.wav --timings gone/new.srt", "gone/new.srt: cannot write"),
        ("Hi -o old.wav --timings new.txt", "new.txt: name a file that ends in .srt"),
        ("-f old.wav -o ./old.wav", "is also an input"),
        ("Hi --lines-to=", "name is empty"),
        ("Hi --lines-to old.wav", "old.wav: cannot make the folder"),
    ],
)
def test_a_failure_names_its_cause_and_changes_no_file(arguments, message, capsys):
    files = {"old.wav": "precious", "bad.xml": "<speak>\n<s>Hi</speak>"}
    files |= {"a.srt": "Hi", "0001.wav": "Hi", "a.rtf": r"{\rtf1 Hi}"}
    for name, text in files.items():
        Path(name).write_text(text)
    assert main(["say", *arguments.split()]) == 1
    assert message in capsys.readouterr().err
    assert {path.name: path.read_text() for path in Path().iterdir()} == files


def test_speech_starts_before_the_input_ends_and_a_closed_pipe_ends_it_quietly():
    with start("-o", "-") as process:
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        process.stdin.write(ENDLESS[:380])
        process.stdin.flush()
        opening = process.stdout.read(32044)
        watchdog.cancel()
        assert np.array_equal(read_wav(opening), VOICE.say(ENDLESS[:380].decode()).samples[:16000])
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize("name", ["out.wav", "out.mp3"])
def test_ctrl_c_is_quiet_and_leaves_no_file(name):
    with start("-o", name, "--timings", "out.srt") as process:
        process.stdin.write(ENDLESS)
        process.stdin.flush()
        wait_until(lambda: any(path.stat().st_size for path in Path().iterdir()))
        process.send_signal(signal.SIGINT)
        assert (process.wait(60), process.stderr.read()) == (130, b"")
    assert not os.listdir()


def test_memory_does_not_grow_with_the_text():
    Path("book.txt").write_bytes("Naïve as it was, it went on. ".encode() * 20000)
    with start("-f", "book.txt", "--rate", "4", "-o", "-", "--timings", "out.json") as process:
        peaks_mb = []
        for megabytes in 2, 20:
            for _ in range(megabytes):
                assert len(process.stdout.read(10**6)) == 10**6
            peaks_mb.append(memory_mb(process.pid, "RssAnon"))
        process.kill()
    assert peaks_mb[1] - peaks_mb[0] < 2


def test_speaking_loads_neither_scipy_nor_the_builder():
    code = (
        "import sys, sayso.tools.cli as c; c.main('say Hi -o a.mp3'.split()); print(*sys.modules)"
    )
    modules = set(run(sys.executable, "-c", code).decode().split())
    assert "soundfile" in modules and not {"scipy", "sayso.builder", "aiohttp"} & modules


@pytest.mark.parametrize("arguments", ["Hi -o a.wav", "-f in.txt -v default --rate 2 -o a.pcm"])
def test_plain_speaking_loads_no_slow_module(arguments):
    Path("in.txt").write_text("Hi")
    code = (
        "import sys; before = set(sys.modules); import sayso.tools.cli as c;"
        f"assert not c.main('say {arguments}'.split()); print(*set(sys.modules) - before)"
    )
    modules = set(run(sys.executable, "-c", code).decode().split())
    slow = {"numpy", "dataclasses", "pathlib", "json", "shutil", "hashlib", "threading", "string"}
    assert "sayso.runtime._native" in modules and not slow & modules


def test_a_long_text_is_the_same_as_from_python():
    assert np.array_equal(say(TEXT * 8), VOICE.say(TEXT * 8).samples)


def install_players(monkeypatch, **scripts: str) -> None:
    for name, script in scripts.items():
        Path(name).write_text(f"#!/bin/sh\nPATH=/usr/bin:/bin\n{script}\n")
        Path(name).chmod(0o755)
    monkeypatch.setenv("PATH", os.getcwd())


def test_the_first_player_that_works_hears_everything(monkeypatch):
    install_players(monkeypatch, paplay="head -c 9000; exit 1", aplay="cat > heard.wav")
    assert main(["say", TEXT * 3]) == 0
    assert np.array_equal(read_wav(Path("heard.wav").read_bytes()), VOICE.say(TEXT * 3).samples)


def test_a_player_that_takes_only_files_gets_one(monkeypatch):
    install_players(monkeypatch, afplay='cp "$1" heard.wav')
    assert main(["say", TEXT]) == 0
    assert np.array_equal(read_wav(Path("heard.wav").read_bytes()), EXPECTED)


@pytest.mark.parametrize("players", [{}, {"aplay": "echo no sound card >&2; exit 1"}])
def test_with_no_speakers_the_message_says_to_pass_o(players, monkeypatch, capsys):
    install_players(monkeypatch, **players)
    assert main(["say", TEXT]) == 1
    message = capsys.readouterr().err
    assert "Pass -o FILE" in message and ("aplay: no sound card" in message) == bool(players)
