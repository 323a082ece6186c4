import importlib
import random
import shutil
from dataclasses import replace
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from support import SENTENCES

from sayso.builder.cache import Cache, use_cache
from sayso.builder.options import ExamineOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split import MIN_CONFIDENCE, hearing, pauses, sphinx, split_recordings
from sayso.builder.split.hearing import Heard
from sayso.builder.split.match import match
from sayso.builder.split.stretches import cut
from sayso.builder.split.text import ChapterText
from sayso.builder.workers import use_workers
from sayso.formats.corpus import Clip, Corpus, read_corpus
from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import PhoneDefinition
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

ENGLISH = Language()
LEXICON = Lexicon("Xqzt Z AE1 N D ER0", ENGLISH)
RATE = 16_000

PREAMBLE = "This recording is in the public domain."
PRICES = "“In 1984,” said Dr. Xqzt, “we paid $5 million for it!”"
SLIP = "The old man walked {} down the road to the market."
SAID = [PREAMBLE, *SENTENCES[:3], SENTENCES[2], PRICES, SLIP.format("slowly"), *SENTENCES[9:13]]
WRITTEN = [*SENTENCES[:3], PRICES, SLIP.format("back"), *SENTENCES[3:13]]


def record(voice, path, sentences, pause_seconds=1.2):
    """Returns the second at which each sentence starts."""
    pause = np.zeros(round(pause_seconds * voice.sample_rate))
    speeches = [np.r_[pause, voice.say(s.replace("Xqzt", "Zander")).samples] for s in sentences]
    samples = np.concatenate([*speeches, pause])
    samples += np.random.default_rng(0).normal(0, 10, len(samples))
    soundfile.write(path, samples / 32768, voice.sample_rate)
    return np.cumsum([len(pause), *map(len, speeches[:-1])]) / voice.sample_rate


def split(cache, *clips, language=ENGLISH, recogniser="sphinx"):
    corpus = Corpus(
        Path(), None, clips, (DroppedClip("", Cause.LISTING, "An earlier", "problem."),)
    )
    pronouncer = Pronouncer(language, LEXICON if language is ENGLISH else None)
    with use_cache(cache):
        result = split_recordings(corpus, pronouncer, ExamineOptions(recogniser=recogniser))
    assert str(result.dropped[0]) == "An earlier: problem."
    return tuple(result.kept), tuple(map(str, result.dropped[1:]))


@pytest.fixture(scope="module")
def cache(tmp_path_factory):
    return Cache(tmp_path_factory.mktemp("cache"))


@pytest.fixture(scope="module")
def chapter(tmp_path_factory, voice, cache):
    clip = Clip("one", " ".join(WRITTEN), tmp_path_factory.mktemp("book") / "one.flac")
    starts = record(voice, clip.audio_path, SAID, 1.5)
    parts, problems = split(cache, clip)
    return SimpleNamespace(clip=clip, starts=starts, parts=parts, problems=problems)


def bursts(spans, seconds, noise=0.001):
    """A tone during each span of seconds."""
    times = np.arange(round(seconds * RATE)) / RATE
    sounding = np.any([(start <= times) & (times < end) for start, end in spans], axis=0)
    hiss = np.random.default_rng(0).normal(0, noise, len(times))
    return (0.3 * sounding * np.sin(2 * np.pi * 400 * times) + hiss).astype(np.float32)


def speech_in(samples):
    levels = pauses.levels_db(np.array_split(samples, 7), RATE)
    return np.array(pauses.find_speech(levels)) / pauses.FRAMES_A_SECOND


@pytest.mark.parametrize(("noise", "gain"), [(0.0001, 1), (0.001, 1), (0.03, 1), (0.001, 0.02)])
def test_pauses_are_found_whatever_the_noise_and_level(noise, gain):
    # A closure at 2 s, a click at 10 s, and a short phrase at 20 s that is nearer the next.
    spans = [(1, 2), (2.08, 4), (4.5, 7), (10, 10.02), (17, 19.2), (20, 20.5), (20.9, 23)]
    found = speech_in(gain * bursts(spans, 24, noise))
    assert found == pytest.approx(np.array([(1, 4), (4.5, 7), (17, 19.2), (20, 23)]), abs=0.04)


def test_brief_pauses_serve_when_there_are_no_long_ones():
    spans = [(start, start + 3.85) for start in range(1, 33, 4)]
    assert speech_in(bursts(spans, 35)) == pytest.approx(np.array(spans), abs=0.03)


