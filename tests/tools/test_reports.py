"""info, explain, bench and tradeoff."""

import base64
import csv
import ctypes.util
import io
import itertools
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import soundfile
from speaking import ROOT
from support import SENTENCES, sayso_command, succeed

from sayso import Voice
from sayso.formats.corpus import read_corpus
from sayso.runtime.voice import BUNDLED
from sayso.tools.bench.peers import installed_peers
from sayso.tools.cli import COMMANDS
from sayso.tools.commands import tradeoff
from sayso.tools.tradeoff.points import Point, mark_pareto
from sayso.tools.word_scores import word_error_rate


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help_with_an_example(command):
    assert re.search(rf"examples?:\n.*sayso {command}", succeed(command, "--help").out)


def test_info_accounts_for_the_whole_file():
    facts = json.loads(succeed("info", "--json").out)
    assert facts["bytes"] == BUNDLED.stat().st_size <= 5_000_000
    assert 0 < facts["bytes"] - sum(facts["sections"].values()) < 3000
    assert (
        sum(size for name, size in facts["sections"].items() if name.startswith("lang.")) < 900_000
    )
    kbps = int(facts["codec"].split()[1])
    assert facts["sections"]["audio"] / facts["audio_seconds"] == pytest.approx(
        kbps * 125, rel=0.15
    )


