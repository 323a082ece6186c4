"""What keeps a long corpus out of memory, against the plain way of doing the same."""

import pickle
import signal
import subprocess
import sys
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest

from sayso.builder.cache import Cache, CacheError
from sayso.builder.model import tree
from sayso.builder.workers.pool import started_ahead
from sayso.formats import container
from sayso.formats import voice as voice_file
from sayso.formats.payloads import Payloads
from sayso.runtime.voice import BUNDLED


def peak_bytes(function, *arguments):
    tracemalloc.start()
    try:
        function(*arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def on_disk(groups, folder):
    with Cache(folder).filling_scratch() as file:
        return Payloads.join(map(Payloads.of, groups), file)


def test_payloads_on_disk_read_as_a_list_does_and_leave_no_file(tmp_path):
    rng = np.random.default_rng(0)
    sounds = [rng.bytes(size) for size in rng.integers(0, 300, 200)]
    kept = rng.random(200) < 0.3
    expected = [sound for sound, keep in zip(sounds, kept, strict=True) if keep]
    some = on_disk([sounds[:70], sounds[70:]], tmp_path).take(kept)
    assert list(some) == expected and list(some[3:9]) == expected[3:9]
    assert b"".join(some.pieces()) == b"".join(expected)
    sent = pickle.dumps(some)
    assert list(pickle.loads(sent)) == expected and len(sent) < sum(map(len, sounds)) / 2
    assert not list(tmp_path.iterdir())


def test_a_cache_that_cannot_hold_the_audio_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(CacheError, match="file: cannot cache here"):
        on_disk([[b"sound"]], tmp_path / "file")


def test_a_voice_is_written_without_holding_its_audio(tmp_path):
    voice = voice_file.read(BUNDLED)
    sound = bytes(range(250)) * (60_000_000 // 250 // voice.n_units)
    large = replace(voice, payloads=on_disk([[sound] * voice.n_units], tmp_path))
    assert peak_bytes(voice_file.write, tmp_path / "v", large) < 20e6
    assert voice_file.file_bytes(large) == (tmp_path / "v").stat().st_size > 50e6
    assert set(map(bytes, voice_file.read(tmp_path / "v").payloads)) == {sound}


def test_the_fixed_bytes_are_the_sections_that_say_nothing_of_units():
    per_unit = ("unit.records", "unit.sources", "audio", "tree.")
    sections = container.read(BUNDLED).items()
    expected = sum(len(data) for name, data in sections if not name.startswith(per_unit))
    assert voice_file.fixed_bytes(voice_file.read(BUNDLED)) == expected


def test_a_large_tree_is_the_one_that_plain_search_finds_in_little_memory():
    rng = np.random.default_rng(0)
    answers = rng.random((30_000, 30)) < np.linspace(0.02, 0.9, 30)
    data = answers @ rng.normal(size=(30, 2)) + rng.normal(size=(30_000, 2))
    assert peak_bytes(tree.grow_tree, answers, data, 1000) < 3 * answers.nbytes
    floor = 0.1 * data.var(axis=0)

    def search(rows):
        spreads = {
            question: sum(
                len(side) * np.log(data[side].var(axis=0) + floor).sum() for side in sides
            )
            for question, yes in enumerate(answers[rows].T)
            if min(map(len, sides := (rows[yes], rows[~yes]))) >= 1000
        }
        if not spreads:
            return [tree.LEAF]
        yes = answers[rows, best := min(spreads, key=spreads.get)]
        return [best, *search(rows[yes]), *search(rows[~yes])]

    assert tree.grow_tree(answers, data, 1000)[0] == search(np.arange(len(data)))


def test_only_a_few_tasks_are_started_before_their_results_are_taken():
    started = []
    tasks = started_ahead((started.append(i) or i for i in range(10)), 3)
    assert next(tasks) == 0 and started == [0, 1, 2, 3]
    assert list(tasks) == list(range(1, 10))


@pytest.mark.skipif(sys.platform == "win32", reason="a process cannot catch its termination")
def test_a_worker_that_is_stopped_while_writing_leaves_no_file(tmp_path):
    program = f"""
import signal
from sayso.builder.workers.pool import start_worker
from sayso.formats.atomic import atomic_output
start_worker()
with atomic_output("entry"):
    signal.raise_signal({signal.SIGTERM.value})
"""
    stopped = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert stopped.returncode and not stopped.stderr and not list(tmp_path.iterdir())
