"""A voice and its streams may be closed, dropped, replaced or shared in any order."""

import gc
import itertools
import os
import random
import shutil
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import sayso
from sayso.formats import container
from sayso.runtime.voice import BUNDLED

TEXT = "Dr. Zyx paid $4.50 for it, and then she walked all the way home."
EXPECTED = sayso.Voice().say(TEXT).samples


def joined(chunks) -> np.ndarray:
    return np.concatenate([np.zeros(0, np.int16), *(chunk.samples for chunk in chunks)])


@pytest.fixture
def copy(tmp_path) -> Path:
    return Path(shutil.copy(BUNDLED, tmp_path / "vöice 声.voice"))


def test_a_stream_outlives_its_voice_and_lexicon(copy, tmp_path):
    (tmp_path / "words.txt").write_text("home = to the station\n")
    voice = sayso.Voice(copy, lexicon=tmp_path / "words.txt")
    expected, stream, dropped = voice.say(TEXT).samples, voice.stream(TEXT), weakref.ref(voice)
    voice.close()
    voice.close()
    with pytest.raises(sayso.SaysoError, match="closed"):
        voice.say(TEXT)
    del voice
    gc.collect()
    assert dropped() is None
    assert np.array_equal(joined(stream), expected) and len(expected) > len(EXPECTED)


@pytest.mark.skipif(not os.path.exists("/proc/self/maps"), reason="mappings are read from /proc")
@pytest.mark.parametrize("order", [*itertools.permutations(["close", "end", "drop"])], ids="-".join)
def test_the_file_is_unmapped_when_its_last_user_goes(copy, order):
    voice = sayso.Voice(copy)
    ended, dropped = voice.stream(TEXT), [voice.stream(TEXT)]
    chunk = next(ended)
    for step in order:
        assert str(copy) in Path("/proc/self/maps").read_text()
        {"close": voice.close, "end": ended.close, "drop": dropped.clear}[step]()
    assert str(copy) not in Path("/proc/self/maps").read_text()
    assert np.array_equal(chunk.samples, EXPECTED[: len(chunk.samples)])


def test_replacing_the_file_leaves_an_open_voice_as_it_was(copy, tmp_path):
    voice = sayso.Voice(copy)
    stream = voice.stream(TEXT)
    first = next(stream)
    (tmp_path / "new").write_bytes(b"something else")
    os.replace(tmp_path / "new", copy)
    assert np.array_equal(joined([first, *stream]), EXPECTED)
    assert np.array_equal(voice.say(TEXT).samples, EXPECTED)


def test_threads_share_a_voice():
    voice = sayso.Voice()
    with ThreadPoolExecutor(8) as pool:
        for speech in pool.map(voice.say, [TEXT] * 24):
            assert np.array_equal(speech.samples, EXPECTED)


def test_threads_that_share_a_stream_get_each_chunk_once():
    stream = sayso.Voice().stream(TEXT)
    with ThreadPoolExecutor(4) as pool:
        heard = joined(itertools.chain.from_iterable(pool.map(list, [stream] * 4)))
    assert np.array_equal(np.sort(heard), np.sort(EXPECTED))


def test_closing_from_another_thread_ends_an_endless_stream():
    for n_chunks in range(1, 20):
        voice = sayso.Voice()
        stream = voice.stream(itertools.repeat("on and "))
        closers = [threading.Thread(target=each.close) for each in (stream, voice, stream)]
        for count, _ in enumerate(stream, 1):
            if count == n_chunks:
                for closer in closers:
                    closer.start()
            assert count < 10000
        assert next(stream, None) is None


def test_a_stream_whose_text_fails_lets_go_and_stays_ended():
    def pieces():
        yield TEXT
        raise OSError("the line went dead")

    stream = sayso.Voice().stream(pieces())
    with pytest.raises(OSError, match="went dead"):
        list(stream)
    assert list(stream) == []


def test_damage_with_right_checksums_is_an_error_or_speech(tmp_path):
    sections, chance, outcomes = container.read(BUNDLED), random.Random(1), set()
    for name, data in sections.items():
        for n_faults in 1, 1 + len(data) // 50:
            damaged = np.frombuffer(data, "u1").copy()
            noise = np.random.default_rng(chance.getrandbits(32))
            damaged[noise.integers(len(data), size=n_faults)] = noise.integers(256, size=n_faults)
            path = tmp_path / "damaged.voice"
            path.unlink(missing_ok=True)
            path.write_bytes(container.pack({**sections, name: damaged.tobytes()}))
            try:
                outcomes.add(type(sayso.Voice(path).say(TEXT)))
            except sayso.SaysoError as error:
                assert "damaged.voice" in str(error)
                outcomes.add(type(error))
    assert outcomes == {sayso.Speech, sayso.SaysoError}
