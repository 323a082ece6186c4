"""A speaker's own names and phrases, which the voice plays as they were recorded."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from speaking import ROOT, likeness
from support import f0_track, succeed

import sayso
from sayso.builder import workers
from sayso.builder.analysis import analyse
from sayso.builder.bank.coding import code_bank
from sayso.builder.bank.collect import bank_phrases
from sayso.builder.bank.sound import speech_span
from sayso.builder.cache import Cache, use_cache
from sayso.builder.clips import Clips
from sayso.builder.codec import PCM, decode_unit
from sayso.builder.options import ShrinkOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.formats import container
from sayso.formats import voice as voice_file
from sayso.formats.corpus import read_corpus
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime._native import lib

TINY = ROOT / "tests/fixtures/voice-1/tiny.voice"
RATE = sayso.Voice(TINY).sample_rate
LONG = (
    "Whatever happens, remember that I am proud of you and that " + "very " * 30 + "much is true."
)
# Each phrase's recording says something else, so that it cannot be mistaken for synthesis.
PHRASES = {
    "Jo": "Purple.",
    "Jo McCoy": "Seven swans.",
    "20": "Garden.",
    "Coffee?": "Window?",
    "Coffee.": "Yellow.",
    "Good night, love. Sleep well.": "A river ran by the old mill.",
    LONG: "Bright stars were shining over the hill, and the moon was new.",
}


def record(voice, text):
    """As a take: a click, the room's noise, and speech in a low voice."""
    samples = np.pad(voice.say(text, pitch=0.8, sample_rate=RATE).samples, RATE * 3 // 4)
    samples[2000:2040] = 9000
    return sayso.Speech(samples + np.random.default_rng(0).integers(-4, 5, len(samples)), RATE)


@pytest.fixture(scope="module")
def banked(tmp_path_factory, voice):
    """The tiny voice with an exact bank, made of clips that were never aligned."""
    folder = tmp_path_factory.mktemp("phrases")
    for number, said in enumerate(PHRASES.values()):
        record(voice, said).save(folder / f"p{number}.wav")
    (folder / "metadata.csv").write_text("".join(f"p{n}|{t}\n" for n, t in enumerate(PHRASES)))
    (folder / "phrases.txt").write_text("".join(f"p{n}\n" for n in range(len(PHRASES))))
    corpus = read_corpus(folder)
    with workers.use_workers(1, None, None), use_cache(Cache(folder / ".cache")):
        analysed = analyse(Clips(folder, corpus.clips[1:]), RATE)  # the first is as if dropped
        bank = bank_phrases(corpus.phrases, analysed, Clips(folder, []), Pronouncer())
    assert bank.notes == ("The voice plays 7 phrases as recorded.",)
    tiny = voice_file.read(TINY)
    return replace(tiny, models={**tiny.models, **bank.sections})


@pytest.fixture(scope="module")
def own(banked):
    return sayso.Voice(voice_file.to_bytes(banked))


@pytest.fixture(scope="module")
def takes(voice):
    return {
        text: voice.say(said, pitch=0.8, sample_rate=RATE).samples.astype(float)
        for text, said in PHRASES.items()
    }


def match(speech, take):
    """How well the best stretch of `speech` correlates with the whole of `take`."""
    heard = np.pad(speech.samples.astype(float), len(take))
    size = 1 << len(heard).bit_length()
    at = np.fft.irfft(np.fft.rfft(heard, size) * np.fft.rfft(take, size).conj()).argmax()
    return likeness(heard[at : at + len(take)], take, 1)


def played(speech, takes):
    return [text for text, take in takes.items() if match(speech, take) > 0.98]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Jo", ["Jo"]),
        ("Tell JO that I rang.", ["Jo"]),
        ("Is jo mccoy here?", ["Jo McCoy"]),
        ("JO MCCOY", ["Jo McCoy"]),
        ("Ask Jo. McCoy is out.", ["Jo"]),
        ("Jo Smith and Joe, of JOQ and QJO", ["Jo"]),
        ("Joe, of JOQ and QJO, is 21.", []),
        ("She is twenty today, Jo", ["Jo", "20"]),
        ("Coffee?", ["Coffee?"]),
        ("More coffee, please.", ["Coffee."]),
        ("good night love, sleep well", ["Good night, love. Sleep well."]),
        ("Good night, love. Sleep well.", ["Good night, love. Sleep well."]),
        ("Good night. Love. Sleep well.", []),
        (LONG, [LONG]),
    ],
)
def test_the_longest_phrase_in_the_text_is_played_from_its_recording(own, takes, text, expected):
    assert played(own.say(text), takes) == expected


