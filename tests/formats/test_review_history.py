"""Decisions from pages, downloads and a spreadsheet are merged by time."""

import itertools
import json
import os
import shutil
from pathlib import Path

import pytest

from sayso import SaysoError
from sayso.formats.review import Decision, read_decisions
from sayso.formats.review.history import Change, save_changes

FIXTURES = Path(__file__).parents[1] / "fixtures"
KEEP, DROP = Decision("a", 1, 2, True), Decision("a", 1, 2, False)


def edit(folder, time_ms, *rows):
    path = folder / "decisions.csv"
    path.write_text("\n".join(["recording,start_ms,end_ms,decision,note", *rows]))
    os.utime(path, (time_ms / 1000, time_ms / 1000))


def download(folder, time_ms, verdict="keep"):
    row = {"recording": "a", "start_ms": 1000, "end_ms": 2000, "decision": verdict, "note": ""}
    path = folder / f"sayso-decisions-{time_ms} (1).json"
    path.write_text(json.dumps({"version": 1, "changes": [row | {"time_ms": time_ms}]}))
    return path


def test_the_newest_decision_on_each_phone_holds_in_whatever_order_they_arrive(tmp_path):
    whole, part = Decision("a", 0, 9, True), Decision("a", 1.5, 3, True)
    changes = [Change(KEEP, 1), Change(whole, 2), Change(DROP, 3), Change(part, 4)]
    for number, order in enumerate(itertools.permutations(changes)):
        (folder := tmp_path / str(number)).mkdir()
        for change in order:
            save_changes(folder, [change])
        assert read_decisions(folder) == [whole, DROP, part]


@pytest.mark.parametrize(("decided_ms", "expected"), [(4000, DROP), (6000, KEEP)])
def test_an_edit_dates_from_when_the_file_was_saved(tmp_path, decided_ms, expected):
    edit(tmp_path, 5000, "a,1000,2000,drop,mine")
    download(tmp_path, decided_ms)
    assert [(d, d.note) for d in read_decisions(tmp_path)] == [(expected, "mine")]


def test_editing_one_row_makes_no_other_newer(tmp_path):
    save_changes(tmp_path, [Change(DROP, 1000)])
    edit(tmp_path, 5000, "a,1000,2000,drop,", "b,0,1,keep,")
    download(tmp_path, 3000)
    assert KEEP in read_decisions(tmp_path)


def test_a_deleted_row_is_not_brought_back_but_can_be_decided_again(tmp_path):
    download(tmp_path, 3000)
    save_changes(tmp_path)
    edit(tmp_path, 5000)
    for _ in range(2):
        download(tmp_path, 3000)
        save_changes(tmp_path)
        assert read_decisions(tmp_path) == []
    download(tmp_path, 6000, "drop")
    assert read_decisions(tmp_path) == [DROP]


def test_reading_changes_nothing_and_saving_moves_a_download_into_the_table(tmp_path):
    path = download(tmp_path, 3000)
    assert read_decisions(tmp_path) == [KEEP] and list(tmp_path.iterdir()) == [path]
    save_changes(tmp_path)
    assert not path.exists() and "'a,1000,2000,keep" in (tmp_path / "decisions.csv").read_text()


def test_a_table_of_the_first_release_is_left_as_it_is_and_then_added_to(tmp_path):
    folder = shutil.copytree(FIXTURES / "review-1", tmp_path / "review")
    table, released = (folder / "decisions.csv").read_bytes(), read_decisions(folder)
    save_changes(folder)
    assert (folder / "decisions.csv").read_bytes() == table
    save_changes(folder, [Change(KEEP, 1)])
    assert (folder / "decisions.csv").read_bytes().startswith(table)
    assert read_decisions(folder) == [*released, KEEP]


def test_a_stored_history_and_download_are_read(tmp_path):
    folder = shutil.copytree(FIXTURES / "review-history-1", tmp_path / "review")
    assert read_decisions(folder) == [Decision("été", 0.1, 0.2, False), Decision("c", 0, 1, True)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "newer Sayso"),
        ("}]}", "", "is damaged"),
        ("3000", '"noon"', "not a review's decisions"),
        ("keep", "maybe", "write keep or drop"),
    ],
)
def test_a_faulty_download_is_named_and_left_alone(tmp_path, old, new, cause):
    path = download(tmp_path, 3000)
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(SaysoError, match=f"sayso-decisions.*{cause}"):
        save_changes(tmp_path)
    assert list(tmp_path.iterdir()) == [path]
