"""A studio's folder of version 1, which must always open, and one from a later Sayso."""

import json
import shutil
from pathlib import Path

import pytest
from support import sayso_command
from takes import take

from sayso.builder import keywords
from sayso.formats.corpus import read_corpus
from sayso.tools.record.checks import KINDS
from sayso.tools.record.folder import open_studio

RELEASED = Path(__file__).parents[2] / "fixtures/studio-1/sauti"
DOUBTED = "Karibu sana nyumbani kwetu leo."


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(RELEASED, tmp_path / "sauti")


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    return {path.relative_to(folder): path.read_bytes() for path in files}


def change_doubted_take(folder, **fields):
    [path] = folder.glob("sayso-studio/takes/0002_*.json")
    path.write_text(json.dumps(json.loads(path.read_bytes()) | fields))
    return path


def test_it_opens_with_every_take_and_choice_and_is_not_changed(folder):
    with open_studio(folder) as studio:
        state = studio.describe()
    used = {p["text"]: [t["used"] for t in p["takes"]] for p in state["sentences"]}
    assert used == {"Habari.": [True, False], DOUBTED: [False], "Asante sana.": []}
    assert state["sentences"][1]["takes"][0]["problems"][0]["kind"] == "clipped"
    phrases = [(phrase["text"], phrase["recorded"]) for phrase in state["phrases"]]
    assert phrases == [("Zoë", True), ("Lala salama", False)]
    assert state["language"] == "sw"
    assert contents(folder) == contents(RELEASED)


def test_a_build_reads_its_clips_its_phrase_and_its_language():
    corpus = read_corpus(RELEASED)
    assert [clip.text for clip in corpus.clips] == ["Habari.", "Zoë"]
    assert [clip.text for clip in corpus.phrases] == ["Zoë"]
    assert keywords.examine_options(corpus, {}).pronounce.tag == "sw"


def test_recording_carries_on_in_it(folder):
    with open_studio(folder) as studio:
        studio.choose(DOUBTED, studio.describe()["sentences"][1]["takes"][0]["id"])
        studio.add_take("Asante sana.", take("Asante sana."), KINDS)
    names = {clip.text: clip.name for clip in read_corpus(folder).clips}
    assert names == {"Habari.": "0001", DOUBTED: "0002", "Zoë": "0003", "Asante sana.": "0004"}


def test_a_later_version_is_refused_with_advice_and_left_as_it_was(folder):
    path = change_doubted_take(folder, version=2)
    before, result = contents(folder), sayso_command("record", folder, "--port", 0)
    assert result.status == 1 and path.name in result.err and "upgrade" in result.err
    assert contents(folder) == before


@pytest.mark.parametrize("fields", [{"name": "../../elsewhere"}, {"id": 7}, {"text": None}])
def test_a_take_with_wrong_facts_is_named_and_not_offered(folder, capsys, fields):
    sound = change_doubted_take(folder, **fields).with_suffix(".wav")
    with open_studio(folder) as studio:
        assert [len(prompt["takes"]) for prompt in studio.describe()["sentences"]] == [2, 0, 0]
    assert sound.name in capsys.readouterr().err and sound.is_file()
