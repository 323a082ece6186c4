"""The encoder against the runtime's decoder, on synthetic speech."""

from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from scipy import signal

from sayso.builder.codec import (
    PCM,
    UnitAudio,
    decode_unit,
    describe,
    encode_run,
    encode_runs,
    train_codec,
)
from sayso.builder.encode import default_kbps
from sayso.formats.errors import SaysoError

N_TYPES = 6


def cut(samples, periods, voiced, periods_per_unit, unit_type=0):
    marks = np.r_[0, np.cumsum(periods)]
    samples = np.clip(np.round(samples), -32768, 32767).astype(np.int16)
    edges = [*range(0, len(periods), periods_per_unit), len(periods)]
    return [
        UnitAudio(unit_type, samples[marks[a] : marks[b]], periods[a:b], voiced[a:b])
        for a, b in pairwise(edges)
    ]


def vowel(rng, rate):
    """A gliding pulse train and some breath, through three formants."""
    periods = np.round(rate / np.linspace(*rng.uniform(110, 220, 2), 42)).astype(int)
    source = 0.02 * rng.standard_normal(periods.sum())
    source[np.cumsum(periods) - periods + 2] += 1
    source = signal.lfilter([1, -1], np.poly([0.95, 0.95]), source)
    for hz in rng.uniform([300, 1000, 2300], [800, 2000, 3200]):
        pole = np.exp((-150 + 2j * hz) * np.pi / rate)
        source = signal.lfilter([1], np.poly([pole, pole.conjugate()]), source)
    source += 1e-3 * source.std() * rng.standard_normal(len(source))
    return cut(3000 * source / source.std(), periods, np.ones(42, bool), 6, rng.integers(3))


