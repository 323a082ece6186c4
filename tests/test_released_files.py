"""A voice, a language and a lexicon in the first release's formats, which must always work."""

import json
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal
from scipy.spatial.distance import cdist
from support import succeed

import sayso

FOLDER = Path(__file__).parent / "fixtures/voice-1"
VOICE, LANGUAGE, LEXICON = (FOLDER / name for name in ("tiny.voice", "tiny.lang", "lexicon.txt"))
SENTENCES = (FOLDER / "spoken.txt").read_text().splitlines()


def spectra(samples):
    """The level in dB of 16 bands, every 10 ms."""
    samples = samples / np.sqrt(np.mean(np.square(samples, dtype=float)))
    hz, _, power = signal.spectrogram(samples, 16000, "hann", 512, 352)
    sums = np.add.reduceat(power, np.searchsorted(hz, np.geomspace(250, 8000, 17)[:-1]))
    return 10 * np.log10(sums.T + 1e-6)


def distance_db(a, b):
    """Between two sounds, once the timing of one is warped to suit the other."""
    steps = cdist(spectra(a), spectra(b)) / 4  # the RMS of 16 bands
    totals = np.r_[0, np.full(steps.shape[1], np.inf)]
    for row in steps:
        above, totals = totals, np.full(len(totals), np.inf)
        for at, step in enumerate(row):
            totals[at + 1] = step + min(above[at] + step, above[at + 1], totals[at])
    return totals[-1] / sum(steps.shape)


def assert_speaks_as_it_did(path):
    """Each sentence is far nearer to what the first release made of it than to the others."""
    released = [soundfile.read(file)[0] for file in sorted((FOLDER / "spoken").iterdir())]
    voice = sayso.Voice(path)
    for own, sentence in enumerate(SENTENCES):
        samples = voice.say(sentence).samples
        distances = [distance_db(samples, other) for other in released]
        assert distances.pop(own) < 0.6 * min(distances)
        assert len(samples) == pytest.approx(len(released[own]), rel=0.2)


def test_the_voice_opens_whole_and_info_reads_it():
    facts = json.loads(succeed("info", VOICE, "--verify", "--json").out)
    assert (facts["sample_rate"], facts["codec"]) == (16000, "lpc 14 kbit/s")
    assert (facts["units"], facts["leaves"]) == (963, 431)
    assert facts["about"]["credit"] == "Synthetic: spoken by Sayso's bundled voice"
    assert facts["tuning"]["beam"] == 14


def test_the_voice_speaks_as_it_did():
    assert_speaks_as_it_did(VOICE)


def test_explain_finds_the_voices_clips():
    rows = succeed("explain", "-v", VOICE, SENTENCES[0]).out.splitlines()[1:-1]
    assert {row.split()[3] for row in rows} <= {f"{number:02}" for number in range(80)}
    assert [row.split()[0] for row in rows[:3]] == ["PAU.2", "DH.1", "DH.2"]


def test_the_voice_shrinks_and_still_speaks(tmp_path):
    options = "--size", "370kB", "--usage", FOLDER / "spoken.txt", "--preselect", "usage"
    succeed("shrink", VOICE, *options, "--jobs", 1, "-o", tmp_path / "small.voice")
    assert (tmp_path / "small.voice").stat().st_size <= 370_000 < VOICE.stat().st_size
    assert_speaks_as_it_did(tmp_path / "small.voice")


@pytest.mark.parametrize("path", [LANGUAGE, VOICE], ids=["language", "voice"])
@pytest.mark.parametrize(
    ("options", "text", "expected"),
    [
        (["--phones"], "brass key judge", "B R AE1 S | K IY1 | JH AH1 JH"),
        (["--phones"], "barns", "B AA1 R N Z"),
        ([], "Dr. Lee paid $4 on Jan. 5", "doctor lee paid four dollars on january fifth"),
        (["--phones"], "Nguyen tomato gif", "W IH1 N | T AH0 M AA1 T OW2 | JH IH1 F"),
        ([], "SQL in New York City", "black smoke in the old barn"),
        ([], "brb asap tbd", "fresh bread warm milk sharp cheese"),
        ([], "Take us to US", "take us to the pond"),
    ],
)
def test_the_language_and_the_lexicon_read_as_they_did(path, options, text, expected):
    assert succeed("words", "-v", path, "--lexicon", LEXICON, *options, text).out == f"{expected}\n"
