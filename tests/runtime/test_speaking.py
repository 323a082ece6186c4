"""Timings, streaming, markup and opening, through the public API."""

import itertools
import random
import subprocess
import sys

import numpy as np
import pytest
from support import SENTENCES

import sayso
from sayso.formats import container
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import ENGLISH, Language
from sayso.runtime.voice import BUNDLED

TEXT = "Dr. Müller paid $4.50 — “really?” — on 3/15/2024.\n\nIt’s 5 km from St. John’s."


def test_words_point_at_their_text_and_tile_their_phones(voice):
    speech = voice.say(TEXT)
    spans = {word.spelling: TEXT[word.text_start : word.text_end] for word in speech.words}
    assert spans["muller"] == "Müller"
    assert "4" in spans["dollars"] or "$" in spans["dollars"]
    assert spans["really"] == "really"
    assert {w.start for w in speech.words} <= {p.start for p in speech.phones}
    assert {w.end for w in speech.words} <= {p.end for p in speech.phones}
    assert all(a.start <= a.end <= b.start for a, b in itertools.pairwise(speech.phones))
    assert speech.phones[-1].end <= len(speech.samples)


def test_phone_times_find_the_sounds_in_the_samples(voice):
    speech = voice.say("A saucer of sauce, a sausage, a saw.")

    def crossings_hz(phone):
        third = (phone.end - phone.start) // 3
        middle = speech.samples[phone.start + third : phone.end - third]
        return np.mean(np.diff(middle > 0)) * speech.sample_rate / 2

    hiss = [crossings_hz(phone) for phone in speech.phones if phone.name == "S"]
    vowels = [crossings_hz(phone) for phone in speech.phones if phone.name in ("AO1", "AA1")]
    assert len(hiss) == 7
    assert min(hiss) > 2500 > max(vowels)


@pytest.mark.parametrize("seed", range(4))
def test_text_in_pieces_gives_the_samples_of_the_whole(voice, seed):
    cuts = [0, *sorted(random.Random(seed).sample(range(len(TEXT)), 4 + 20 * seed)), len(TEXT)]
    chunks = list(voice.stream(TEXT[a:b] for a, b in itertools.pairwise(cuts)))
    whole = voice.say(TEXT)
    assert np.array_equal(np.concatenate([chunk.samples for chunk in chunks]), whole.samples)
    assert tuple(word for chunk in chunks for word in chunk.words) == whole.words


def speak_in_c(synth, pieces, capacity):
    out, buffer = [], np.zeros(capacity, np.int16)
    for piece in [*pieces, None]:
        if piece is None:
            lib.sayso_finish(synth.pointer)
        else:
            assert lib.sayso_feed(synth.pointer, piece, len(piece)) == 0
        while n := lib.sayso_pull(synth.pointer, ffi.from_buffer("int16_t[]", buffer), capacity):
            out.append(buffer[:n].copy())
    return np.concatenate(out)


@pytest.mark.parametrize("hz", [16000, 44100])
def test_neither_the_split_of_bytes_nor_the_size_of_pulls_matters(voice, hz):
    synth = SynthHandle(VoiceHandle(BUNDLED))
    lib.sayso_set_sample_rate(synth.pointer, hz)
    expected = voice.say(TEXT, sample_rate=hz).samples
    assert np.array_equal(speak_in_c(synth, [bytes([b]) for b in TEXT.encode()], 37), expected)
    assert np.array_equal(speak_in_c(synth, [TEXT.encode()], 1_000_000), expected)


def test_the_portable_kernels_give_the_vector_ones_samples_but_for_rounding(voice):
    text = " ".join(SENTENCES)
    synth = SynthHandle(VoiceHandle(BUNDLED))
    assert ffi.string(lib.sayso_engine_kernels(synth.pointer, 1)) == b"portable"
    portable, best = speak_in_c(synth, [text.encode()], 4096), voice.say(text).samples
    assert len(portable) == pytest.approx(len(best), rel=0.002)
    # Later, rounding may tip the choice of a shift at a join.
    assert np.abs(portable[:16_000] - best[:16_000].astype(int)).max() <= 8


def test_speech_starts_within_a_few_words_of_an_endless_sentence(voice):
    n_words = itertools.count(1)
    stream = voice.stream("lantern " for _ in n_words)
    assert next(chunk for chunk in stream if chunk.samples.any())
    assert next(n_words) < 40


@pytest.mark.parametrize("text", ["", "  \n", "...", "猫"])
def test_text_with_nothing_to_say_gives_no_speech(voice, text):
    speech = voice.say(text)
    assert (len(speech.samples), speech.words, speech.n_skipped) == (0, (), text == "猫")