@pytest.mark.parametrize(
    "text",
    [
        "Good night, love. Sleep tight, and read on.",
        LONG.replace("true", "so"),
        "Good night, love.",
    ],
)
def test_text_that_only_starts_as_a_phrase_is_spoken_as_if_there_were_none(own, text):
    heard, expected = own.say(text), sayso.Voice(TINY).say(text)
    assert np.array_equal(heard.samples, expected.samples) and heard.words == expected.words


def test_a_name_that_is_spelled_on_request_is_not_played(own, takes):
    assert played(own.say("Jo", spell=True), takes) == []


def test_the_samples_are_the_stored_ones_with_no_click_and_little_silence(banked, own, takes):
    ends = np.frombuffer(banked.models["bank.ends"], "<u4")
    first_piece = decode_unit(PCM, banked.models["bank.audio"][: ends[0]], 0)
    second = decode_unit(PCM, banked.models["bank.audio"][ends[0] : ends[1]], 0).samples
    heard = own.say("Jo").samples
    start = len(first_piece.samples) - first_piece.period_samples[0]
    assert np.abs(heard[start : start + len(second)] - second).max() <= 1 < second.std()
    assert len(heard) < len(takes["Jo"]) + 0.2 * RATE


def test_rate_pitch_and_volume_still_apply(own):
    text = "Good night, love. Sleep well."
    usual, changed = own.say(text), own.say(text, rate=2, pitch=1.25)
    assert changed.words[-1].end / usual.words[-1].end == pytest.approx(0.5, abs=0.02)
    f0 = [np.median(f0_track(speech.samples, RATE)[1]) for speech in (usual, changed)]
    assert f0[1] / f0[0] == pytest.approx(1.25, abs=0.06)
    assert own.say(text, volume=0.5).samples.std() / usual.samples.std() == pytest.approx(0.5, 0.02)


@pytest.mark.parametrize("rate", [0.25, 1, 6])
def test_words_and_marks_come_in_order_and_in_time(own, rate):
    text = 'Say good <mark name="m"/>night, love. Sleep well to JO now.'
    words, marks, n_samples = [], [], 0
    for chunk in own.stream(f"<speak>{text}</speak>", ssml=True, rate=rate):
        assert all(word.end >= n_samples for word in chunk.words)
        n_samples += len(chunk.samples)
        words, marks = words + list(chunk.words), marks + list(chunk.marks)
    assert " ".join(w.spelling for w in words) == "say good night love sleep well to j o now"
    times = [time for word in words for time in (word.start, word.end)]
    assert times == sorted(times) and times[-1] <= n_samples
    assert all(word.start < word.end for word in words)
    assert [(mark.name, mark.start) for mark in marks] == [("m", words[2].start)]


def test_a_phrase_in_pieces_is_the_same_and_a_finished_sentence_does_not_wait(own):
    text = "Ask Jo McCoy for 20 more."
    in_pieces = np.concatenate([chunk.samples for chunk in own.stream(iter(text))])
    assert np.array_equal(in_pieces, own.say(text).samples)
    heard = []

    def pieces():
        yield "Good night, love.\n\n"
        assert heard == ["good", "night", "love"]

    for chunk in own.stream(pieces()):
        heard += [word.spelling for word in chunk.words]


def test_a_phrase_uses_no_units_and_one_that_is_stopped_leaves_no_trace(banked):
    synth = SynthHandle(VoiceHandle(voice_file.to_bytes(banked)))
    assert len(synth.choose("Jo McCoy")) == 0 < len(synth.choose("Jo McCoy rang."))
    before = lib.sayso_engine_drain(synth.pointer, b"Hello.", 6, False)
    assert lib.sayso_engine_drain(synth.pointer, b"Jo McCoy", 8, True) > 0
    assert lib.sayso_engine_drain(synth.pointer, b"Hello.", 6, False) == before > 0


