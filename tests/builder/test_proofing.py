"""The check of one take against its text, with slips planted in the bundled voice's speech."""

import numpy as np
import pytest
from support import SENTENCES

from sayso.builder.align.proofing import Proofer
from sayso.builder.analysis.signal import resample
from sayso.builder.language.general import compile_language
from sayso.builder.pronouncer import Pronouncer

TEXT = "The farmer carried seven baskets across the narrow bridge."


@pytest.fixture(scope="module")
def take(voice):
    def take(text):
        samples = np.pad(voice.say(text).samples / 32768, voice.sample_rate // 4)
        samples += np.random.default_rng(0).normal(0, 3e-4, len(samples))
        return resample(samples.astype(np.float32), voice.sample_rate, 48_000), 48_000

    return take


def slips(proofer, samples, rate, text=TEXT):
    return [(slip.kind, text[slip.start : slip.end]) for slip in proofer.check(samples, rate, text)]


@pytest.mark.parametrize("n_takes", [0, 6])
@pytest.mark.parametrize(
    ("said", "expected"),
    [
        (TEXT, []),
        (TEXT.replace("baskets", "lemons"), [("misread", "baskets")]),
        (TEXT.replace("narrow ", ""), [("missing", "narrow")]),
        (TEXT.replace("seven", "seven, enormous,"), [("extra", "seven")]),
        ("Nobody knew which of you should wash all those shoes.", [("other text", TEXT)]),
    ],
)
def test_a_slip_is_named_with_its_words(take, n_takes, said, expected):
    proofer = Proofer(Pronouncer())
    for text in SENTENCES[:n_takes]:
        proofer.learn(*take(text), text)
    assert slips(proofer, *take(said)) == expected


def test_a_take_that_stops_in_a_word_is_cut_off(take, voice):
    samples, rate = take(TEXT)
    word = voice.say(TEXT).words[-2]
    stop = rate // 4 + (word.start + word.end) // 2 * rate // voice.sample_rate
    kind, words = slips(Proofer(Pronouncer()), samples[:stop], rate)[-1]
    assert kind == "cut off" and "bridge" in words


@pytest.mark.parametrize("n_samples", [0, 10, 48_000])
def test_silence_matches_no_text(n_samples):
    assert slips(Proofer(Pronouncer()), np.zeros(n_samples, np.float32), 48_000)


def test_another_language_is_checked_once_some_takes_are_known(take):
    proofer = Proofer(Pronouncer(compile_language("qaa", text=SENTENCES)))
    wrong = take("Nobody knew which of you should wash all those shoes.")
    assert not proofer.is_ready and not slips(proofer, *wrong)
    for text in SENTENCES[:16]:
        proofer.learn(*take(text), text)
    assert proofer.is_ready and slips(proofer, *wrong)
