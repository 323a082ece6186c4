"""An exclamation mark is heard."""

import numpy as np
import pytest
from support import f0_track


def f0_of(speech, word):
    span = speech.words[word]
    return np.percentile(f0_track(speech.samples[span.start : span.end], speech.sample_rate)[1], 75)


@pytest.mark.parametrize(
    ("words", "accent"), [("We are all going home", -1), ("They will never believe it", -2)]
)
def test_an_exclamation_is_higher_on_its_last_accent_and_nowhere_before(voice, words, accent):
    statement, exclamation = voice.say(words + "."), voice.say(words + "!")
    assert f0_of(exclamation, accent) > 1.07 * f0_of(statement, accent)
    end = statement.words[1].end
    assert (exclamation.samples[:end] == statement.samples[:end]).all()


def test_an_exclamation_leaves_a_question_and_the_next_sentence_alone(voice):
    assert (voice.say("Is it you?!").samples == voice.say("Is it you?").samples).all()
    plain, loud = (voice.say(f"Go{mark} We are all going home.") for mark in ".!")
    assert f0_of(loud, -1) == pytest.approx(f0_of(plain, -1), rel=0.02)
