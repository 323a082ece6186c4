"""Making a listening test: its sentences, its sounds, and each listener's pages."""

import itertools
import json
import random
import re
from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest
import soundfile
from support import SENTENCES, sayso_command, succeed

from sayso.formats import voice as voice_file
from sayso.runtime.voice import BUNDLED
from sayso.tools.impact.change import prune
from sayso.tools.listen import prepare, stimuli
from sayso.tools.listen.design import KINDS, Check, Design, Trial, is_answer
from sayso.tools.listen.plan import check_prompts, deal
from sayso.tools.listen.unpredictable import unpredictable_sentences


def design_of(kind, n_systems, n_sentences, language="en"):
    systems, sentences = list("abcdefgh"[:n_systems]), unpredictable_sentences(n_sentences)
    return Design(kind, systems, sentences, [], check_prompts(kind, n_systems, language), language)


def trials(design, listener):
    pages = deal(design, listener, random.Random(listener))
    return [page for page in pages if isinstance(page, Trial)]


def stored_design(folder):
    return json.loads((folder / "results.jsonl").read_text())


def test_unpredictable_sentences_follow_the_five_patterns_and_their_seed():
    patterns = [
        r"The \w+ \w+ \w+ the \w+ \w+\.",
        r"The \w+ \w+ \w+ the \w+\.",
        r"\w+ the \w+ and the \w+\.",
        r"(How|When|Where|Why) does the \w+ \w+ the \w+ \w+\?",
        r"The \w+ \w+ the \w+ that \w+\.",
    ]
    sentences = unpredictable_sentences(1000, seed=3)
    assert len(set(sentences)) == 1000
    assert all(map(re.fullmatch, itertools.cycle(patterns), sentences))
    assert succeed("listen", "sentences", 7, "--seed", 3).out.splitlines() == sentences[:7]
    assert not set(sentences[:50]) & set(unpredictable_sentences(50, seed=4))
    nouns = [word for sentence in sentences[2:50:5] for word in sentence[:-1].split()[2::3]]
    assert len(set(nouns)) == 20


