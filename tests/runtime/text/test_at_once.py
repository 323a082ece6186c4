"""A sentence that can no longer change is spoken while the text is still open."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sayso import Voice

VOICE = Voice()


def samples_before_the_end(text: str, **options: Any) -> int:
    """How many have come by the time that the stream asks for more text."""
    n_samples, n_when_asked = 0, []

    def pieces() -> Iterator[str]:
        yield text
        n_when_asked.append(n_samples)

    for chunk in VOICE.stream(pieces(), **options):
        n_samples += len(chunk.samples)
    return n_when_asked[0]


@pytest.mark.parametrize(
    "text",
    [
        *("The back door is open.\n", "The back door is open.\r\n", "The back door is open. "),
        *("Is it open?\n", 'He said "stop!"\n', "**It is done.**\n", "Loading...\n", "?\n"),
        *("It is at 95%.\n", "The count is 20.\n", "It took 20 ms.\n", "It is 5 °C.\n"),
        *("It rang at 5 p.m.\n", "The answer is no.\n", "Use plan B.\n", "He sat.\n"),
        *("See example.com.\n", "It is in main.c.\n", "# News\n", "| a | b |\n"),
        *("No stop at all\n\n", "Ask the Dr.\n\n", "One\r\n \r\n", "First. Second one.\n"),
    ],
)
def test_a_finished_sentence_comes_to_its_last_sample(text: str) -> None:
    assert samples_before_the_end(text) == len(VOICE.say(text).samples) > 0


@pytest.mark.parametrize("options", [{"rate": 4}, {"rate": 0.5}, {"sample_rate": 44100}])
def test_it_does_so_at_any_rate(options: dict[str, float]) -> None:
    text = "The back door is open.\n"
    assert samples_before_the_end(text, **options) == len(VOICE.say(text, **options).samples)


@pytest.mark.parametrize(
    "text", ["Ask Dr.\n", "It is by J.\n", "The U.S.\n", "It is due Jan.\n", "It is 3.", "It is\n"]
)
def test_a_sentence_that_may_go_on_waits(text: str) -> None:
    assert samples_before_the_end(text) < len(VOICE.say(text).samples) / 2


def pause_ms(text: str, **options: Any) -> float:
    speech = VOICE.say(text, **options)
    return (speech.words[1].start - speech.words[0].end) / speech.sample_rate * 1000


def test_a_blank_line_that_comes_after_the_sentence_has_gone_still_lengthens_the_pause() -> None:
    assert pause_ms("One.\nTwo.") == pytest.approx(450, abs=15)
    assert pause_ms("One.\n\nTwo.") == pytest.approx(800, abs=15)


def test_a_break_after_a_finished_sentence_is_exact() -> None:
    text = '<speak>One.\n<break time="1s"/>Two.</speak>'
    assert pause_ms(text, ssml=True) == pytest.approx(1000, abs=15)


SCRAPS = ["Go", "Dr", "5 ms", ".", "?", " ", "\n", "\r\n", '"', "<b>", "<p>", "🎉", "\t", "# "]


@settings(derandomize=True, max_examples=40, deadline=None)
@given(st.lists(st.sampled_from(SCRAPS), max_size=14).map("".join))
def test_text_that_comes_a_character_at_a_time_gives_the_same_samples(text: str) -> None:
    chunks = [chunk.samples for chunk in VOICE.stream(iter(text))]
    assert np.array_equal(np.concatenate([[], *chunks]), VOICE.say(text).samples)