def test_speech_with_no_pause_is_cut_where_it_is_quietest():
    samples = bursts([(3, 29)], 32)
    samples[round(15.9 * RATE) : round(16.1 * RATE)] *= 0.5
    assert speech_in(samples) == pytest.approx(np.array([(3, 16), (16, 29)]), abs=0.1)


@pytest.mark.parametrize("subtype", ["PCM_16", "PCM_24", "FLOAT"])
def test_parts_hold_the_very_samples_and_come_back_if_deleted(tmp_path, subtype):
    path, cache = tmp_path / "long.wav", Cache(tmp_path / "cache")
    soundfile.write(path, bursts([(1, 4), (15, 18), (50, 53)], 54), RATE, subtype)
    first = cut(cache, path)
    shutil.rmtree(first[0].path.parents[1])
    assert cut(cache, path) == first
    assert [part.start_seconds for part in first] == pytest.approx([0.75, 14.75, 49.75], abs=0.02)
    whole = soundfile.read(path)[0]
    for part in first:
        start, end = round(part.start_seconds * RATE), round(part.end_seconds * RATE)
        assert np.array_equal(soundfile.read(part.path)[0], whole[start:end])


def test_matching_survives_a_preamble_a_skip_a_retake_and_slips():
    text = [f"w{i}" for i in range(300)]
    places = [None] * 20 + [0, 1, None, *range(3, 30), *range(20, 40), 41, 42, None, 43, 44]
    places += [*range(200, 250), None, 251, 252]
    assert match(["um" if place is None else text[place] for place in places], text) == places


def test_a_refrain_is_matched_where_the_reader_has_got_to():
    text = [word for verse in range(3000) for word in (f"v{verse}", *"abcdef")]
    heard = ["um" if word.startswith("v") else word for word in text[:70]] + text[70:]
    assert match(heard, text) == [None if word == "um" else i for i, word in enumerate(heard)]


def test_a_number_that_a_pause_divides_is_spelled_out():
    text = ChapterText("It cost $25 million, they say—far too much.", Pronouncer())
    said = ["it cost twenty five", "million dollars they say", "far too much"]
    stretches = [[Heard(word, 0, 0, 1) for word in words.split()] for words in said]
    found = map(text.tokens, stretches, text.find(stretches))
    assert [" ".join(token.text for token in tokens) for tokens in found] == [
        "It cost twenty five",
        "million dollars, they say—",
        "far too much.",
    ]


def test_a_chapter_is_cut_into_its_sentences_with_their_own_punctuation(chapter):
    assert not chapter.problems
    starts = [part.part_of.start_seconds for part in chapter.parts]
    assert starts == pytest.approx(chapter.starts - 0.2, abs=0.2)
    for part, said, start in zip(chapter.parts, SAID, starts, strict=True):
        assert part.name == f"one@{start:.2f}"
        assert len(part.confidences) == len(part.text.split())
        if said in WRITTEN:
            # A breath after the sentence may be heard as a word, which must then be doubted.
            assert part.text.startswith(said)
            extra = part.confidences[len(said.split()) :]
            assert all(confidence < MIN_CONFIDENCE for confidence in extra)
            assert min(part.confidences[: len(said.split())]) >= MIN_CONFIDENCE


def test_where_the_reader_strayed_the_words_are_those_heard(chapter):
    assert "in the public domain" in chapter.parts[0].text
    slip = chapter.parts[SAID.index(SLIP.format("slowly"))]
    assert slip.text == SLIP.format("slowly")
    words = zip(slip.text.split(), slip.confidences, strict=True)
    assert [word for word, confidence in words if confidence < MIN_CONFIDENCE] == ["slowly"]


def test_nothing_is_recognised_twice(chapter, cache, monkeypatch, tmp_path):
    monkeypatch.setattr(sphinx, "recognise", None)
    moved = Path(shutil.copy(chapter.clip.audio_path, tmp_path))
    parts, _ = split(cache, replace(chapter.clip, audio_path=moved))
    assert [part.text for part in parts] == [part.text for part in chapter.parts]


def test_another_books_text_is_refused(chapter, cache):
    parts, [problem] = split(cache, replace(chapter.clip, text=" ".join(SENTENCES[20:40])))
    assert not parts
    assert problem.startswith(f"{chapter.clip.audio_path}: its text is not what is said")