def test_every_pair_of_phones_can_be_spoken(full_voice):
    names = [p.name + "1" * ("vowel" in p.features) for p in Language().phones[1:]]
    small = sayso.Voice(full_voice)  # its corpus lacks ZH
    for first in names:
        words = "".join(
            f'<phoneme alphabet="x-cmudict" ph="{first} {second}">x</phoneme> ' for second in names
        )
        speech = small.say(f"<speak>{words}</speak>", ssml=True)
        assert [p.name for p in speech.phones] == [n for second in names for n in (first, second)]


@pytest.mark.parametrize("ms", [0, 20, 150, 2500])
def test_a_break_has_its_true_length_at_any_rate(voice, ms):
    markup = f'<speak>Stop.<break time="{ms}ms"/>Go</speak>'
    for rate in (1, 3):
        first, second = voice.say(markup, ssml=True, rate=rate).words
        assert second.start - first.end == ms * voice.sample_rate // 1000


def test_breaks_at_the_ends_are_kept(voice):
    speech = voice.say('<speak><break time="1s"/>Go<break time="2s"/></speak>', ssml=True)
    assert speech.words[0].start == voice.sample_rate
    assert len(speech.samples) - speech.words[0].end == 2 * voice.sample_rate
    assert voice.say('<speak><break time="1s"/></speak>', ssml=True).seconds == 1


def test_marks_come_at_the_word_that_follows_them(voice):
    markup = (
        '<speak><mark name="a"/>One <mark name="b"/><mark name="c"/>two<mark name="d"/></speak>'
    )
    speech = voice.say(markup, ssml=True)
    one, two = speech.words
    reached = [(mark.name, mark.start) for mark in speech.marks[:3]]
    assert reached == [("a", one.start), ("b", two.start), ("c", two.start)]
    assert speech.marks[3].name == "d"
    assert two.end <= speech.marks[3].start <= len(speech.samples)


def test_prosody_and_emphasis_change_only_their_own_words(voice):
    def lengths(opening, closing):
        markup = f"<speak>Lemons {opening}oranges{closing} melons</speak>"
        return np.array([word.end - word.start for word in voice.say(markup, ssml=True).words])

    plain = lengths("", "")
    assert lengths('<prosody rate="50%">', "</prosody>") / plain == pytest.approx(
        [1, 2, 1], abs=0.1
    )
    assert lengths('<emphasis level="strong">', "</emphasis>") / plain == pytest.approx(
        [1, 1.23, 1], abs=0.06
    )


def test_a_lexicon_changes_the_phones(tmp_path):
    (tmp_path / "own.txt").write_text("tomato T AH0 M AA1 T OW2\n")
    speech = sayso.Voice(lexicon=tmp_path / "own.txt").say("Tomato")
    assert " ".join(phone.name for phone in speech.phones) == "T AH0 M AA1 T OW2"


def test_the_balance_trades_target_cost_for_joins():
    def n_joins(balance):
        choices = SynthHandle(VoiceHandle(BUNDLED), {"balance": balance}).choose(
            " ".join(SENTENCES)
        )
        return np.sum(choices["is_natural"] == 0)

    assert n_joins(0.01) < n_joins(1) < n_joins(100)


@pytest.mark.parametrize(
    ("tuning", "message"), [({"bean": 1}, "cannot be tuned"), ({"beam": 0}, "out of range")]
)
def test_a_wrong_tuning_is_an_error(tuning, message):
    with pytest.raises(sayso.SaysoError, match=message):
        sayso.Voice(tuning=tuning)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda data: b"", "not a Sayso voice"),
        (lambda data: b"RIFF" + data[4:], "not a Sayso voice"),
        (lambda data: ENGLISH.read_bytes(), "not a Sayso voice"),
        (lambda data: data[:20], "cut short"),
        (lambda data: data[:-1], "cut short"),
        (lambda data: data[:8] + b"\x03" + data[9:], "newer"),
        (lambda data: data[:60] + b"\xff" + data[61:], "damaged"),
    ],
)
def test_a_file_that_is_no_whole_voice_is_refused_by_name(tmp_path, change, message):
    (tmp_path / "odd.voice").write_bytes(change(BUNDLED.read_bytes()))
    with pytest.raises(sayso.SaysoError, match=rf"odd\.voice: .*{message}"):
        sayso.Voice(tmp_path / "odd.voice")


def test_speaking_loads_neither_the_builder_nor_scipy():
    program = "import sayso, sys; sayso.Voice().say('Hi'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    assert "sayso.runtime.voice" in loaded
    assert not [
        name for name in loaded if name.startswith(("scipy", "sayso.builder", "sayso.tools"))
    ]


def test_audio_that_lies_outside_its_section_is_reported(tmp_path):
    (tmp_path / "v").write_bytes(container.pack({**container.read(BUNDLED), "audio": b"x"}))
    with pytest.raises(sayso.SaysoError, match="damaged"):
        sayso.Voice(tmp_path / "v").say("Hello there.")
