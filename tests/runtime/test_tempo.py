"""A change of rate is shared out as fast talkers share it, and is the one asked for."""

import numpy as np
import pytest
from support import SENTENCES

TEXT = " ".join(SENTENCES[:8])


def seconds(spans, speech):
    return sum(span.end - span.start for span in spans) / speech.sample_rate


@pytest.mark.parametrize("rate", [0.25, 2, 6])
def test_the_rate_is_met_with_every_word_in_order(voice, rate):
    usual, changed = voice.say(TEXT), voice.say(TEXT, rate=rate)
    assert usual.words[-1].end / changed.words[-1].end == pytest.approx(rate, rel=0.03)
    edges = np.ravel([(word.start, word.end) for word in changed.words])
    assert len(edges) == 2 * len(usual.words)
    assert (np.diff(edges) >= 0).all()


def test_pauses_give_up_more_time_than_vowels_and_vowels_more_than_consonants(voice):
    def parts(speech):
        vowels = seconds([phone for phone in speech.phones if phone.name[0] in "AEIOU"], speech)
        spoken = seconds(speech.words, speech)
        pauses = speech.words[-1].end / speech.sample_rate - spoken
        return np.array([pauses, vowels, spoken - vowels])

    pauses, vowels, consonants = parts(voice.say(TEXT)) / parts(voice.say(TEXT, rate=2))
    assert pauses > vowels > 2 > consonants


def test_an_earlier_speech_does_not_change_the_timing_of_the_next(voice):
    first = voice.say("Stop, look, and listen.", rate=3).samples
    voice.say(TEXT, rate=3)
    assert (voice.say("Stop, look, and listen.", rate=3).samples == first).all()