def hiss(rng, rate):
    periods = np.full(24, rate // 200)
    noise = signal.lfilter([1], [1, 0.6], rng.standard_normal(periods.sum()))
    return cut(500 * noise, periods, np.zeros(24, bool), 8, 3)


@cache
def speech(rate, seed=0):
    rng = np.random.default_rng(seed)
    return [make(rng, rate) for _ in range(6) for make in (vowel, vowel, hiss)]


@cache
def trained(rate=16_000, kbps=18):
    return train_codec(speech(rate), rate, N_TYPES, kbps)


def joined(run):
    return np.concatenate([unit.samples for unit in run]).astype(float)


def decoded(codec, run):
    """The run's sound after coding, once its periods are found to have come back exactly."""
    pairs = zip(encode_run(codec, run), run, strict=True)
    heard = [decode_unit(codec, payload, unit.unit_type) for payload, unit in pairs]
    for before, after in zip(run, heard, strict=True):
        assert np.array_equal(before.period_samples, after.period_samples)
        assert np.array_equal(before.voiced, after.voiced)
    return joined(heard)


def snr_db(codec, runs):
    error = sum(np.square(joined(run) - decoded(codec, run)).sum() for run in runs)
    return 10 * np.log10(sum(np.square(joined(run)).sum() for run in runs) / error)


def test_pcm_is_exact():
    run = speech(16_000)[0]
    assert np.array_equal(decoded(PCM, run), joined(run))
    assert describe(PCM) == "pcm"


@pytest.mark.parametrize(
    ("rate", "kbps"),
    [(8_000, 12), (16_000, 10), (16_000, 18), (16_000, 32), (22_050, 20), (24_000, 24)],
)
def test_the_rate_is_near_the_request_and_the_waveform_survives(rate, kbps):
    codec, runs = trained(rate, kbps), speech(rate)
    n_bytes = sum(len(payload) for run in runs for payload in encode_run(codec, run))
    seconds = sum(len(joined(run)) for run in runs) / rate
    assert 8 * n_bytes / seconds == pytest.approx(1000 * kbps, rel=0.03)
    assert snr_db(codec, speech(rate, seed=1)[::3]) > 10
    assert describe(codec) == f"lpc {kbps} kbit/s"
    assert len(codec) < 5_000


def test_more_bits_give_less_error():
    low, middle, high = (snr_db(trained(16_000, k), speech(16_000, 1)[::3]) for k in (10, 18, 32))
    assert low + 2 < middle < high - 2


def test_natural_neighbours_abut_without_a_click():
    codec, at_joins, elsewhere = trained(), [], []
    for run in speech(16_000, seed=1)[::3]:
        # A click is a corner in the error. Every pitch mark has some, so joins face other marks.
        corners = np.square(np.diff(joined(run) - decoded(codec, run), 2))
        marks = np.cumsum(np.concatenate([unit.period_samples for unit in run]))[:-1]
        at_marks = (corners[marks - 2] + corners[marks - 1]) / corners.mean()
        is_join = np.arange(1, len(marks) + 1) % 6 == 0
        at_joins += list(at_marks[is_join])
        elsewhere += list(at_marks[~is_join])
    assert np.mean(at_joins) < 2 * np.mean(elsewhere)


def test_noise_keeps_its_level_at_a_low_rate():
    for run in speech(16_000, seed=1)[2::3]:
        ratio = decoded(trained(16_000, 10), run).std() / joined(run).std()
        assert abs(20 * np.log10(ratio)) < 2


def test_the_same_input_gives_the_same_bytes():
    run = speech(16_000)[0]
    assert train_codec(speech(16_000), 16_000, N_TYPES, 18) == trained()
    first = encode_run(trained(), run)
    encode_run(trained(), speech(16_000)[2])
    assert encode_run(trained(), run) == first


def test_runs_coded_together_are_coded_as_each_is_alone():
    runs = speech(16_000, seed=1)[:3]
    alone = [payload for run in runs for payload in encode_run(trained(), run)]
    assert encode_runs(trained(), runs) == alone


def test_a_wider_band_gets_more_bits():
    assert [default_kbps(hz) for hz in (8_000, 16_000, 22_050, 24_000)] == [24, 24, 30, 32]


def test_a_type_that_training_never_saw_is_coded_as_well():
    run = speech(16_000, seed=1)[0]
    unseen = [UnitAudio(N_TYPES - 1, u.samples, u.period_samples, u.voiced) for u in run]
    assert snr_db(trained(), [unseen]) > snr_db(trained(), [run]) - 1.5


TIME = np.arange(6144)
EXTREMES = {
    "square": np.where(TIME // 40 % 2, 32767, -32768),
    "nyquist": np.where(TIME % 2, 32767, -32768),
    "constant": np.full(len(TIME), -32768),
    "tone": 32767 * np.sin(0.05 * TIME),
    "noise": np.random.default_rng(0).uniform(-32768, 32767, len(TIME)),
    "clicks": np.where(TIME % 997 == 0, 32767, 0),
}
SHAPES = [(8, 1), (9, 2), (8, 128), (48, 128), (512, 12), (511, 1), (80, 7)]


@pytest.mark.parametrize("name", EXTREMES)
@pytest.mark.parametrize("voiced", [False, True])
def test_extreme_signals_are_followed_in_units_of_every_shape(name, voiced):
    least_db = 0 if name == "nyquist" else 3  # speech leaves the band's very edge few bits
    for length, per_unit in SHAPES:
        periods = np.full(min(len(TIME) // length, 4 * per_unit), length)
        run = cut(EXTREMES[name], periods, np.full(len(periods), voiced), per_unit)
        assert snr_db(trained(16_000, 32), [run]) > least_db, (length, per_unit)


def test_any_periods_come_back_exactly():
    rng = np.random.default_rng(2)
    periods = rng.choice([8, 9, 31, 100, 383, 511, 512], 120)
    run = cut(1000 * rng.standard_normal(periods.sum()), periods, rng.random(120) < 0.5, 11)
    assert len(decoded(trained(), run)) == periods.sum()


def test_silence_stays_silent_and_is_cheap():
    run = cut(np.zeros(2560), np.full(32, 80), np.zeros(32, bool), 8)
    for codec in trained(), train_codec([run], 16_000, 1, 18):
        assert not decoded(codec, run).any()
        assert max(map(len, encode_run(codec, run))) < 45  # half of the mean rate


def test_a_damaged_payload_gives_an_error_or_a_whole_unit():
    rng, unit, n_refused = np.random.default_rng(3), speech(16_000)[0][1], 0
    (payload,) = encode_run(trained(), [unit])
    for _ in range(500):
        damaged = bytearray(payload[: rng.integers(1, len(payload))])
        damaged[rng.integers(len(damaged))] ^= 1 << rng.integers(8)
        try:
            heard = decode_unit(trained(), bytes(damaged), unit.unit_type)
            assert len(heard.samples) == heard.period_samples.sum() <= 6144
        except SaysoError:
            n_refused += 1
    assert 0 < n_refused < 500


def test_impossible_requests_are_refused():
    run = speech(16_000)[0]
    short = cut(np.zeros(7), np.array([7]), np.array([True]), 1)
    stranger = [UnitAudio(N_TYPES, u.samples, u.period_samples, u.voiced) for u in run]
    with pytest.raises(ValueError, match="8 to 512 samples"):
        encode_run(trained(), short)
    with pytest.raises(ValueError, match="type"):
        encode_run(trained(), stranger)
    with pytest.raises(ValueError, match="at least one unit"):
        train_codec([[]], 16_000, N_TYPES, 18)
    with pytest.raises(ValueError, match="bit rate"):
        train_codec([run], 16_000, N_TYPES, 1)
    with pytest.raises(SaysoError, match="damaged"):
        encode_run(trained()[:-1], run)
    with pytest.raises(SaysoError, match="damaged"):
        decode_unit(trained(), b"abc", N_TYPES)
