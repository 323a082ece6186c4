"""Pauses and questions come from the speaker, where the corpus has enough of them."""

import numpy as np
import pytest
import soundfile
from support import SENTENCES, f0_track, write_listing

import sayso

COMMA_MS = 520


@pytest.fixture(scope="module")
def speaker(tmp_path_factory, voice, work):
    """Pauses long at commas, and asks in a low, falling voice: unlike Sayso's own habits."""
    folder, entries = tmp_path_factory.mktemp("habits"), []
    (folder / "wav").mkdir()
    for number, sentence in enumerate(SENTENCES):
        words = [word.strip(".,?!") for word in sentence.split()]
        start, rest, last = " ".join(words[:3]), " ".join(words[3:-1]), words[-1]
        is_question = number % 5 < 3
        last_said = f'<prosody pitch="-25%">{last}</prosody>' if is_question else last
        markup = f'<speak>Is {start}<break time="{COMMA_MS}ms"/>{rest} {last_said}.</speak>'
        samples = np.pad(voice.say(markup, ssml=True).samples, 3200)
        samples += np.random.default_rng(number).integers(-4, 5, len(samples), np.int16)
        soundfile.write(folder / "wav" / f"{number}.wav", samples, voice.sample_rate)
        entries.append((number, f"Is {start}, {rest} {last}{'.?'[is_question]}"))
    write_listing(folder, entries)
    options = {"preselect": "none", "codec": "pcm", "outliers": "none", "aligner": "dtw"}
    return sayso.build(folder, folder / "v", work=work, **options).output


def final_f0_hz(voice, text):
    """Of the last word, less its first half: that has an accent however the sentence ends."""
    speech = voice.say(text)
    times, f0_hz = f0_track(speech.samples, speech.sample_rate)
    in_last_word = f0_hz[times > speech.words[-1].start / speech.sample_rate]
    return np.median(in_last_word[len(in_last_word) // 2 :])


def test_a_comma_lasts_as_long_as_the_speakers(speaker):
    speech = sayso.Voice(speaker).say("Slowly, we moved on.")
    gap_ms = 1000 * (speech.words[1].start - speech.words[0].end) / speech.sample_rate
    assert gap_ms == pytest.approx(COMMA_MS, abs=70)


def test_a_question_is_asked_as_the_speaker_asks(speaker, voice):
    ends = ["is the old man going home", "is it near the main line", "is he in the room"]
    texts = [f"Is it so then, {end}" for end in ends]  # every question in the corpus has a comma

    def semitones(who):
        ratios = [final_f0_hz(who, f"{t}?") / final_f0_hz(who, f"{t}.") for t in texts]
        return 12 * np.log2(ratios).mean()

    assert semitones(voice) > 2
    assert semitones(sayso.Voice(speaker)) < -1


def test_a_speaker_who_neither_pauses_nor_rises_gets_the_usual_ways():
    """Both bundled voices are such, though they read many commas and questions."""
    for name in ("default", "man"):
        voice = sayso.Voice(name)
        first, second = voice.say("Slowly, we.").words
        assert second.start - first.end > 0.11 * voice.sample_rate
        assert final_f0_hz(voice, "Is he home?") > 1.1 * final_f0_hz(voice, "Is he home.")
