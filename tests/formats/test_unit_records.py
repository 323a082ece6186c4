"""Units of version 2 are smaller than those of version 1, and say the same."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import sayso
from sayso.builder.model import tables
from sayso.formats import container, features, unit_records, voice_info
from sayso.formats import voice as voice_file
from sayso.formats._layout import lib
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime._native import lib as runtime

FOLDER = Path(__file__).parents[1] / "fixtures/voice-1"
TEXT = "The tall judge left the black boots in your barn. Put the old key in the fresh milk."
VERSION_1_CONTEXT = range(22)


def choose(voice, **tuning):
    return SynthHandle(VoiceHandle(voice_file.to_bytes(voice)), tuning).choose(TEXT, regrets=True)


@pytest.fixture(scope="module")
def versions():
    """The released voice in each version, with types that both can hold."""
    first = voice_file.read(FOLDER / "tiny.voice")
    first = replace(first, types=unit_records.as_stored(first.types))
    n_phones = len(first.types) // 2
    sizes = [runtime.sayso_engine_context_n_values(i, n_phones) for i in VERSION_1_CONTEXT]
    info = np.frombuffer(voice_info.info_section(n_phones, sizes), voice_info.INFO).copy()
    info["versions"][0, [lib.SAYSO_PART_NETWORK, lib.SAYSO_PART_CODEC]] = 1
    return first, replace(first, models={**first.models, "voice.info": info.tobytes()})


def test_a_voice_of_version_1_is_written_as_it_was_released():
    released = container.read(FOLDER / "tiny.voice")
    written = container.unpack(voice_file.to_bytes(voice_file.read(FOLDER / "tiny.voice")), "")
    del released["unit.sources"], written["unit.sources"]  # its bytes depend on zlib's version
    assert written == released


def test_version_2_reads_back_as_it_was_written(versions, tmp_path):
    first, second = versions
    voice_file.write(tmp_path / "v", second)
    again = voice_file.read(tmp_path / "v")
    for field in ("records", "contexts", "leaves", "sources", "types", "clips"):
        assert np.array_equal(getattr(again, field), getattr(first, field)), field
    assert list(map(bytes, again.payloads)) == list(map(bytes, first.payloads))


def test_the_same_units_cost_and_sound_the_same_in_either_version(versions):
    first, second = versions
    assert np.array_equal(choose(first), choose(second, shortlist=1024))
    old, new = (sayso.Voice(voice_file.to_bytes(v), tuning={"shortlist": 1024}) for v in versions)
    assert np.array_equal(old.say(TEXT).samples, new.say(TEXT).samples)


def test_a_shortlist_finds_the_near_phone_wherever_it_is_in_the_tree(versions):
    def n_wrong(**tuning):
        chosen = choose(voice, balance=1000, target_near_phone=100, **tuning)
        spoken = voice.contexts[chosen["unit"], chosen["half"]] % voice_file.CONTINUES
        return np.sum(spoken != np.where(chosen["half"], chosen["next"], chosen["previous"]))

    voice = versions[1]
    acoustic = ("target_spectrum", "target_energy", "target_f0", "target_duration")
    deaf = dict.fromkeys(acoustic, 0)
    everywhere = n_wrong(shortlist=1024, **deaf)
    assert n_wrong(shortlist=8, **deaf) == everywhere < n_wrong(neighbours=8, **deaf)


def test_features_are_stored_to_within_half_a_step_but_for_outlying_cepstra():
    rng = np.random.default_rng(0)
    values = rng.normal(size=(2000, features.FLAGS)) * rng.uniform(150, 900, features.FLAGS)
    values[:, features.CEPSTRA] += rng.uniform(-4000, 4000, 3 * features.N_CEPSTRA)
    values[:, features.ENERGY.start :] += 15000
    values[0, features.F0] = 30000
    row, codes = tables.quantise(values, np.arange(2000) % 64)
    errors = (row["offset"] + codes.astype(int) * row["step"])[:, :-1] - values
    assert np.all((np.abs(errors) <= row["step"][:-1] / 2)[:, features.ENERGY.start :])
    # Max (1960): the best even steps for a normal variable leave 0.11, 0.19, 0.34 and 0.60 of it.
    best = np.array([1, 0.60, 0.34, 0.19, 0.11])[np.log2(codes[:, :48].max(axis=0) + 1).astype(int)]
    assert np.all(np.sqrt(np.mean(errors**2, axis=0))[:48] < 1.2 * best * values.std(axis=0)[:48])
    assert np.array_equal(codes[:, -1], np.arange(2000) % 64)


@pytest.mark.parametrize(
    ("name", "harm"),
    [
        ("unit.fields", lambda data: b"\xff" + data[1:]),
        ("unit.fields", lambda data: data[:-1]),
        ("unit.records", lambda data: data[:-1]),
        ("types", lambda data: data[:-1]),
    ],
)
def test_damaged_records_are_refused(versions, tmp_path, name, harm):
    sections = container.unpack(voice_file.to_bytes(versions[1]), "")
    (tmp_path / "v").write_bytes(container.pack({**sections, name: harm(bytes(sections[name]))}))
    for read in (voice_file.read, sayso.Voice):
        with pytest.raises(sayso.SaysoError, match="damaged"):
            read(tmp_path / "v")
