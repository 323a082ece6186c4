import csv
import re
import shutil
from pathlib import Path

import pytest
from praatio import textgrid

from sayso import SaysoError
from sayso.formats import review
from sayso.formats.corpus import Clip, Part
from sayso.formats.review import Decision, corrected_labels, labels_path, read_decisions
from sayso.formats.review.history import Change, save_changes

FIRST_VERSION = Path(__file__).parents[1] / "fixtures" / "review-1"
HEADER = "recording,start_ms,end_ms,decision,note,version\n"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(FIRST_VERSION, tmp_path / "review")


def add_decisions(folder, decisions):
    save_changes(folder, [Change(decision, time_ms=2**50) for decision in decisions])


def test_the_first_version_is_still_read():
    assert read_decisions(FIRST_VERSION) == [
        Decision("0007", 1.65, 1.88, True),
        Decision("chapitre 1, été", 601.25, 604.0, False),
        Decision("=1+1", 0.0, 2.5, False),
        Decision("0007", 1.7, 1.75, False),
    ]
    assert corrected_labels(FIRST_VERSION, "0007") is None


def test_no_folder_means_no_review(tmp_path):
    assert read_decisions(tmp_path / "none") == []
    assert corrected_labels(tmp_path / "none", "a") is None


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            "sep=;\r\nrecording;start_ms;end_ms;decision\r\n'é;1 200;1300,0;KEEP\r\n;;;\r\n",
            "cp1252",
        ),
        ("My review\n\nDecision\tEnd ms\tStart ms\tRecording\n keep \t1300\t1200\té\n", "utf-16"),
        ('"recording","start_ms","end_ms","decision"\n"é","1200","1300","keep"\nb,1,2,\n', "utf-8"),
    ],
)
def test_a_spreadsheet_may_save_it_its_own_way(tmp_path, text, encoding):
    (tmp_path / "decisions.csv").write_bytes(text.encode(encoding))
    assert read_decisions(tmp_path) == [Decision("é", 1.2, 1.3, True)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (HEADER + "a,1,2,maybe", "line 2: the decision is"),
        (HEADER + "a,1,2", "line 2: has too few cells"),
        (HEADER + "a,1,2,keep\na,1.200,1300,keep", "line 3: start_ms"),
        (HEADER + "a,-5,2,keep", "line 2: start_ms"),
        (HEADER + "a,5,2,keep", "not after"),
        (HEADER + ",1,2,keep", "no recording"),
        (HEADER + "a,1,2,keep,,2", "newer Sayso"),
        (HEADER + 'a,1,2,keep,"open quote\nb,1,2,drop\n', "line 3"),
        ("a,1,2,keep", "names the columns"),
    ],
)
def test_a_fault_is_named_and_the_file_is_left_alone(tmp_path, text, cause):
    (tmp_path / "decisions.csv").write_text(text)
    with pytest.raises(SaysoError, match=f"decisions.csv.*{cause}"):
        add_decisions(tmp_path, [Decision("b", 0, 1, True)])
    assert (tmp_path / "decisions.csv").read_text() == text


def test_a_second_download_is_not_passed_over(folder):
    (folder / "decisions (1).csv").write_text(HEADER)
    with pytest.raises(SaysoError, match="rename"):
        read_decisions(folder)


def test_names_and_notes_stay_text(tmp_path):
    names = ["001", "1-2", "=A1", "@x", "'quoted'", ' a, "b" ', "line\nbreak", "日本"]
    add_decisions(tmp_path, [Decision(name, 0, 1, True, name) for name in names])
    assert [(d.recording, d.note) for d in read_decisions(tmp_path)] == [(n, n) for n in names]
    with open(tmp_path / "decisions.csv", encoding="utf-8-sig", newline="") as file:
        assert {row["recording"][0] + row["note"][0] for row in csv.DictReader(file)} == {"''"}


def test_a_new_decision_replaces_only_those_that_it_covers(folder):
    add_decisions(folder, [Decision("0007", 1.7, 1.9, True)])
    assert [d for d in read_decisions(folder) if d.recording == "0007"] == [
        Decision("0007", 1.65, 1.88, True),
        Decision("0007", 1.7, 1.9, True),
    ]
    assert read_decisions(folder)[1].note == 'clip: is "noisy"'


def test_every_clip_has_a_textgrid_of_its_own_inside_the_folder(folder):
    names = ["..", "../../a", "/a", "a/b", "a%2Fb", "a\\b", "C:a", "é" * 200, "é" * 201]
    for name in names:
        labels_path(folder, name).write_text(name, encoding="utf-8")
    written = {path.read_text(encoding="utf-8") for path in (folder / "labels").iterdir()}
    assert written >= set(names)


def test_saving_a_textgrid_in_another_form_does_not_correct_it(folder):
    path = labels_path(folder, "0007")
    textgrid.openTextgrid(str(path), False).save(str(path), "short_textgrid", True)
    path.write_text(path.read_text(), encoding="utf-16")
    assert corrected_labels(folder, "0007") is None


@pytest.mark.parametrize(
    ("old", "new"),
    [(r"= 0\.2\b", "= 0.2001"), ("AY1", "EY1"), ("exported \\w+", ""), ("(?s)item .3.*", "")],
)
def test_any_change_to_a_textgrid_corrects_it(folder, old, new):
    path = labels_path(folder, "0007")
    path.write_text(re.sub(old, new, path.read_text()))
    assert corrected_labels(folder, "0007") == path


def test_a_tier_of_the_users_notes_is_a_change(folder):
    path = labels_path(folder, "0007")
    grid = textgrid.openTextgrid(str(path), False)
    grid.addTier(textgrid.PointTier("notes", [(0.3, "a click")], 0, 0.5))
    grid.save(str(path), "long_textgrid", True)
    assert corrected_labels(folder, "0007") == path


def test_work_that_bears_on_no_clip_is_pointed_out(folder):
    labels_path(folder, "part").write_text("corrected")
    labels_path(folder, "renamed").write_text("corrected")
    book = Part("chapitre 1, e\u0301te\u0301", Path("book.mp3"), 600)
    clips = [Clip("part", "", Path("a.wav"), book), Clip("=1+1", "", Path("b.wav"))]
    decision, labels = review.unused(folder, clips)
    assert '"0007"' in decision
    assert "renamed.TextGrid" in labels


def test_a_huge_file_is_refused(folder, monkeypatch):
    monkeypatch.setattr(review.decisions, "MAX_BYTES", 100)
    with pytest.raises(SaysoError, match="over the limit"):
        read_decisions(folder)


def test_the_file_of_decisions_is_not_taken_for_an_empty_folder(folder):
    with pytest.raises(SaysoError, match=r"decisions\.csv: is a file; name the folder"):
        read_decisions(folder / "decisions.csv")
