"""Each planted fault is named, and a clean take has none."""

import numpy as np
import pytest
from scipy import signal
from support import CORPORA, SENTENCES, needs_corpora
from takes import RATE, in_room, speech, take, wav

from sayso.formats.corpus import read_corpus
from sayso.formats.recording import read_recording
from sayso.tools.record import studio as studio_module
from sayso.tools.record.folder import open_studio
from sayso.tools.record.room import check_room
from sayso.tools.record.sound import Sound

TEXT = "The children walked slowly around the village pond."


@pytest.fixture(scope="module")
def script(tmp_path_factory):
    (path := tmp_path_factory.mktemp("text") / "script.txt").write_text(TEXT)
    return str(path)


@pytest.fixture
def studio(tmp_path, script):
    with open_studio(tmp_path / "mine", text=script) as it:
        yield it


def kinds(studio, samples, text=TEXT):
    return [problem.kind for problem in studio.add_take(text, wav(samples)).problems]


def low_passed(samples, hz, order):
    return signal.sosfilt(signal.butter(order, hz, fs=RATE, output="sos"), samples)


def mid_vowel(samples):
    return RATE + np.abs(samples[RATE : -RATE // 2]).argmax()


def with_key_clicks(samples):
    click = 0.3 * np.random.default_rng(1).normal(size=400) * np.exp(-np.arange(400) / 80)
    return np.concatenate([click, samples, click])


@pytest.mark.parametrize(
    ("expected", "spoil"),
    [
        ([], in_room),
        ([], lambda s: with_key_clicks(in_room(s))),
        ([], lambda s: in_room(s, before=4, after=5) + 0.05),
        (["quiet"], lambda s: in_room(s / 15, noise=2e-5)),
        (["clipped"], lambda s: in_room(8 * s)),
        (["clipped"], lambda s: np.clip(in_room(s), -0.1, 0.1)),
        (["noisy"], lambda s: in_room(s, noise=0.007)),
        (["cut"], lambda s: in_room(s[: mid_vowel(s)], after=0)),
        (["cut"], lambda s: in_room(s[mid_vowel(s) :], before=0)),
        (["silent"], lambda s: in_room(0 * s)),
        (["silent"], lambda s: 0 * s),
        (["silent"], lambda s: np.zeros(1)),
    ],
)
def test_a_fault_in_the_sound_is_named(studio, capsys, expected, spoil):
    assert kinds(studio, spoil(speech(TEXT))) == expected
    assert not capsys.readouterr().err


@pytest.mark.parametrize(
    ("said", "kind", "marked"),
    [
        ("The children walked slowly around the shopping pond.", "misread", ["village"]),
        ("The children walked around the village pond.", "misread", ["slowly"]),
        ("The children walked slowly.", "cut", ["around the village pond"]),
    ],
)
def test_a_misreading_is_named_with_its_words(studio, said, kind, marked):
    (problem,) = studio.add_take(TEXT, take(said)).problems
    assert (problem.kind, [TEXT[start:end] for start, end in problem.spans]) == (kind, marked)
    assert marked[0] in problem.message


def test_a_name_is_right_however_its_owner_says_it(studio):
    studio.set_phrase("Siobhan Featherstonehaugh", True)
    assert kinds(studio, in_room(speech("Shivawn Fanshaw")), "Siobhan Featherstonehaugh") == []


def test_in_a_new_language_a_take_is_first_judged_by_its_length(tmp_path, script):
    with open_studio(tmp_path / "sauti", "sw", script) as studio:
        assert kinds(studio, in_room(speech(TEXT))) == []
        assert kinds(studio, in_room(speech("Yes."))) == ["misread"]


def test_another_microphone_on_another_day_is_named_until_the_person_keeps_a_take(
    studio, monkeypatch
):
    for text in SENTENCES[:6]:
        studio.add_take(text, take(text), ["misread"])
    tomorrow = studio_module.time.time() + 86_400
    monkeypatch.setattr(studio_module.time, "time", lambda: tomorrow)
    assert kinds(studio, in_room(speech(TEXT))) == []
    assert kinds(studio, in_room(speech(TEXT) / 4, noise=3e-5)) == ["unlike"]
    muffled = in_room(low_passed(speech(TEXT), 900, 1))
    doubted = studio.add_take(TEXT, wav(muffled))
    assert "earlier sittings" in doubted.problems[0].message
    studio.choose(TEXT, doubted.id)
    assert kinds(studio, 0.99 * muffled) == []


def echoing(samples, seconds=0.7):
    time = np.arange(round(seconds * RATE)) / RATE
    tail = np.random.default_rng(2).normal(size=len(time)) * 10 ** (-3 * time / seconds)
    return signal.fftconvolve(samples, tail / np.linalg.norm(tail))


def hum(n_samples):
    return sum(0.002 * np.sin(2 * np.pi * hz * np.arange(n_samples) / RATE) for hz in (100, 150))


@pytest.mark.parametrize(
    ("expected", "spoil"),
    [
        (None, lambda s: in_room(s, before=2.4)),
        ("noisy", lambda s: in_room(s, before=2.4, noise=0.007)),
        ("hum", lambda s: (room := in_room(s, before=2.4)) + hum(len(room))),
        ("echoes", lambda s: in_room(echoing(s), before=2.4)),
        ("telephone", lambda s: low_passed(in_room(s, before=2.4), 3400, 16)),
        ("mutes", lambda s: in_room(s, before=2.4, noise=0)),
        ("too loud", lambda s: np.clip(in_room(10 * s, before=2.4), -1, 1)),
        ("No speech", lambda s: in_room(0 * s, before=2.4)),
    ],
)
def test_the_room_check_names_just_what_is_wrong(expected, spoil):
    parts = np.split(spoil(speech(TEXT)).astype(np.float32), [2 * RATE])
    faults = [r.message for r in check_room(*(Sound(p, RATE) for p in parts)) if not r.is_good]
    assert [expected in fault for fault in faults] == ([True] if expected else [])


@needs_corpora
def test_a_real_speakers_good_takes_are_seldom_doubted(studio):
    n_doubted = 0
    for clip in read_corpus(CORPORA / "arctic_bdl").clips[:30]:
        n_doubted += bool(kinds(studio, read_recording(clip.audio_path)[0], clip.text))
        studio.learn()
    assert n_doubted <= 3