def test_coding_keeps_the_sound_in_an_eighth_of_the_bytes_and_happens_once(banked, takes):
    with workers.use_workers(1, None, None):
        coded = code_bank(banked, ShrinkOptions(size=900_000))
    assert len(coded.models["bank.audio"]) < len(banked.models["bank.audio"]) / 7
    assert code_bank(coded, ShrinkOptions(kbps=8)) is coded
    speech = sayso.Voice(voice_file.to_bytes(coded)).say("I saw Jo McCoy there.")
    assert match(speech, takes["Jo McCoy"]) > 0.97


def test_a_damaged_bank_is_refused_or_sounds_wrong(banked):
    sections, random = (
        dict(container.unpack(voice_file.to_bytes(banked), "")),
        np.random.default_rng(0),
    )
    n_refused = 0
    for name in [name for name in sections if name.startswith("bank.")] * 4:
        data = np.frombuffer(sections[name], np.uint8).copy()
        data[random.integers(0, min(len(data), 64), 3)] = random.integers(0, 256, 3)
        try:
            sayso.Voice(container.pack(sections | {name: data.tobytes()})).say("Jo, Jo McCoy")
        except sayso.SaysoError:
            n_refused += 1
    assert 0 < n_refused < 24


def test_a_whisper_is_kept_whole():
    noise = np.random.default_rng(0).normal(0, 3, 2 * RATE)
    noise[RATE // 2 : RATE] *= 300
    assert speech_span(noise.astype(np.int16), np.zeros(0, int), RATE) == (RATE // 2, RATE)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_list_is_read_however_it_was_saved_and_wrong_lines_are_named(tmp_path, encoding):
    for name in "Zoë", "b", "c":
        sayso.Speech(np.zeros(RATE, np.int16), RATE).save(tmp_path / f"{name}.wav")
        (tmp_path / f"{name}.txt").write_text("Hello.")
    lines = '# mine\n\n "ZOË" \nc.wav,\ngone\nzoë'
    (tmp_path / "Phrases.txt").write_text(lines, encoding, newline="\r\n")
    corpus = read_corpus(tmp_path)
    assert [clip.name for clip in corpus.phrases] == ["Zoë", "c"] and not corpus.dropped
    assert len(corpus.notes) == 1 and 'no clip is called "gone".' in corpus.notes[0]


@pytest.mark.parametrize("content", ["", "# none yet\n"])
def test_an_empty_list_among_sidecars_is_no_dropped_clip(content, tmp_path):
    for name in "ab":
        sayso.Speech(np.zeros(RATE, np.int16), RATE).save(tmp_path / f"{name}.wav")
        (tmp_path / f"{name}.txt").write_text("Hello there.")
    (tmp_path / "phrases.txt").write_text(content)
    corpus = read_corpus(tmp_path)
    assert (len(corpus.clips), corpus.phrases, corpus.dropped) == (2, (), ())


def test_a_listing_that_is_called_phrases_is_still_a_listing(tmp_path):
    sayso.Speech(np.zeros(RATE, np.int16), RATE).save(tmp_path / "a.wav")
    (tmp_path / "phrases.txt").write_text("a|Hello there.\n")
    corpus = read_corpus(tmp_path)
    assert (len(corpus.clips), corpus.phrases, corpus.notes) == (1, (), ())


def test_a_built_and_shrunk_voice_plays_a_phrase_with_the_aligners_times(corpus, work, tmp_path):
    folder = tmp_path / "corpus"
    shutil.copytree(corpus, folder)
    listing = folder / "etc/txt.done.data"
    listing.write_text("".join(listing.read_text().splitlines(keepends=True)[:16]))
    (folder / "phrases.txt").write_text("clip_003\n")
    text = read_corpus(folder).phrases[0].text
    options = ["--labels", folder / "lab", "--work", work, "--jobs", 1, "--codec", "pcm"]
    succeed("build", folder, *options, "--preselect", "none", "-o", tmp_path / "full.voice")
    sayso.shrink(
        tmp_path / "full.voice",
        tmp_path / "small.voice",
        keep=0.8,
        preselect="first",
        kbps=12,
        jobs=1,
    )
    small = sayso.Voice(tmp_path / "small.voice")
    original = sayso.Voice().say(text, sample_rate=small.sample_rate)
    speech = small.say(text.upper())
    assert match(speech, original.samples.astype(float)) > 0.95
    starts = [np.array([w.start - s.words[0].start for w in s.words]) for s in (speech, original)]
    assert np.abs(starts[0] - starts[1]).max() < 0.04 * small.sample_rate