def test_speech_with_no_text_is_recognised_alike_in_any_order(voice, cache, tmp_path):
    said = ["It was a very good morning.", "We went down to the river together."]
    clips = [Clip(name, None, tmp_path / f"{name}.wav") for name in "ab"]
    for clip, sentence in zip(clips, said, strict=True):
        record(voice, clip.audio_path, [sentence])
    parts, _ = split(cache, *clips)
    assert [part.text for part in parts] == [sentence.lower() for sentence in said]
    with use_workers(1):
        again, _ = split(Cache(tmp_path), *clips[::-1])
    assert [part.confidences for part in again[::-1]] == [part.confidences for part in parts]


def test_short_and_unreadable_clips_pass_and_the_hopeless_are_reported(cache, tmp_path):
    paths = [tmp_path / f"{name}.wav" for name in ("short", "broken", "hiss", "tone", "long")]
    short, broken, hiss, tone, long = paths
    broken.write_text("Not audio.")
    for path, span, seconds in ((short, (1, 2), 39), (hiss, (0, 0), 5), (long, (1, 2), 41)):
        soundfile.write(path, bursts([span], seconds), RATE)
    soundfile.write(tone, bursts([(1, 2)], 3), RATE)
    texts = ["Hello.", None, None, None, "..."]
    clips = [Clip(path.stem, text, path) for path, text in zip(paths, texts, strict=True)]
    parts, problems = split(cache, *clips)
    assert parts == (clips[0], Clip("broken", "", broken))
    assert problems[0] == f"{hiss}: no speech can be heard in it."
    assert problems[1].startswith(f"{tone}, 0.75 to 2.2")
    assert problems[2] == f"{long}: its text has no words."


def test_a_clip_whose_text_is_not_found_passes_whole_up_to_two_minutes(cache, tmp_path):
    accent = Language()
    accent.phones = (*accent.phones, PhoneDefinition("OH", frozenset({"vowel"})))
    clips = [Clip(str(seconds), "Hello.", tmp_path / f"{seconds}.wav") for seconds in (119, 121)]
    for clip in clips:
        soundfile.write(clip.audio_path, np.zeros(8000 * int(clip.name)), 8000)
    parts, [problem] = split(cache, *clips, language=accent)
    assert parts == (clips[0],)
    assert "121.wav: no speech can be heard" in problem


def test_an_unknown_or_missing_recogniser_is_a_message(cache, monkeypatch):
    with pytest.raises(SaysoError, match='"kaldi" is not a recogniser'):
        split(cache, recogniser="kaldi")
    monkeypatch.setattr(hearing, "find_spec", lambda name: None)
    with pytest.raises(SaysoError, match=r"pip install '\.\[whisper\]'"):
        split(cache, recogniser="whisper")


@pytest.mark.skipif(not find_spec("transformers"), reason="needs the whisper extra")
def test_whisper_gives_its_own_punctuation(voice, cache, tmp_path):
    clip = Clip("a", None, tmp_path / "a.wav")
    record(voice, clip.audio_path, ["Where did you put the money?"])
    [part], _ = split(cache, clip, recogniser="whisper:openai/whisper-tiny")
    assert part.text == "Where did you put the money?"
    assert min(part.confidences) >= MIN_CONFIDENCE
    with pytest.raises(SaysoError, match="cannot load as a Whisper model"):
        split(cache, clip, recogniser=f"whisper:{tmp_path}")


def test_the_trial_says_where_each_clip_went_and_alters_its_share(corpus, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "recipes" / "trials")
    chapters = importlib.import_module("chapters")
    clips = read_corpus(corpus).clips[:8]
    placed = chapters.join_clips(clips, tmp_path, altered=0, minutes=0.2)
    assert any(a.path != b.path for a, b in pairwise(placed))
    for clip, place in zip(clips, placed, strict=True):
        joined, rate = soundfile.read(place.path)
        excerpt = joined[round(place.start_seconds * rate) : round(place.end_seconds * rate)]
        assert np.array_equal(excerpt, soundfile.read(clip.audio_path)[0])
        assert clip.text in place.path.with_suffix(".txt").read_text()
    words = [f"w{i:03}" for i in range(300)]
    altered = chapters.alter(" ".join(words), 0.1, random.Random(0)).split()
    assert len(altered) == 300  # ten deleted, ten inserted
    assert 18 <= len(set(words) - set(altered)) <= 20  # ten replaced; a few are drawn again
