"""Cleaning, on noise, hum, colours and rooms that are planted on purpose."""

from dataclasses import replace

import numpy as np
import pytest
import soundfile
from scipy import signal
from stages import examined

from sayso.builder.analysis import analyse
from sayso.builder.api import workers_and_cache
from sayso.builder.clean import clean
from sayso.builder.clean.account import describe
from sayso.builder.clean.bands import N_BANDS
from sayso.builder.clean.denoise import remove_noise
from sayso.builder.clean.hum import remove_hum
from sayso.builder.clean.measure import REVERBERANT_SECONDS, measure_clip, measure_silence
from sayso.builder.clean.plan import plan
from sayso.builder.clean.sittings import find_sittings
from sayso.builder.clean.treatment import Treatment, equalise
from sayso.builder.clips import Clips
from sayso.formats.corpus import read_corpus
from sayso.formats.recording import read_recording
from sayso.tools.building import print_cleaning

RATE = 16000


def level_db(samples):
    return 10 * np.log10(np.mean(np.square(samples)))


def noisy(samples, snr_db, seed=0):
    deviation = samples.std() * 10 ** (-snr_db / 20)
    return samples + np.random.default_rng(seed).normal(0, deviation, len(samples))


def hum(n_samples, hz, rate=RATE):
    """Its mean square is 1."""
    phases = 2 * np.pi * hz * np.arange(n_samples) / rate
    return np.sin(phases) + np.sin(3 * phases + 1) * 0.8 + np.sin(4 * phases + 2) * 0.6


def bright(samples, strength=0.7):
    return signal.lfilter([1, -strength], 1, samples) / 2


def tilt_db(samples):
    hz, power = signal.welch(samples, RATE)
    return 10 * np.log10(power[(hz > 3000) & (hz < 6000)].sum() / power[hz < 1000].sum())


def planned(recordings):
    return plan({str(i): measure_clip(x, RATE) for i, x in enumerate(recordings)}, False)


@pytest.fixture(scope="module")
def speech(corpus):
    return [read_recording(clip.audio_path)[0] for clip in read_corpus(corpus).clips[:36]]


@pytest.mark.parametrize(("rate", "hz"), [(16000, 50), (44100, 60), (48000, 50)])
def test_a_rooms_hum_is_named_and_measured_at_any_rate(rate, hz):
    hiss = np.random.default_rng(0).normal(0, 1e-3, 2 * rate)
    room = measure_silence(hiss + 0.003 * hum(2 * rate, hz + 0.05, rate), rate)
    assert (room.hum_hz, room.hum_db) == (hz, pytest.approx(20 * np.log10(0.003), abs=1))
    quiet = measure_silence(hiss, rate)
    heard_db = -60 + 10 * np.log10(7400 / (rate / 2))  # the share of it that lies in the bands
    assert (quiet.hum_hz, quiet.level_db) == (0, pytest.approx(heard_db, abs=0.5))


