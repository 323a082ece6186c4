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
    return sayso.Voice(sayso.build(folder, folder / "v", work=work, **options).output)


def final_f0_hz(voice, text):
    speech = voice.say(text)
    times, f0_hz = f0_track(speech.samples, speech.sample_rate)
    return np.median(f0_hz[times > speech.words[-1].start / speech.sample_rate])


def test_a_comma_lasts_as_long_as_the_speakers(speaker):
    speech = speaker.say("Slowly, we moved on.")
    gap_ms = 1000 * (speech.words[1].start - speech.words[0].end) / speech.sample_rate
    assert gap_ms == pytest.approx(COMMA_MS, abs=70)


def test_a_question_is_asked_as_the_speaker_asks(speaker, voice):
    texts = ["Is the old man going home", "Is it near the main line", "Is he in the room"]

    def semitones(who):
        ratios = [final_f0_hz(who, f"{t}?") / final_f0_hz(who, f"{t}.") for t in texts]
        return 12 * np.log2(ratios).mean()

    assert semitones(voice) > 2
    assert semitones(speaker) < -1
