"""The build's log, when it is not on a terminal."""

import shutil

import pytest
from support import SENTENCES, sayso_command, succeed, write_listing

from sayso.runtime.language import Language
from sayso.tools.progress import ProgressLog

QUICK = ("--preselect", "none", "--codec", "pcm", "--outliers", "none", "--jobs", 1)


def test_a_long_step_is_logged_every_five_seconds_with_the_time_left(capsys):
    now = 0
    log = ProgressLog(lambda: now)
    for now in range(13):
        log.report("Analysing", 100 * now, 1500)
        log.tick()
    log.report("Training", 0, 1)
    for now in range(13, 19):  # noqa: B007
        log.tick()
    assert capsys.readouterr().err.splitlines() == [
        "[   0 s] Analysing",
        "[   5 s] Analysing: 500 of 1,500, about 10 s left",
        "[  10 s] Analysing: 1,000 of 1,500, about 5 s left",
        "[  12 s] Training",
        "[  17 s] Training: still working",
    ]


@pytest.fixture
def folder(tmp_path, corpus):
    shutil.copytree(corpus / "wav", tmp_path / "c" / "wav")
    write_listing(tmp_path / "c", [(f"clip_{i:03}", text) for i, text in enumerate(SENTENCES[:20])])
    return tmp_path / "c"


def test_a_dropped_clip_is_named_once_and_before_the_next_step(folder, work):
    (folder / "wav" / "clip_003.wav").write_bytes(b"not sound")
    (folder / "wav" / "clip_004.wav").unlink()
    english = Language()
    entries = {
        f"{word.spelling} {' '.join(english.phones[phone].ipa[0] for phone in word.phones)}\n"
        for word in english.read(" ".join(SENTENCES[:20]))
    }
    (dictionary := folder.parent / "words.txt").write_text(
        "".join(["bird\n", *sorted(entries)]), "utf-8"
    )
    options = ("--language", "qaa", "--dictionary", dictionary, "--work", work)
    log = succeed("build", folder, *QUICK, *options, "-o", folder.parent / "v").err
    dropped = [line for line in log.splitlines() if line.startswith("sayso: dropped")]
    assert len(dropped) == 2 and "clip_004" in dropped[0] and "clip_003" in dropped[1]
    assert log.index(dropped[0]) < log.index("Analysing") < log.index(dropped[1])
    assert log.index(dropped[1]) < log.index("Aligning")
    assert "line 1" in log.partition(f"sayso: {dictionary}: ")[2]


def test_a_pooled_speaker_in_another_script_is_refused_before_any_work(folder, corpus, tmp_path):
    write_listing(folder, [(f"clip_{i:03}", "Это русский текст.") for i in range(20)])
    result = sayso_command("build", corpus, "--pool-with", folder, "-o", tmp_path / "v")
    assert f"{folder}: most of its text cannot be read" in result.err
    assert "--pool-with" in result.err and "Analysing" not in result.err
