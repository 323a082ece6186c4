"""`sayso.build` and `sayso.shrink`, as a program uses them."""

import inspect
import os
import pickle
import re
import shutil
import subprocess
import sys

import pytest
from support import SENTENCES, succeed, write_listing

import sayso


@pytest.fixture(scope="module")
def small(tmp_path_factory, corpus):
    """Sixteen good clips, one that is not audio, and one that is missing."""
    folder = tmp_path_factory.mktemp("small")
    names = [f"clip_{i:03}" for i in range(18)]
    write_listing(folder, zip(names, SENTENCES, strict=False))
    (folder / "wav").mkdir()
    for name in names[:16]:
        shutil.copy(corpus / "wav" / f"{name}.wav", folder / "wav")
    (folder / "wav" / "clip_016.wav").write_text("not audio")
    return folder


def test_a_plain_script_builds_in_silence_what_the_command_builds(tmp_path, small, work):
    (tmp_path / "script.py").write_text(f"""
import os, pathlib, pickle, sayso
with open("ran", "a") as ran:
    ran.write("once")
before, steps = dict(os.environ), []
def progress(*step):
    assert dict(os.environ) == before
    steps.append(step)
report = sayso.build({str(small)!r}, "api.voice", work={str(work)!r}, progress=progress)
pathlib.Path("out").write_bytes(pickle.dumps((report, steps)))
""")
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert (tmp_path / "ran").read_text() == "once"
    succeed("build", small, "--work", work, "-o", tmp_path / "command.voice")
    assert (tmp_path / "api.voice").read_bytes() == (tmp_path / "command.voice").read_bytes()

    report, steps = pickle.loads((tmp_path / "out").read_bytes())
    assert report.used == tuple(f"clip_{i:03}" for i in range(16))
    assert {clip.name: clip.cause for clip in report.dropped} == {
        "clip_017": sayso.Cause.NO_AUDIO,
        "clip_016": sayso.Cause.AUDIO,
    }
    assert report.n_bytes == os.path.getsize(tmp_path / "api.voice")
    assert {finding.clip for finding in report.findings} <= set(report.used)
    assert [done for step, done, _ in steps if step == "Analysing"] == list(range(18))


def test_shrinking_takes_sentences_and_gives_the_commands_bytes(tmp_path, full_voice):
    (usage := tmp_path / "usage.txt").write_text("\n".join(SENTENCES))
    options = ["--size", "1.2MB", "--preselect", "usage", "--usage", usage]
    succeed("shrink", full_voice, *options, "-o", tmp_path / "a")
    report = sayso.shrink(
        full_voice, tmp_path / "b", size=1.2e6, preselect="usage", usage=SENTENCES
    )
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    assert report.n_units < report.n_units_before and report.n_bytes <= 1_200_000


@pytest.mark.parametrize("name", ["build", "shrink"])
def test_the_keywords_are_the_flags(name):
    flags = re.findall(r"^  (?:-\w.*, )?--([\w-]+)", succeed(name, "--help").out, re.M)
    keywords = set(inspect.signature(getattr(sayso, name)).parameters)
    assert {flag.replace("-", "_") for flag in flags} - {"help"} == keywords - {
        *("corpus", "voice", "progress")
    }


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"size": "5 floppies"}, "`size`: '5 floppies' is not a size"),
        ({"size": "2MB", "keep": 0.5}, "only one of `size`, `keep`"),
        ({"kbps": 99}, "`kbps` cannot be 99; use a whole number from 8 to 32"),
        ({"jobs": 0}, "`jobs` cannot be 0"),
        ({"sharpen": "lots"}, "`sharpen` cannot be 'lots'"),
        ({"aligner": "{magic}"}, "`aligner` cannot be '{magic}'; use one of adapted"),
        ({"codec": "pcm", "kbps": 12}, "`codec='pcm'` has no bit rate to choose; leave out `kbps`"),
        ({"outliers": ["noise"], "covariance": "pooled"}, "`covariance` needs the spectrum"),
    ],
)
def test_a_bad_keyword_is_named_as_a_keyword_before_any_work(tmp_path, small, keywords, message):
    with pytest.raises(sayso.SaysoError, match=re.escape(message)):
        sayso.build(small, tmp_path / "v", work=tmp_path, **keywords)
    assert not list(tmp_path.iterdir())


def test_a_callback_that_raises_stops_the_build(tmp_path, small, work):
    def cancel(step, n_done, n_parts):
        if n_done:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        sayso.build(small, tmp_path / "v", work=work, progress=cancel)
    assert not list(tmp_path.iterdir())


def test_stopping_while_large_results_are_on_their_way_does_not_hang():
    program = """
from sayso.builder import workers
with workers.use_workers(2):
    for _ in workers.each("", bytes, [4_000_000] * 40):
        raise SystemExit(7)
"""
    assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 7


def test_usage_text_in_another_script_is_named_before_any_work(tmp_path, small):
    (usage := tmp_path / "usage.txt").write_text("Привет, мир.")
    with pytest.raises(sayso.SaysoError, match=r"usage\.txt: holds no words"):
        sayso.build(small, tmp_path / "v", usage=usage, work=tmp_path / "work")
    assert not (tmp_path / "work").exists()
