"""Outputs replace their files whole, and cost the user nothing else."""

import os
import subprocess
import sys

import pytest

from sayso import SaysoError
from sayso.formats.atomic import atomic_output, check_outputs, write_bytes

WRITER = """
import sys
from sayso.formats.atomic import atomic_output
with atomic_output(sys.argv[1]) as stream:
    stream.write(b"slow")
    print(flush=True)
    input()
"""


def start_writing(path):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    process = subprocess.Popen([sys.executable, "-c", WRITER, path], **pipes)
    process.stdout.readline()
    return process


@pytest.mark.parametrize("mode", [0o600, 0o664, 0o444])
def test_a_replaced_file_keeps_its_permissions_even_while_it_is_written(tmp_path, mode):
    (path := tmp_path / "v").write_bytes(b"old")
    path.chmod(mode)
    with atomic_output(path) as stream:
        assert os.fstat(stream.fileno()).st_mode & 0o777 == mode
        stream.write(b"new")
    assert (path.stat().st_mode & 0o777, path.read_bytes()) == (mode, b"new")


def test_a_killed_runs_part_is_cleared_and_a_live_runs_is_not(tmp_path):
    (tmp_path / "download.part").touch()
    with start_writing(tmp_path / "v") as live, start_writing(tmp_path / "v") as killed:
        killed.kill()
        killed.wait()
        assert len(list(tmp_path.glob(".v.*.part"))) == 2
        write_bytes(tmp_path / "v", b"quick")
        assert len(list(tmp_path.glob(".v.*.part"))) == 1
        live.communicate(b"\n")
    assert (tmp_path / "v").read_bytes() == b"slow"
    assert sorted(os.listdir(tmp_path)) == ["download.part", "v"]


def test_an_output_that_is_an_input_is_refused_by_any_name(tmp_path):
    (voice := tmp_path / "v").touch()
    (tmp_path / "link").symlink_to(voice)
    (tmp_path / "hard").hardlink_to(voice)
    for name in ("v", "link", "hard"):
        with pytest.raises(SaysoError, match=f"{name}: is also an input"):
            check_outputs([None, tmp_path / name], [None, str(voice)])
    with pytest.raises(SaysoError, match="new: is named for two outputs"):
        check_outputs([tmp_path / "new", f"{tmp_path}/./new"], [])
    check_outputs(["-", os.devnull, os.devnull, tmp_path / "new"], ["-", os.devnull, voice])
