"""Voices, a language and a lexicon in each released format, which must always work."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import soundfile
from scipy import signal
from scipy.spatial.distance import cdist
from support import succeed

import sayso
from sayso.formats import voice as voice_file
from sayso.runtime._engine import SynthHandle, VoiceHandle

FOLDER = Path(__file__).parent / "fixtures/voice-1"
VOICE, LANGUAGE, LEXICON = (FOLDER / name for name in ("tiny.voice", "tiny.lang", "lexicon.txt"))
SENTENCES = (FOLDER / "spoken.txt").read_text().splitlines()
FOLDER_2 = FOLDER.with_name("voice-2")
# Words that the voice has, in orders that it has not heard.
UNHEARD = [
    "Put the old key in the fresh milk.",
    "The tall judge left the black boots in your barn.",
]


def spectra(samples):
    """The level in dB of 16 bands, every 10 ms."""
    samples = samples / np.sqrt(np.mean(np.square(samples, dtype=float)))
    hz, _, power = signal.spectrogram(samples, 16000, "hann", 512, 352)
    sums = np.add.reduceat(power, np.searchsorted(hz, np.geomspace(250, 8000, 17)[:-1]))
    return 10 * np.log10(sums.T + 1e-6)


def differences_db(a, b):
    """[step, band]: `a` less `b`, once the timing of one is warped to suit the other."""
    a, b = spectra(a), spectra(b)
    steps = cdist(a, b)
    totals = np.full((len(a) + 1, len(b) + 1), np.inf)
    totals[0, 0] = 0
    for i, j in np.ndindex(steps.shape):
        totals[i + 1, j + 1] = steps[i, j] + min(totals[i, j], totals[i, j + 1], totals[i + 1, j])
    path = [(len(a), len(b))]
    while path[-1] != (1, 1):
        i, j = path[-1]
        path.append(min((i - 1, j - 1), (i - 1, j), (i, j - 1), key=totals.__getitem__))
    in_a, in_b = np.transpose(path) - 1
    return a[in_a] - b[in_b]


def assert_sounds_as_released(path, most_db=2.2, folder=FOLDER):
    """Moment by moment each sentence is near what the release made of it, and no band has
    grown or shrunk. The release itself, against its Opus files, scores 0.9 and 1.0 dB."""
    voice, differences = sayso.Voice(path), []
    sentences = (folder / "spoken.txt").read_text().splitlines()
    for sentence, file in zip(sentences, sorted((folder / "spoken").iterdir()), strict=True):
        samples, released = voice.say(sentence).samples, soundfile.read(file)[0]
        assert len(samples) == pytest.approx(len(released), rel=0.2)
        differences.append(differences_db(samples, released))
    steps = np.concatenate(differences)
    assert np.abs(np.median(steps, axis=0)).max() < 2, "the spectrum has drifted"
    assert np.sqrt(np.square(steps).mean(axis=1)).mean() < most_db, "the sounds differ"


def assert_chooses_as_well_as_released(tuning=None):
    """By what the voice stores of its units, and not by the search's own costs. At release,
    13% of the units had another phone on the side that they touch, and 29% followed a join."""
    stored, synth = voice_file.read(VOICE), SynthHandle(VoiceHandle(VOICE), tuning)
    chosen = np.concatenate([synth.choose(sentence) for sentence in SENTENCES + UNHEARD])
    previous, following = stored.contexts[chosen["unit"]].T
    wrong = np.where(
        chosen["half"],
        following != chosen["next"],
        previous % voice_file.CONTINUES != chosen["previous"],
    )
    joins = np.diff(chosen["unit"].astype(int)) != 1
    assert wrong.mean() < 0.19, "too many units come from beside another phone"
    assert joins.mean() < 0.42, "too many joins"


def test_the_voice_opens_whole_and_info_reads_it():
    facts = json.loads(succeed("info", VOICE, "--verify", "--json").out)
    assert (facts["sample_rate"], facts["codec"]) == (16000, "lpc 14 kbit/s")
    assert (facts["units"], facts["leaves"]) == (963, 431)
    assert facts["about"]["credit"] == "Synthetic: spoken by Sayso's bundled voice"
    assert facts["tuning"]["beam"] == 14


def test_the_voice_speaks_as_it_did():
    assert_chooses_as_well_as_released()
    assert_sounds_as_released(VOICE)


@pytest.mark.parametrize(
    ("tuning", "fault"),
    [
        ({"balance": 0.001}, "another phone"),
        ({"target_near_phone": 0, "target_far_phone": 0}, "another phone"),
        ({"balance": 1000}, "too many joins"),
    ],
    ids=["no target cost", "no phonetic context", "no join cost"],
)
def test_a_worse_choice_of_units_would_be_noticed(tuning, fault):
    with pytest.raises(AssertionError, match=fault):
        assert_chooses_as_well_as_released(tuning)


@pytest.mark.parametrize("shift", [-3, 3])
def test_a_drift_of_the_spectrum_would_be_noticed(tmp_path, shift):
    """The same units, decoded with every line spectral frequency 94 Hz out."""
    stored = voice_file.read(VOICE)
    codec = np.frombuffer(stored.codec, np.uint8).copy()
    lines = codec[-17 * len(stored.types) :].reshape(-1, 17)[:, :16]
    lines[:] = np.clip(lines.astype(int) + shift, 0, 255)
    voice_file.write(tmp_path / "drifted.voice", replace(stored, codec=codec.tobytes()))
    with pytest.raises(AssertionError, match="spectrum has drifted"):
        assert_sounds_as_released(tmp_path / "drifted.voice")


def test_explain_finds_the_voices_clips():
    rows = succeed("explain", "-v", VOICE, SENTENCES[0]).out.splitlines()[1:-1]
    assert {row.split()[3] for row in rows} <= {f"{number:02}" for number in range(80)}
    assert [row.split()[0] for row in rows[:3]] == ["PAU.2", "DH.1", "DH.2"]


def test_the_voice_shrinks_and_still_speaks(tmp_path):
    options = "--size", "370kB", "--usage", FOLDER / "spoken.txt", "--preselect", "usage"
    succeed("shrink", VOICE, *options, "--jobs", 1, "-o", tmp_path / "small.voice")
    assert (tmp_path / "small.voice").stat().st_size <= 370_000 < VOICE.stat().st_size
    assert_sounds_as_released(tmp_path / "small.voice")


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


def test_a_voice_of_version_2_opens_whole_and_speaks_as_it_did():
    facts = json.loads(succeed("info", FOLDER_2 / "tiny.voice", "--verify", "--json").out)
    assert facts["format"] == 2
    assert any(name.startswith("bank.") for name in facts["sections"])
    assert_sounds_as_released(FOLDER_2 / "tiny.voice", folder=FOLDER_2)
    words = succeed("words", "-v", FOLDER_2 / "tiny.voice", "--phones", "brass key").out
    assert words == "B R AE1 S | K IY1\n"


def test_a_voice_of_version_2_shrinks_and_still_speaks(tmp_path):
    small, usage = tmp_path / "small.voice", FOLDER_2 / "spoken.txt"
    sayso.shrink(FOLDER_2 / "tiny.voice", small, keep=0.8, usage=usage, preselect="usage", jobs=1)
    assert_sounds_as_released(small, folder=FOLDER_2)
