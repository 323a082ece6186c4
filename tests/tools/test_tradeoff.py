"""What a trade-off report takes from elsewhere: other voices, recorded peers, and the device."""

import base64
import csv
import io
import json
import re
import shutil

import numpy as np
import pytest
from speaking import ROOT
from support import sayso_command, succeed

import sayso
from sayso.tools.commands import tradeoff
from sayso.tools.tradeoff import device
from sayso.tools.tradeoff.others import RecordedPeer, read_report
from sayso.tools.tradeoff.points import Point
from sayso.tools.tradeoff.report import to_csv
from sayso.tools.tradeoff.sweep import Yardstick, recorded_points

TINY = ROOT / "tests/fixtures/voice-1/tiny.voice"
SENTENCES = ["One two three four.", "One two three six."]
GERMAN = [
    Point("size", "1 MB", 1_000_000, 0.0004, 1, 30.5, instructions=15e6),
    Point("size", "5 MB", 5_000_000, 0.0005, 1, 12.25),
    Point("peer", "espeak-ng", 600_000, 0.001, 1, 33.0),
]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """With a report in German, and a peer's speech as `make peers` leaves it."""
    monkeypatch.chdir(tmp_path)
    for name in "_de $1$", "peers/piper":
        (tmp_path / name).mkdir(parents=True)
    (tmp_path / "_de $1$/tradeoff.csv").write_text(to_csv(GERMAN), newline="")
    row = {"rtf": 0.04, "first_audio_ms": 90, "voice_bytes": 63_000_000}
    rows = {"sayso": row, "sayso say": {"start_ms": 30}, "piper": row}
    (tmp_path / "peers/peers.json").write_text(json.dumps(rows))
    (tmp_path / "peers/text.txt").write_text("\n".join(["Another.", *SENTENCES]))
    for number in 1, 2, 3:
        sayso.Speech(np.full(99, number, np.int16), 22050).save(f"peers/piper/{number:04}.wav")
    (tmp_path / "text").write_text("\n".join(SENTENCES))
    return tmp_path


def test_other_voices_recorded_peers_and_counts_are_in_the_table_and_the_plots(folder, monkeypatch):
    def recognise(samples, rate):
        return (
            ["", "", "ONE TWO THREE FOUR", "ONE TWO"][samples[0]] if len(samples) == 99 else "ONE"
        )

    harness = folder / "tests/embed/harness.py"
    harness.parent.mkdir(parents=True)
    harness.write_text("print(' 12.50 million instructions for a second of speech')")
    monkeypatch.setattr(device, "_HARNESS", harness)
    monkeypatch.setattr(device, "_PROGRAMS", ())
    monkeypatch.setattr(tradeoff, "load_recogniser", lambda tag: recognise)
    monkeypatch.setattr(tradeoff, "installed_peers", lambda tag: [])
    options = "--sweep", "size", "--size", "1MB", "-f", "text", "--usage", "text", "--jobs", 1
    succeed("tradeoff", TINY, *options, "--beside", "_de $1$", "--peers", "peers", "--device")
    table = csv.DictReader(io.StringIO((folder / "tradeoff/tradeoff.csv").read_text()))
    rows = {row["label"]: row for row in table}
    assert list(rows) == ["1 MB", "all units", "piper"]
    assert (float(rows["piper"]["wer"]), float(rows["1 MB"]["wer"])) == (25, 75)
    assert (float(rows["1 MB"]["instructions"]), rows["piper"]["instructions"]) == (12.5e6, "")
    page = (folder / "tradeoff/tradeoff.html").read_text()
    plots = [
        base64.b64decode(svg).decode() for svg in re.findall(r"svg\+xml;base64,([^\"]*)", page)
    ]
    for text in "_de $1$", "tiny (en-US)", "piper", "espeak-ng":
        assert all(text in plot for plot in plots[:3])
    assert "_de $1$" not in plots[3] and "search cost" in plots[3]
    assert "_de $1$" in plots[4] and "Cortex-M4F" in plots[4]


def test_a_recorded_peers_time_is_scaled_by_a_peer_of_both_runs(folder):
    sounds = dict.fromkeys(SENTENCES, folder / "peers/piper/0001.wav")
    recorded = [RecordedPeer("kal", 1, 0.001, 1, {}), RecordedPeer("piper", 1, 0.04, 90, sounds)]
    now = [Point("peer", "kal", 1, 0.002, 1, None)]
    [point], _ = recorded_points(recorded, now, Yardstick(SENTENCES, "en", None, 0))
    assert (point.label, point.rtf, point.first_audio_ms) == ("piper", 0.08, 180)


def test_a_report_that_a_spreadsheet_saved_again_is_read(folder):
    text = to_csv(GERMAN).replace(",", ";").replace(".", ",") + ";;;\r\n"
    (folder / "tradeoff.csv").write_text(text, "utf-8-sig", newline="")
    figures = [(p.bytes, p.rtf, p.wer, p.instructions) for p in read_report(folder)]
    assert figures == [(p.bytes, p.rtf, p.wer, p.instructions) for p in GERMAN]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--beside", "gone"], "tradeoff.csv: cannot read"),
        (["--beside", "peers"], "is not a table that `sayso tradeoff` wrote"),
        (["--beside", "_de $1$", "-o", "_de $1$"], "is also an input"),
        (["--peers", "peers", "-f", "peers/peers.json"], "its peers spoke other sentences"),
        (["--peers", "mute", "-f", "text"], "0002.wav: cannot be read"),
        (["--peers", "formula", "-f", "text"], "is not what `make peers` writes"),
        (["--device"], "--device needs make and"),
    ],
)
def test_what_cannot_be_added_is_refused_before_any_work(folder, options, message, monkeypatch):
    monkeypatch.setenv("PATH", str(folder))
    shutil.copy("text", "peers/tradeoff.csv")
    shutil.copytree("peers", "mute", ignore=shutil.ignore_patterns("*.wav"))
    shutil.copytree("peers", "formula")
    (folder / "formula/piper").rename("formula/=piper")
    table = folder / "formula/peers.json"
    table.write_text(table.read_text().replace("piper", "=piper"))
    result = sayso_command("tradeoff", TINY, "--wer-sentences", 0, *options)
    assert result.status == 1 and message in result.err
    assert not list(folder.rglob("*.voice"))