@pytest.mark.parametrize("n_systems", [2, 3, 5])
def test_a_typist_hears_each_sentence_once_and_each_system_equally(n_systems):
    design = design_of("typing", n_systems, 30)
    heard = [trials(design, listener) for listener in range(n_systems)]
    for own in heard:
        assert sorted(trial.sentence for trial in own) == list(range(30))
        assert set(Counter(trial.systems[0] for trial in own).values()) == {30 // n_systems}
        assert len({(trial.systems[0], trial.sentence % 5) for trial in own}) == 5 * n_systems
    assert len({(t.sentence, *t.systems) for own in heard for t in own}) == 30 * n_systems


def test_each_pair_comes_equally_often_in_each_order():
    orders = Counter(tuple(trial.systems) for trial in trials(design_of("ab", 3, 12), 1))
    assert orders == dict.fromkeys(itertools.permutations(range(3), 2), 2)


@pytest.mark.parametrize("kind", KINDS)
def test_place_on_the_page_and_in_the_test_tell_nothing(kind):
    design = design_of(kind, 3, 6)
    firsts = [trials(design, listener)[0] for listener in range(600)]
    assert all(160 < n < 240 for n in Counter(trial.systems[0] for trial in firsts).values())
    assert all(65 < n < 135 for n in Counter(trial.sentence for trial in firsts).values())


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("language", ["en", "ru"])
def test_no_one_answer_passes_all_the_checks(kind, language):
    design = design_of(kind, 2, 6, language)
    for seed in range(10):
        checks = [page for page in deal(design, 1, random.Random(seed)) if isinstance(page, Check)]
        assert len(checks) == 3
        for answer in (check.expected for check in checks):
            assert is_answer(design, answer)
            assert 0 < sum(check.is_passed_by(answer, language) for check in checks) < 3


def test_another_engines_files_get_the_same_rate_level_and_margins(tmp_path, voice):
    lines = [SENTENCES[0], "", SENTENCES[1], SENTENCES[0]]
    (tmp_path / "text").write_text("\r\n".join(lines), "utf-16")
    (other := tmp_path / "other").mkdir()
    for name, line in (("take2_1.flac", lines[0]), ("0003.WAV", lines[2])):
        quiet = np.pad(voice.say(line, sample_rate=44100).samples // 8, (44100, 9000))
        soundfile.write(other / name, np.c_[quiet, quiet], 44100)
    study = tmp_path / "study"
    succeed("listen", "new", "ab", BUNDLED, other, "-f", tmp_path / "text", "-o", study)
    assert stored_design(study)["systems"] == ["default", "other"]
    assert stored_design(study)["sentences"] == SENTENCES[:2]
    assert {soundfile.info(path).samplerate for path in study.glob("sounds/*")} == {16000}
    for sentence in range(2):
        ours, theirs = (soundfile.read(study / f"sounds/{s}-{sentence}.wav")[0] for s in range(2))
        assert len(ours) == pytest.approx(len(theirs), abs=0.04 * 16000)
        assert np.linalg.norm(ours) == pytest.approx(np.linalg.norm(theirs), rel=0.03)


def test_affected_sentences_are_ones_that_the_voices_say_differently(tmp_path):
    pruned, study = tmp_path / "pruned.voice", tmp_path / "study"
    pruned.write_bytes(voice_file.to_bytes(prune(voice_file.read(BUNDLED), 2)))
    (tmp_path / "text").write_text("\n".join(SENTENCES + unpredictable_sentences(100)))
    options = ["--affected", "--sentences", 3, "-f", tmp_path / "text", "-o"]
    succeed("listen", "new", "ab", BUNDLED, pruned, *options, study)
    assert stored_design(study)["layers"] == [2, 2, 2]
    assert len({path.read_bytes() for path in study.glob("sounds/[01]-*")}) == 6
    backwards = sayso_command("listen", "new", "ab", pruned, BUNDLED, *options, tmp_path / "no")
    assert "Name the unpruned voice first" in backwards.err


def test_fewer_affected_sentences_than_wanted_are_remarked_on(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text").write_text("\n".join(SENTENCES[:19]))
    told = succeed("listen", "new", "mos", BUNDLED, "--affected", "-f", "text", "-o", "a study").err
    assert f"only {len(stored_design(tmp_path / 'a study')['sentences'])} sentence" in told
    assert told.endswith("Next: sayso listen serve 'a study'\n")


def test_a_test_that_was_interrupted_can_be_made_again(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    command = "listen", "new", "mos", BUNDLED, "--sentences", 1, "-o", tmp_path
    with monkeypatch.context() as patch:
        patch.setattr(stimuli, "write_bytes", interrupt)
        assert sayso_command(*command).status == 130
    assert list(tmp_path.iterdir()) == []
    assert "1 sentence at" in succeed(*command).err


def test_a_test_that_cannot_be_made_leaves_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "empty").mkdir()
    (tmp_path / "one").write_text("One line.")
    (tmp_path / "long").write_text("Fine.\n" + "word " * 200)
    for arguments, message in (
        (["ab", BUNDLED], "takes 2 to 8 systems"),
        (["ab", BUNDLED, BUNDLED], "is named twice"),
        (["mos", "missing.voice"], "missing.voice: cannot open"),
        (["mos", "empty"], "name it with -f"),
        (["mos", "empty", "-f", "one"], "empty: has no sound for line 1"),
        (["mos", BUNDLED, "-f", "long"], "long, line 2: is over 500 characters"),
        (["typing", BUNDLED, "empty", "-f", "one"], "takes 2 to 200 sentences, not 1"),
    ):
        result = sayso_command("listen", "new", *arguments, "-o", "study")
        assert result.status == 1 and message in result.err
        assert not (tmp_path / "study").exists()
    assert "already exists" in sayso_command("listen", "new", "mos", BUNDLED, "-o", ".").err


def test_a_test_in_another_language_has_no_english_in_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "said").mkdir()
    soundfile.write("said/1.wav", 0.3 * np.sin(0.3 * np.arange(4000)), 8000)
    (tmp_path / "text").write_text("Добрый день.\n***\n", "koi8-r")
    for kind in ("mos", "typing"):
        refused = sayso_command("listen", "new", kind, BUNDLED, "--language", "ru", "-o", "study")
        assert refused.status == 1 and re.search("is in ru.*name it with -f", refused.err)
    command = "listen", "new", "mos", "said", "-f", "text", "--encoding", "koi8-r", "-o", "study"
    assert re.search("text: holds no words.*--language", sayso_command(*command).err)
    succeed(*command, "--language", "ru")
    design = stored_design(tmp_path / "study")
    assert (design["language"], design["sentences"]) == ("ru", ["Добрый день."])
    for index in range(5):
        samples, rate = soundfile.read(f"study/sounds/check-{index}.wav")
        loud = np.flatnonzero(np.abs(samples) > 0.02)
        assert 1 + np.sum(np.diff(loud) > 0.2 * rate) == index + 1


def test_the_voices_give_a_test_its_language(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(prepare, "Language", lambda path: SimpleNamespace(tag=path.stem))
    for tag in ("pt-BR", "pt", "de"):
        (tmp_path / f"{tag}.voice").write_bytes(BUNDLED.read_bytes())
    command = "listen", "new", "ab", "-o", "study", "pt-BR.voice"
    assert re.search("is in pt-BR.*name it with -f", sayso_command(*command, "pt.voice").err)
    assert "de.voice speaks de; name the language" in sayso_command(*command, "de.voice").err