def test_noise_is_measured_in_the_pauses_and_not_in_padding(speech):
    samples = np.pad(noisy(speech[0], 20), RATE // 2)
    expected_db = level_db(speech[0]) - 20
    assert measure_clip(samples, RATE).noise.level_db == pytest.approx(expected_db, abs=1.5)


def test_a_room_is_told_from_a_studio(speech):
    seconds = np.arange(RATE // 2) / RATE
    tail = np.random.default_rng(0).normal(0, 0.02, len(seconds)) * 1000 ** (-seconds / 0.6)
    in_room = [x + signal.fftconvolve(x, tail)[: len(x)] for x in speech[:9]]
    assert planned(speech[:9]).sittings[0].decay_seconds < REVERBERANT_SECONDS
    assert "the room echoes" in describe(planned(in_room))[1]


def test_hum_goes_although_the_mains_drift_and_the_voice_stays(speech):
    added = 0.1 * speech[0].std() * hum(len(speech[0]), 59.9)
    left = remove_hum(speech[0] + added, RATE, 60) - speech[0]
    assert level_db(left) < level_db(added) - 20


@pytest.mark.parametrize(("trim", "gain"), [(0, 4), (RATE // 5, 3)])
def test_denoising_brings_a_clip_nearer_the_truth_with_or_without_pauses(speech, trim, gain):
    truth = speech[1][trim : len(speech[1]) - trim]
    recorded = noisy(truth, 10)
    assert level_db(remove_noise(recorded, RATE) - truth) < level_db(recorded - truth) - gain


@pytest.mark.parametrize("rate", [8000, 22050])
@pytest.mark.parametrize("shape", [np.ones, np.zeros, np.hanning])
def test_the_shortest_and_oddest_clips_come_through_whole(rate, shape):
    samples = shape(rate // 10).astype(np.float32)
    measure_clip(samples[:3], rate)
    treated = Treatment(50, 20, (3.0,) * N_BANDS).apply(samples, rate)
    assert (len(treated), np.isfinite(treated).all()) == (len(samples), True)


def test_the_equaliser_gives_its_gains_and_no_delay():
    click = np.zeros(RATE, np.float32)
    click[100] = 1
    response = equalise(click, RATE, (6.0,) * 12 + (-6.0,) * 12)
    gains_db = 20 * np.log10(np.abs(np.fft.rfft(response))[[300, 6000]])
    assert gains_db == pytest.approx([6, -6], abs=0.1)
    assert np.abs(response[:100]).max() < 1e-3


def test_sittings_are_cut_where_they_change_and_a_return_is_no_new_one():
    points = np.random.default_rng(0).normal(0, 0.4, (700, 8))
    points[300:310, 0] += 4
    points[600:, 1] += 3
    points[50] += 2  # a stray
    assert [rows.tolist() for rows in find_sittings(points)] == [
        [*range(300), *range(310, 600)],
        [*range(300, 310)],
        [*range(600, 700)],
    ]


def test_only_the_sitting_that_needs_it_is_cleaned_and_it_comes_to_match(speech):
    later = [noisy(bright(x), 20, i) for i, x in enumerate(speech[24:])]
    later = [x + 0.1 * x.std() * hum(len(x), 50) for x in later]
    cleaning = planned([*speech[:24], *later])
    assert list(cleaning.treatments) == [str(i) for i in range(24, 36)]
    treated = [t.apply(x, RATE) for t, x in zip(cleaning.treatments.values(), later, strict=True)]
    truth_db, before_db, after_db = (tilt_db(np.hstack(x)) for x in (speech[24:], later, treated))
    assert before_db - truth_db > 8
    assert abs(after_db - truth_db) < 3.5
    first, _, second = describe(cleaning)
    assert first == "2 sittings; 12 of 36 clips cleaned"
    assert all(word in second for word in ("12 clips from 24", "50 Hz hum", "more treble"))


def test_shuffled_sittings_are_matched_clip_by_clip(speech):
    mixed = [bright(x) if i % 2 else x for i, x in enumerate(speech)]
    treatments = planned(mixed).treatments
    treated = [treatments.get(str(i), Treatment()).apply(x, RATE) for i, x in enumerate(mixed)]
    changes_db = np.array([tilt_db(a) - tilt_db(b) for a, b in zip(treated, speech, strict=True)])
    assert abs(changes_db[1::2].mean() - changes_db[::2].mean()) < 4  # from over 10


def test_clean_clips_keep_their_very_samples_unless_denoising_is_forced(corpus, work, tmp_path):
    (broken := tmp_path / "broken.wav").write_text("no sound")
    clips = read_corpus(corpus).clips
    clips = Clips(corpus, [*clips, replace(clips[0], name="broken", audio_path=broken)])
    with workers_and_cache({"jobs": 1, "work": work}):
        auto, on, off = (clean(clips, mode) for mode in ("auto", "on", "off"))
        one = Clips(corpus, clips.kept[:1])
        kept, forced, raw = (
            analyse(one, RATE, cleaning.treatments).kept[0].analysis.load().samples
            for cleaning in (auto, on, off)
        )
    assert (auto.treatments, describe(auto)[0]) == ({}, "1 sitting; nothing to clean")
    assert (len(on.treatments), describe(off)) == (len(clips.kept) - 1, [])
    assert np.array_equal(kept, raw)
    assert not np.array_equal(forced, raw)


def test_clips_from_another_day_are_corrected_and_kept(corpus, work, tmp_path):
    whole = read_corpus(corpus)
    clips, changes = list(whole.clips[:40]), {5: bright, 20: lambda x: noisy(x, 18)}
    for number, change in changes.items():
        path = tmp_path / clips[number].audio_path.name
        soundfile.write(path, change(read_recording(clips[number].audio_path)[0]), RATE)
        clips[number] = replace(clips[number], audio_path=path)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}

    found = examined(replace(whole, clips=tuple(clips)), work, labels=corpus / "lab")
    assert [finding for finding in found.findings if not finding.label] == []
    assert set(found.cleaning.treatments) == {"clip_005", "clip_020"}
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_clips_name_is_only_text_in_the_account(capsys):
    print_cleaning(["1 sitting", "4 clips from caf\udce9\x1b[2J: noise unknown"])
    assert capsys.readouterr().out == "Sound: 1 sitting\n  4 clips from caf  [2J: noise unknown\n"
