"""No take is ever lost, and the folder is always a corpus."""

import errno
import itertools
import os
import shutil

import pytest
from support import SENTENCES, sayso_command
from takes import in_room, speech, take, wav

from sayso import SaysoError
from sayso.builder import keywords
from sayso.formats.corpus import read_corpus
from sayso.tools.record import studio as studio_module
from sayso.tools.record.checks import KINDS
from sayso.tools.record.folder import open_studio
from sayso.tools.record.prompts import tidy

ONE, TWO, THREE = SENTENCES[:3]


@pytest.fixture
def script(tmp_path):
    (path := tmp_path / "script.txt").write_text("\n".join(SENTENCES[:5]))
    return str(path)


@pytest.fixture
def studio(tmp_path, script):
    with open_studio(tmp_path / "mine", text=script) as it:
        yield it


def clips(folder):
    """As a build reads them, with nothing to complain of."""
    corpus = read_corpus(folder)
    assert (corpus.dropped, corpus.unlisted, corpus.notes) == ((), (), ())
    return {clip.text: clip.audio_path.read_bytes() for clip in corpus.clips}


def sounds(folder):
    return {path.read_bytes() for path in folder.rglob("*.wav")}


def test_a_retake_keeps_the_earlier_take_out_of_the_corpus_until_it_is_chosen(studio):
    first, second = take(ONE), take(ONE, seed=1)
    earlier = studio.add_take(ONE, first)
    studio.add_take(ONE, second)
    assert clips(studio.folder) == {ONE: second}
    assert sounds(studio.folder) == {first, second}
    studio.choose(ONE, earlier.id)
    assert clips(studio.folder) == {ONE: first}
    assert [t["used"] for t in studio.describe()["sentences"][0]["takes"]] == [True, False]


def test_a_take_that_arrives_twice_does_not_undo_a_later_one(studio):
    for sound in take(ONE), take(ONE, seed=1), take(ONE):
        studio.add_take(ONE, sound)
    assert clips(studio.folder) == {ONE: take(ONE, seed=1)}
    assert len(studio.describe()["sentences"][0]["takes"]) == 2


def test_a_doubted_take_is_stored_but_used_only_when_the_person_overrules(studio):
    studio.add_take(ONE, take(ONE))
    doubted = studio.add_take(ONE, loud := wav(in_room(30 * speech(ONE))))
    assert clips(studio.folder) == {ONE: take(ONE)} and loud in sounds(studio.folder)
    studio.choose(ONE, doubted.id)
    assert clips(studio.folder) == {ONE: loud}


def test_a_take_that_is_left_out_is_still_kept(studio):
    studio.add_take(ONE, take(ONE))
    studio.add_take(TWO, take(TWO))
    studio.choose(ONE, None)
    assert list(clips(studio.folder)) == [TWO] and take(ONE) in sounds(studio.folder)


def test_a_disk_that_fills_at_any_write_loses_nothing_and_a_restart_finishes_the_take(
    tmp_path, script, monkeypatch
):
    with open_studio(start := tmp_path / "start", text=script) as studio:
        studio.add_take(ONE, take(ONE))
        studio.set_phrase(TWO, True)
    sent, rename = [(ONE, take(ONE, seed=1)), (TWO, take(TWO))], os.replace
    for n_writes in itertools.count():
        folder, room = shutil.copytree(start, tmp_path / str(n_writes)), iter(range(n_writes))

        def fill(*paths, room=room):
            if next(room, None) is None:
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            rename(*paths)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", fill)
            with open_studio(folder) as studio:
                try:
                    for text, sound in sent:
                        studio.add_take(text, sound)
                    break
                except SaysoError as error:
                    assert "No space left" in str(error)
        corpus = read_corpus(folder)
        assert not corpus.dropped and take(ONE) in sounds(folder)
        assert corpus.clips[0].audio_path.read_bytes() in (take(ONE), take(ONE, seed=1))
        with open_studio(folder) as studio:
            for text, sound in sent:
                studio.add_take(text, sound)
        assert clips(folder) == dict(sent)
        assert (folder / "phrases.txt").read_text() == "0002\n"
    assert n_writes >= 8


def test_a_fault_in_a_check_does_not_hold_a_take_up(studio, monkeypatch, capsys):
    monkeypatch.setattr(studio_module, "check_take", lambda *_: 1 / 0)
    studio.add_take(ONE, take(ONE))
    assert clips(studio.folder) == {ONE: take(ONE)}
    assert "could not be checked" in capsys.readouterr().err


