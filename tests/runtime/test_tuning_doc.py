import re
from pathlib import Path

import numpy as np
import pytest
from support import SENTENCES

import sayso
from sayso.builder.model.weights import DEFAULT_TUNING
from sayso.runtime._engine import ALL_TUNING_NAMES, TUNING_NAMES

PAGE = (Path(__file__).parents[2] / "docs" / "tuning.md").read_text()
ROWS = re.findall(r"^\| `(\w+)`\*? \| ([\d.]+) to ([\d.]+) \| ([\d.]+) \|", PAGE, re.MULTILINE)


def test_the_page_that_specifies_the_stored_order_lists_every_setting_and_default():
    assert tuple(name for name, *_ in ROWS) == ALL_TUNING_NAMES
    stored = ROWS[: len(TUNING_NAMES)]
    assert {name: float(default) for name, *_, default in stored} == DEFAULT_TUNING


def test_the_settings_that_no_voice_stores_have_the_listed_defaults():
    listed = {name: float(default) for name, *_, default in ROWS[len(TUNING_NAMES) :]}
    text = "The rough beige coat hung behind the door."
    listed["shortlist"] = 1024  # a voice of version 1 stores none of these, and scores every unit
    path = Path(__file__).parents[1] / "fixtures/voice-1/tiny.voice"
    spoken = (sayso.Voice(path, tuning=tuning).say(text).samples for tuning in (listed, {}))
    assert np.array_equal(*spoken)


@pytest.mark.parametrize("column", [1, 2])
def test_speech_survives_every_setting_at_an_end_of_its_range(column):
    extreme = sayso.Voice(tuning={row[0]: float(row[column]) for row in ROWS})
    assert extreme.say("Is this the end of the range?").samples.any()


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_each_setting_changes_the_speech(full_voice, row):
    name, low, high, default = row[0], *map(float, row[1:])
    text = "Is the rough beige coat yours? It hung, damp and worn, behind the vestry door."
    text += " ".join(" ".join(reversed(line.split())) for line in SENTENCES[:12])  # new joins
    changed = sayso.Voice(full_voice, tuning={name: high if default == low else low}).say(text)
    assert changed.samples.tobytes() != sayso.Voice(full_voice).say(text).samples.tobytes()
