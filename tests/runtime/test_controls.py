"""Rate, pitch, volume, sample rate, intonation and pauses measure as asked."""

import numpy as np
import pytest
from scipy import signal
from support import SENTENCES, f0_track

import sayso

TEXT = " ".join(SENTENCES[:4])
VOICED = "We were all alone in the yellow morning."


def median_f0(speech):
    return np.median(f0_track(speech.samples, speech.sample_rate)[1])


def rms(samples):
    return np.sqrt(np.mean(samples.astype(float) ** 2))


@pytest.mark.parametrize("rate", [0.5, 0.8, 1.5, 3, 4])
def test_rate_scales_the_length_and_leaves_the_pitch(voice, rate):
    usual, changed = voice.say(TEXT), voice.say(TEXT, rate=rate)
    assert usual.words[-1].end / changed.words[-1].end == pytest.approx(rate, rel=0.03)
    assert median_f0(changed) == pytest.approx(median_f0(usual), rel=0.05)


@pytest.mark.parametrize("pitch", [0.5, 0.8, 1.25, 2])
def test_pitch_scales_f0_and_leaves_the_length(voice, pitch):
    usual, changed = voice.say(VOICED), voice.say(VOICED, pitch=pitch)
    assert median_f0(changed) / median_f0(usual) == pytest.approx(pitch, rel=0.04)
    assert changed.seconds == pytest.approx(usual.seconds, rel=0.02)


@pytest.mark.parametrize("pitch", [0.5, 2])
def test_pitch_leaves_the_loudness_near_what_it_was(voice, pitch):
    ratio = rms(voice.say(VOICED, pitch=pitch).samples) / rms(voice.say(VOICED).samples)
    assert 0.6 < ratio < 1.5


def test_volume_scales_the_amplitude(voice):
    usual = rms(voice.say(TEXT).samples)
    assert rms(voice.say(TEXT, volume=0.25).samples) / usual == pytest.approx(0.25, rel=0.02)
    assert not voice.say(TEXT, volume=0).samples.any()


def test_the_highest_volume_is_louder_and_never_clips(voice):
    loud = voice.say(TEXT, volume=4).samples
    assert rms(loud) > 1.7 * rms(voice.say(TEXT).samples)
    assert np.abs(loud.astype(int)).max() < 32_000


@pytest.mark.parametrize("hz", [8000, 11025, 22050, 44100, 48000])
def test_another_sample_rate_matches_an_ideal_resampler(voice, hz):
    own, changed = voice.say(VOICED), voice.say(VOICED, sample_rate=hz)
    ideal = signal.resample_poly(own.samples.astype(float), hz, own.sample_rate)
    assert changed.sample_rate == hz
    assert abs(len(changed.samples) - len(ideal)) <= 1
    # The two filters differ only at the top of the band.
    low = signal.butter(8, 2800, fs=hz, output="sos")
    error = signal.sosfiltfilt(low, changed.samples - ideal[: len(changed.samples)])
    assert rms(error) < 0.005 * rms(ideal)
    assert changed.words[-1].end / hz == pytest.approx(
        own.words[-1].end / own.sample_rate, abs=1e-3
    )


@pytest.mark.parametrize(
    "wrong",
    [
        {"rate": 0.2},
        {"rate": 6.5},
        {"pitch": 3},
        {"volume": -1},
        {"rate": float("nan")},
        {"sample_rate": 96000},
    ],
)
def test_a_control_out_of_range_is_an_error(voice, wrong):
    with pytest.raises(sayso.SaysoError, match="outside"):
        voice.say("Hello.", **wrong)


def final_f0(speech):
    """The strongest low harmonic of the last 60 ms before it fades to breath. A tracker loses a
    voice that ends in creak."""
    rate, level = speech.sample_rate, np.abs(speech.samples[: speech.phones[-1].end])
    end = np.flatnonzero(level > level.max() / 30)[-1]
    last = speech.samples[end - rate // 16 : end]
    return 80 + np.abs(np.fft.rfft(last * np.hanning(len(last)), rate))[80:400].argmax()


QUESTIONS = [
    "Are you going home",
    "Is the meeting on Monday",
    "Do you know her name",
    "Will it rain",
]


@pytest.mark.parametrize("words", QUESTIONS)
def test_a_yes_no_question_rises_and_a_statement_falls(voice, full_voice, words):
    for speaker in (voice, sayso.Voice(full_voice)):  # the second has heard no question
        question, statement = speaker.say(words + "?"), speaker.say(words + ".")
        assert final_f0(question) > 1.15 * median_f0(statement) > 1.15 * final_f0(statement)


def test_pauses_grow_with_the_punctuation(voice):
    def gap(between):
        first, second = voice.say(f"Red{between}Green").words
        return (second.start - first.end) / voice.sample_rate

    assert 0 == gap(" ") < gap(", ") < gap("; ") < gap(". ") < gap(".\n\n")


def test_a_function_word_is_shorter_than_the_content_word_that_sounds_like_it(voice):
    def length(text):
        word = voice.say(text).words[2]
        return word.end - word.start

    weak = ["They went to Boston", "We paid for dinner", "They stay in town", "I know we can"]
    strong = ["They want two boxes", "We paid four dollars", "The old inn burned", "It is wee now"]
    assert sum(map(length, weak)) < 0.9 * sum(map(length, strong))
