"""Level, F0 and pitch marks, on signals whose true values are known."""

import numpy as np
import pytest
from scipy import signal

from sayso.builder.analysis.marks import place_marks
from sayso.builder.analysis.pitch import PitchRange, speaker_range, track_f0
from sayso.builder.analysis.signal import SPEECH_RMS, butterworth, condition, resample
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.codec import PCM, UnitAudio, encode_run
from sayso.builder.codec.cut import pcm_payloads
from sayso.builder.sharpen import sharpen

RATE = 16000


def vowel(f0_hz):
    """A second of pulses that glide up a fifth, through two formants, between silences."""
    glide = f0_hz * 1.5 ** np.linspace(0, 1, RATE)
    closures = np.flatnonzero(np.diff(np.floor(np.cumsum(glide) / RATE))) + RATE // 4
    samples = np.zeros(RATE * 3 // 2)
    samples[closures] = 1
    samples = signal.lfilter([1], [1, -0.95], samples)
    for hz in (650, 1700):
        samples = signal.lfilter([1], [1, -1.94 * np.cos(2 * np.pi * hz / RATE), 0.97**2], samples)
    samples += np.random.default_rng(0).normal(0, 0.003, len(samples))
    return condition(samples, RATE, RATE), glide, closures


@pytest.mark.parametrize("f0_hz", [70, 120, 220, 350])
def test_f0_follows_a_glide_and_is_absent_in_silence(f0_hz):
    samples, glide, _ = vowel(f0_hz)
    track = track_f0(samples, RATE, PitchRange())
    assert track[32:118] == pytest.approx(glide[7 * 160 : 93 * 160 : 160], rel=0.02)
    assert not track[:18].any()
    assert not track[135:].any()


@pytest.mark.parametrize("channel", ["plain", "inverted", "telephone"])
def test_marks_fall_at_the_glottal_closures(channel):
    samples, _, closures = vowel(110)
    if channel == "telephone":
        samples = signal.sosfiltfilt(signal.butter(6, 300, "high", fs=RATE, output="sos"), samples)
    samples = -samples if channel == "inverted" else samples
    marks, voiced = place_marks(samples, RATE, track_f0(samples, RATE, PitchRange()))
    assert (marks[0], marks[-1], len(voiced)) == (0, len(samples), len(marks) - 1)
    assert np.abs(closures[5:-5, None] - marks).min(axis=1).max() <= 10
    assert abs(voiced.sum() - len(closures)) <= 6


def test_the_range_is_the_speakers_own():
    low, high = (speaker_range([np.array([0, 0.9, 1, 1.1]) * hz]) for hz in (100, 220))
    assert low.low_hz < 70 < 180 < low.high_hz < 250
    assert 110 < high.low_hz < 150 < 400 < high.high_hz


@pytest.mark.parametrize(("gain", "silence_seconds"), [(0.01, 0), (3, 0), (1, 20)])
def test_levels_are_evened_whatever_the_gain_and_the_silence(gain, silence_seconds):
    tone = gain * np.sin(np.arange(44100) * 0.05)
    samples = condition(np.pad(tone, (0, 44100 * silence_seconds)), 44100, RATE)
    assert np.sqrt(np.mean(samples[1000:15000] ** 2)) == pytest.approx(SPEECH_RMS, rel=0.03)


def test_gain_moves_the_energy_and_not_the_cepstra():
    samples = np.random.default_rng(0).normal(0, 0.1, RATE).astype(np.float32)
    (cepstra, energy), (quiet_cepstra, quiet_energy) = (
        measure_spectrum(samples * g, RATE) for g in (1, 0.1)
    )
    assert energy[10:-10].mean() == pytest.approx(-20, abs=0.3)
    assert energy - quiet_energy == pytest.approx(20, abs=0.05)
    assert cepstra == pytest.approx(quiet_cepstra, abs=0.05)


def test_sharpening_deepens_the_valley_beside_a_formant():
    samples = (vowel(100)[0] * 32767).astype(np.int16)

    def contrast_db(x):
        power = signal.welch(x.astype(float), RATE, nperseg=160)[1]
        return 10 * np.log10(power[17] / power[12])

    assert np.array_equal(sharpen(samples, RATE, 0), samples)
    assert 0.5 < contrast_db(sharpen(samples, RATE, 0.1)) - contrast_db(samples) < 6


@pytest.mark.parametrize(("from_hz", "to_hz"), [(48000, 16000), (44100, 24000), (8000, 22050)])
def test_resampling_keeps_a_tone_in_place_and_lets_no_alias_in(from_hz, to_hz):
    def tone(hz, rate):
        return np.sin(2 * np.pi * hz * np.arange(rate) / rate)

    hz = 0.43 * min(from_hz, to_hz)
    above = tone(0.56 * to_hz, from_hz) * (from_hz > to_hz)
    resampled = resample(tone(hz, from_hz) + above, from_hz, to_hz)
    assert resampled[200:-200] == pytest.approx(tone(hz, to_hz)[200:-200], abs=2e-3)


@pytest.mark.parametrize("kind", ["highpass", "lowpass"])
def test_the_filter_is_scipys(kind):
    samples = np.random.default_rng(0).normal(0.3, 0.1, 2000)
    sections = signal.butter(2, 300, kind, fs=RATE, output="sos")
    filtered = butterworth(samples, 300, RATE, high=kind == "highpass")
    assert filtered == pytest.approx(signal.sosfiltfilt(sections, samples, padlen=0), abs=1e-6)


def test_a_clips_payloads_are_those_of_its_units():
    samples = vowel(110)[0]
    marks, voiced = place_marks(samples, RATE, track_f0(samples, RATE, PitchRange()))
    whole, spans = (samples * 32767).astype(np.int16), np.array([[0, 1], [45, 60], [60, 64]])
    units = [
        UnitAudio(2, whole[marks[a] : marks[b]], np.diff(marks[a : b + 1]), voiced[a:b])
        for a, b in spans
    ]
    assert pcm_payloads(whole, marks, voiced, spans) == encode_run(PCM, units)