def test_verify_finds_damage_that_opening_does_not_look_for(tmp_path):
    data = bytearray(BUNDLED.read_bytes())
    data[len(data) * 3 // 4] ^= 1
    (tmp_path / "v").write_bytes(data)
    succeed("info", tmp_path / "v")
    result = sayso_command("info", tmp_path / "v", "--verify")
    assert (result.status, 'section "audio"' in result.err) == (1, True)


def test_explain_traces_a_recorded_sentence_to_its_own_clip(full_voice):
    lines = succeed("explain", "-v", full_voice, SENTENCES[7]).out.splitlines()
    rows = [line.split() for line in lines[1:-1]]
    assert [row[0] for row in rows[:4]] == ["PAU.2", "F.1", "F.2", "R.1"]
    own = [row for row in rows if row[3] == "clip_007"]
    assert len(own) > 0.6 * len(rows)
    for before, row in itertools.pairwise(rows):
        if row[-1] == "-":
            assert float(row[4]) == pytest.approx(float(before[5]), abs=0.004)


def test_bench_counts_the_speech_that_the_api_gives(tmp_path, voice):
    (tmp_path / "text").write_text("\n".join(SENTENCES[:5]))
    report = json.loads(succeed("bench", "-f", tmp_path / "text", "--json", "--passes", 1).out)
    assert report["speech_seconds"] == pytest.approx(
        sum(voice.say(s).seconds for s in SENTENCES[:5])
    )
    assert min(report["rtf"], report["first_audio_ms"]) > 0
    totals = (
        succeed("explain", s).out.splitlines()[-1].replace(",", "").split() for s in SENTENCES[:5]
    )
    assert report["mean_cost"] == pytest.approx(
        sum(float(t[-3]) + float(t[-1]) for t in totals) / 5, abs=0.02
    )
    assert report["synthesiser_bytes"] <= 256_000


def test_bench_times_the_command_as_a_process(tmp_path, monkeypatch):
    monkeypatch.setattr("sayso.tools.bench.command._BOOK_SECONDS", 300)
    monkeypatch.setattr("sayso.tools.bench.command._STARTS", 1)
    (tmp_path / "text").write_text("\n".join(["-1 is a number.", *SENTENCES[:5]]))
    options = "-f", tmp_path / "text", "--say", "--tune", "beam=4", "--passes", 1
    *_, book, start = succeed("bench", *options).out.splitlines()
    assert re.fullmatch(r"`sayso say` to a file: .* ms a second, -?[\d.]+x the library", book)
    assert re.fullmatch(r"A new .* [\d.]+ ms, [\d.]+x `python -c pass`", start)


@pytest.mark.skipif(
    not all(map(ctypes.util.find_library, ("flite", "espeak-ng"))), reason="no peers"
)
def test_the_peers_speak_the_same_text(tmp_path):
    (tmp_path / "text").write_text("\n".join(SENTENCES[:5]))
    report = json.loads(succeed("bench", "-f", tmp_path / "text", "--json", "--peers").out)
    assert list(report["peers"]) == ["flite kal16", "flite slt", "espeak-ng"]
    for peer in report["peers"].values():
        assert peer["speech_seconds"] == pytest.approx(report["speech_seconds"], rel=0.35)


@pytest.mark.skipif(not ctypes.util.find_library("espeak-ng"), reason="no eSpeak NG")
def test_only_peers_that_speak_the_language_take_part():
    assert installed_peers("sxb") == []
    seconds = {}
    for tag in ("en-US", "ru-RU"):
        peers = installed_peers(tag)
        seconds[tag] = peers[-1].speak("Достопримечательность".encode())
    assert [peer.name for peer in peers] == ["espeak-ng"]
    assert 2 * seconds["ru-RU"] < seconds["en-US"]  # in English, it names each letter


def test_tradeoff_and_bench_follow_the_language_of_a_corpus(corpus, work, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(work))
    monkeypatch.setattr(tradeoff, "_USAGE_SENTENCES", 100)
    monkeypatch.setattr(tradeoff, "_HELD_OUT_SENTENCES", 5)
    greek = str.maketrans("abcdefghijklmnopqrstuvwxyz", "αβκδεφγχιζκλμνοπκρστυβωξιζ")
    (folder := tmp_path / "corpus").mkdir()
    for clip in read_corpus(corpus).clips[:25]:
        path = Path(shutil.copy(clip.audio_path, folder))
        path.with_suffix(".txt").write_text(clip.text.lower().translate(greek), "utf-8")
    options = "--language", "qaa", "--sweep", "beam", "--jobs", 1, "-o", tmp_path / "out"
    options += "--size", "2MB"
    (tmp_path / "text").write_text("το κατι σατ ον α ματ.", "cp1253")
    text = tmp_path / "text", "--encoding", "cp1253"
    assert "no WER" in succeed("tradeoff", folder, *options).err
    rows = list(csv.DictReader(io.StringIO((tmp_path / "out/tradeoff.csv").read_text())))
    assert {row["sweep"] for row in rows} == {"beam", "full"}
    assert all(float(row["mean_cost"]) > 0 for row in rows)
    voice = tmp_path / "out/full.voice"
    assert 'peer speaks "qaa"' in succeed("bench", "-v", voice, "--peers", "--passes", 1).err
    report = json.loads(succeed("bench", "-v", voice, "--json", "-f", *text).out)
    assert report["speech_seconds"] == pytest.approx(
        Voice(voice).say("το κατι σατ ον α ματ.").seconds
    )
    assert "is for a corpus" in sayso_command("tradeoff", voice, "--language", "el").err


def test_word_error_rate_forgives_homophones_and_spelling_of_numbers():
    said = ["I paid 2 dollars.", "The sun is hot"]
    assert word_error_rate(said, ["EYE PAID TWO DOLLARS", "THE SON IS HOT"]) == 0
    assert word_error_rate(said, ["I PAID DOLLARS", "THE BUN IS HOT NOW"]) == 100 * 3 / 8


def test_the_pareto_front_has_the_points_that_none_beats():
    points = [
        Point("size", "", size, 1, 1, wer)
        for size, wer in [(1, 9), (2, 9), (2, 5), (3, 6), (None, 1)]
    ]
    assert [point.is_pareto for point in mark_pareto(points)] == [True, False, True, False, False]


def test_a_few_bytes_less_do_not_put_a_worse_voice_on_the_front():
    points = [Point("kbps", "", size, 1, 1, wer) for size, wer in [(998_900, 9), (999_100, 5)]]
    assert [point.is_pareto for point in mark_pareto(points)] == [False, True]


def test_tradeoff_sweeps_the_limits_of_a_coded_voice_and_says_why_not_its_bit_rate(tmp_path):
    tiny = ROOT / "tests/fixtures/voice-1"
    options = "--size", "380kB", "-f", tiny / "spoken.txt", "--wer-sentences", 0, "--jobs", 1
    options += "-o", tmp_path
    result = succeed("tradeoff", tiny / "tiny.voice", "--sweep=limits", "--sweep=kbps", *options)
    assert "left out the bit rates" in result.err
    facts = json.loads(succeed("info", tmp_path / "at-most-4-a-leaf.voice", "--json").out)
    assert facts["max_units_per_leaf"] <= 4 and facts["bytes"] <= 380_000
    assert f"at most 4 a leaf,{facts['bytes']}," in (tmp_path / "tradeoff.csv").read_text()


def test_tradeoff_writes_a_table_and_a_page_that_stands_alone(tmp_path, full_voice, monkeypatch):
    monkeypatch.setattr(
        tradeoff, "load_recogniser", lambda tag: lambda samples, rate: "A THIN CRUST"
    )
    source = shutil.copyfile(full_voice, tmp_path / "<b>&.voice")
    (tmp_path / "usage").write_text("\n".join(SENTENCES[40:] * 4))
    (tmp_path / "text").write_text("\n".join(["A thin crust <script>", *SENTENCES[1:40]]))
    sweeps = [
        option for name in ("size", "method", "beam", "paper") for option in ("--sweep", name)
    ]
    options = ["--usage", tmp_path / "usage", "-f", tmp_path / "text", "--wer-sentences", 1]
    result = succeed(
        "tradeoff",
        source,
        *sweeps,
        "--size",
        "0.1MB",
        "--size",
        "1MB",
        *options,
        "-o",
        tmp_path / "out",
    )
    assert 'left out "0.1 MB"' in result.err
    rows = {
        row["label"]: row
        for row in csv.DictReader(io.StringIO((tmp_path / "out/tradeoff.csv").read_text()))
    }
    assert 970_000 <= int(rows["1 MB"]["bytes"]) <= 1_000_000
    assert float(rows["all units"]["mean_cost"]) < float(rows["1 MB"]["mean_cost"])
    assert float(rows["beam 32"]["mean_cost"]) < float(rows["beam 1"]["mean_cost"])
    assert float(rows["1 MB"]["wer"]) > 0
    page = (tmp_path / "out/tradeoff.html").read_text()
    assert "<b>" not in page
    assert "<script>" not in page
    assert all(source.startswith("data:") for source in re.findall(r'src="([^"]*)"', page))
    sounds = re.findall(r"data:audio/flac;base64,([^\"]*)", page)
    assert (len(sounds), page.count("<img")) == (len(rows), 7)
    assert soundfile.info(io.BytesIO(base64.b64decode(sounds[0]))).duration > 2


def test_closed_standard_streams_are_no_error():
    command = ["sh", "-c", '"$0" -m sayso.tools words <&- >&-', sys.executable]
    done = subprocess.run(command, capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
