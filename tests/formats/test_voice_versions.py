"""Format 2 describes itself, and format 1 stays format 1."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import sayso
from sayso.formats import container, voice_info
from sayso.formats import voice as voice_file
from sayso.formats._layout import lib
from sayso.runtime._native import lib as runtime

RELEASED = Path(__file__).parents[1] / "fixtures/voice-1/tiny.voice"
TEXT = "First this, and then that."


def version(path):
    return int.from_bytes(Path(path).read_bytes()[8:12], "little")


def with_section(path, name, data):
    voice = voice_file.read(path)
    return voice_file.to_bytes(replace(voice, models={**voice.models, name: data}))


def test_a_new_voice_is_version_2_and_a_shrunk_one_keeps_its_version(tmp_path, full_voice):
    for source, expected in ((RELEASED, 1), (full_voice, 2)):
        sayso.shrink(source, tmp_path / "v", preselect="none", jobs=1)
        assert version(source) == version(tmp_path / "v") == expected
        assert container.read(tmp_path / "v").keys() == container.read(source).keys()


@pytest.mark.parametrize(
    ("field", "place", "value"),
    [
        ("versions", lib.SAYSO_PART_CODEC, 2),
        ("versions", lib.SAYSO_N_PARTS, 1),
        ("n_values", lib.SAYSO_N_CONTEXT_FEATURES, 3),
        ("n_values", lib.SAYSO_CONTEXT_ENDING, 9),
        ("n_cepstra", ..., 24),
    ],
)
def test_a_voice_that_needs_more_than_this_release_has_says_to_upgrade(
    full_voice, field, place, value
):
    info = np.frombuffer(container.read(full_voice)["voice.info"], voice_info.INFO).copy()
    info[field][0, place] = value
    with pytest.raises(sayso.SaysoError, match="newer"):
        sayso.Voice(with_section(full_voice, "voice.info", info.tobytes()))


def test_a_voice_pauses_as_long_as_it_says(full_voice):
    def seconds(comma_ms):
        pauses = np.zeros(runtime.SAYSO_N_BOUNDARIES, "<u2")
        pauses[runtime.SAYSO_BOUNDARY_COMMA] = comma_ms
        return sayso.Voice(with_section(full_voice, "pauses", pauses.tobytes())).say(TEXT).seconds

    assert seconds(700) - seconds(300) == pytest.approx(0.4, abs=0.02)


def test_a_named_setting_is_used_and_an_unknown_one_is_passed_over(full_voice):
    section = voice_info.named_tuning_section({"mend_spectrum": 0, "of_a_later_release": 5})
    stored = sayso.Voice(with_section(full_voice, "tuning.named", section)).say(TEXT).samples
    asked = sayso.Voice(full_voice, tuning={"mend_spectrum": 0}).say(TEXT).samples
    assert np.array_equal(stored, asked)
    assert not np.array_equal(stored, sayso.Voice(full_voice).say(TEXT).samples)