def test_a_persons_own_edits_outlast_later_takes(studio):
    studio.add_take(ONE, take(ONE))
    studio.add_take(TWO, take(TWO))
    listing = studio.folder / "metadata.csv"
    listing.write_text(listing.read_text().replace(TWO, "What I said."), "utf-16", newline="\r\n")
    (studio.folder / "wavs/0001.wav").write_bytes(trimmed := take(ONE, after=0.2))
    studio.add_take(ONE, take(ONE, seed=1))
    studio.add_take(THREE, take(THREE))
    assert list(clips(studio.folder)) == [ONE, "What I said.", THREE]
    assert trimmed in sounds(studio.folder)


def test_a_line_that_the_language_cannot_read_is_not_asked_for(tmp_path):
    (text := tmp_path / "mixed.txt").write_text(f"{ONE}\nДобрый день.\n{TWO}\n你好\n", "utf-8")
    with open_studio(tmp_path / "mine", text=str(text)) as studio:
        assert studio.script == [ONE, TWO]


def test_a_new_script_keeps_each_take_with_its_own_words(tmp_path, script):
    with open_studio(folder := tmp_path / "mine", text=script) as studio:
        studio.add_take(ONE, take(ONE))
    (tmp_path / "other.txt").write_text(f"{TWO}\n{THREE}")
    with open_studio(folder, text=str(tmp_path / "other.txt")) as studio:
        studio.add_take(TWO, take(TWO))
        shown = [(s["text"], s["recorded"]) for s in studio.describe()["sentences"]]
    assert shown == [(ONE, True), (TWO, True), (THREE, False)]
    assert clips(folder) == {ONE: take(ONE), TWO: take(TWO)}


@pytest.mark.parametrize(
    "typed", ['"Hi," I said', '""Sam""', "a|b\tc\nd", "# 1, text; 2", "911", "text", "<b>=Zoë"]
)
def test_any_phrase_reads_back_as_it_was_shown(studio, typed):
    studio.set_phrase(text := tidy(typed), True)
    studio.add_take(text, take(ONE), KINDS)
    assert list(clips(studio.folder)) == [text]
    assert (studio.folder / "phrases.txt").read_text() == "0001\n"
    studio.set_phrase(text, False)
    assert (studio.folder / "phrases.txt").read_text() == ""
    assert list(clips(studio.folder)) == [text]


def test_the_folder_remembers_its_language_and_a_build_reads_it(tmp_path):
    (text := tmp_path / "text.txt").write_text("Habari za asubuhi. Karibu sana nyumbani kwetu.")
    with open_studio(folder := tmp_path / "sauti", "SW", str(text)) as studio:
        studio.add_take("Habari za asubuhi.", take(ONE), KINDS)
    with open_studio(folder) as studio:
        assert (studio.tag, studio.script[1]) == ("sw", "Karibu sana nyumbani kwetu.")
    for asked, used in ({}, "sw"), ({"language": "sxb"}, "sxb"):
        assert keywords.examine_options(read_corpus(folder), asked).pronounce.tag == used
    assert 'are in "sw", not "de"' in sayso_command("record", folder, "--language", "de").err


def test_a_long_text_is_put_best_first_with_doubtful_sentences_last(tmp_path):
    dull = [f"Ba {'ba ' * (1 + n % 11)}{'ab' * (1 + n // 11)}." for n in range(110)]
    lines = ["Ni saa 7 sasa.", *dull, rich := "Chui mdogo hufurahi kwenye jua."]
    (text := tmp_path / "text.txt").write_text("\n".join(lines))
    with open_studio(tmp_path / "sauti", "sw", str(text)) as studio:
        assert rich in studio.script[:3] and studio.script[-1] == lines[0]
        assert sorted(studio.script) == sorted(lines)


def test_what_cannot_be_recorded_into_is_refused_and_left_as_it_was(tmp_path, studio):
    def refusal(*arguments):
        before = set(tmp_path.rglob("*"))
        result = sayso_command("record", *arguments)
        assert result.status == 1 and set(tmp_path.rglob("*")) == before
        return result.err

    (other := tmp_path / "other").mkdir()
    (other / "a.wav").write_bytes(take(ONE))
    assert "already holds other recordings" in refusal(other)
    (other / "metadata.csv").write_text("a,Hello.\n")
    assert 'not in the form "name|text"' in refusal(other)
    assert "is a file" in refusal(other / "a.wav")
    assert "open in another" in refusal(studio.folder)
    assert "--script" in refusal(tmp_path / "new", "--language", "sw")
    (russian := tmp_path / "russian.txt").write_text("Доброе утро, как дела?")
    assert "--language" in refusal(tmp_path / "new", "--script", russian)
