"""A finished sentence is heard to its last sample while the text's source is still open."""

import subprocess
import threading

import numpy as np
import pytest
from embed import figures
from speaking import PATIENCE_SECONDS, SAYSO, need, read_wav

from sayso.runtime.voice import BUNDLED

ALERT = "The back door is open.\n"
FINISHED = [(ALERT, False), ("Is it?\r\n", False), ("No full stop\n\n", False), ("a\n", True)]


@pytest.mark.parametrize(("text", "line_by_line"), FINISHED)
def test_a_stream_asks_for_more_text_only_after_the_last_sample(voice, text, line_by_line):
    chunks, heard_first = [], []

    def pieces():
        yield text
        heard_first.extend(chunks)
        yield "More."

    for chunk in voice.stream(pieces(), line_by_line=line_by_line):
        chunks.append(chunk.samples)
    expected = voice.say(text, line_by_line=line_by_line).samples
    assert np.array_equal(np.concatenate(heard_first)[: len(expected)], expected)
    whole = voice.say(f"{text}More.", line_by_line=line_by_line).samples
    assert np.array_equal(np.concatenate(chunks), whole)


def heard_on_an_open_pipe(command, text: str, n_samples: int) -> np.ndarray:
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        watchdog = threading.Timer(PATIENCE_SECONDS, process.kill)
        watchdog.start()
        process.stdin.write(text.encode())
        process.stdin.flush()
        sound = process.stdout.read(44 + 2 * n_samples)
        watchdog.cancel()
        process.kill()
    return read_wav(sound)


@pytest.mark.parametrize(("text", "line_by_line"), [FINISHED[0], FINISHED[-1]])
def test_the_command_speaks_a_finished_sentence_at_once(voice, text, line_by_line):
    expected = voice.say(text, line_by_line=line_by_line).samples
    command = [*SAYSO, "say", "-o", "-", *["--line-by-line"] * line_by_line]
    assert np.array_equal(heard_on_an_open_pipe(command, text, len(expected)), expected)


def test_the_c_example_speaks_a_finished_sentence_at_once(voice):
    need("cmake")
    expected = voice.say(ALERT).samples
    command = [figures.prefix() / "bin/sayso-speak", BUNDLED]
    assert np.array_equal(heard_on_an_open_pipe(command, ALERT, len(expected)), expected)
