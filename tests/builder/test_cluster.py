"""Builds on a real Dask cluster on loopback, and builds that are killed, against plain ones."""

import contextlib
import functools
import operator
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
import threadpoolctl
from support import SENTENCES, sayso_command, succeed, write_listing

from sayso import SaysoError
from sayso.builder import workers
from sayso.builder.cache import Cache
from sayso.runtime.language import ENGLISH, Language

distributed = pytest.importorskip("distributed")

N_CLIPS = 14
# Relative paths, and the aligner that keeps state between clips.
BUILD = ["build", "corpus", "--aligner", "sphinx", "--usage", "usage.txt", "--jobs", "1"]
BUILD += ["--preselect", "usage", "--keep", "0.6"]


@contextlib.contextmanager
def running_scheduler():
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """Two workers, unlike this process in their folders and in their threads."""
    with running_scheduler() as cluster, contextlib.ExitStack() as stack:
        for n_threads in ("2", "1"):
            home = tmp_path_factory.mktemp("worker")
            command = [sys.executable, "-m", "distributed.cli.dask_worker"]
            command += [cluster.scheduler_address, "--nthreads", n_threads, "--no-nanny"]
            command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"]
            environment = {**os.environ, "TMPDIR": str(home), "OPENBLAS_NUM_THREADS": "3"}
            worker = stack.enter_context(subprocess.Popen(command, cwd=home, env=environment))
            stack.callback(worker.kill)
        cluster.wait_for_workers(2, timeout=120)
        yield cluster


@pytest.fixture(scope="module")
def folder(tmp_path_factory, corpus):
    folder = tmp_path_factory.mktemp("project")
    clips = sorted((corpus / "wav").iterdir())[:N_CLIPS]
    write_listing(folder / "corpus", zip((clip.stem for clip in clips), SENTENCES, strict=False))
    (folder / "corpus" / "wav").mkdir()
    for clip in clips:
        shutil.copy(clip, folder / "corpus" / "wav")
    (folder / "usage.txt").write_text("\n".join(SENTENCES))
    return folder


@pytest.fixture(scope="module")
def plain_bytes(folder):
    with contextlib.chdir(folder):
        succeed(*BUILD, "--work", "plain", "-o", "plain.voice")
    return (folder / "plain.voice").read_bytes()


def test_a_cluster_gives_the_same_bytes_as_local_processes(cluster, folder, plain_bytes):
    n_tasks = cluster.scheduler.n_tasks
    with contextlib.chdir(folder):
        succeed(*BUILD, "--work", "shared", "--scheduler", cluster.scheduler_address, "-o", "v")
    assert cluster.scheduler.n_tasks - n_tasks > 4 * N_CLIPS
    assert (folder / "v").read_bytes() == plain_bytes
    assert not list((folder / "shared").glob(".*"))


def test_a_killed_build_resumes_from_its_cache_and_gives_the_same_bytes(folder, plain_bytes):
    def entries():
        return {path: path.stat().st_mtime_ns for path in (folder / "killed").rglob("*.arrays")}

    arguments = [*BUILD, "--work", "killed", "-o", "resumed.voice"]
    with subprocess.Popen([sys.executable, "-m", "sayso.tools", *arguments], cwd=folder) as build:
        while len(entries()) < N_CLIPS + 3 and build.poll() is None:
            time.sleep(0.02)
        build.kill()
    before = entries()
    assert len(before) > N_CLIPS and not (folder / "resumed.voice").exists()
    with contextlib.chdir(folder):
        succeed(*arguments)
    assert before.items() <= entries().items()
    assert (folder / "resumed.voice").read_bytes() == plain_bytes


def test_work_runs_with_one_blas_thread_and_a_file_of_the_workers_own(cluster):
    with workers.use_workers(1, cluster.scheduler_address):
        [libraries] = workers.map("", operator.call, [threadpoolctl.threadpool_info])
        assert {library["num_threads"] for library in libraries} == {1}
        assert list(workers.each_with_file("", Path.read_text, b"sent", ["ascii"])) == ["sent"]
        (path,) = workers.each_with_file("", Path.joinpath, b"", ["."])
        assert path.parents[1].name.startswith("worker") and not path.exists()
        with pytest.raises(ZeroDivisionError):
            workers.map("", functools.partial(divmod, 1), [1, 0])
        with pytest.raises(SaysoError, match="died or ran out of memory"):
            workers.map("", os._exit, [1])


def test_workers_need_no_copy_of_a_language_file(cluster, tmp_path):
    ours = Path(shutil.copy(ENGLISH, tmp_path))
    language = Language(ours)
    ours.rename(tmp_path / "only on this machine")
    with workers.use_workers(1, cluster.scheduler_address):
        assert workers.map("", language.read, ["Hello."]) == [language.read("Hello.")]


def test_files_that_the_workers_do_not_share_are_named(cluster, tmp_path, monkeypatch):
    for machine, sound in (("here", b"ours"), ("there", b"other sound")):
        (tmp_path / machine / "work").mkdir(parents=True)
        (tmp_path / machine / "b.wav").write_bytes(sound)
    (tmp_path / "here" / "a.wav").touch()
    monkeypatch.chdir(tmp_path / "here")
    with workers.use_workers(1, cluster.scheduler_address):
        monkeypatch.setattr(os, "getcwd", lambda: str(tmp_path / "there"))
        items = {"a.wav": Path("a.wav"), "b.wav": Path("b.wav"), "work": Cache(Path("work"))}
        for name, item in items.items():
            with pytest.raises(SaysoError, match=f"^{name}: the worker .* does not share it"):
                workers.map("", repr, [item])


def refusal(tmp_path, address):
    result = sayso_command("shrink", "--keep", 0.5, "--scheduler", address, "-o", tmp_path / "v")
    assert result.status == 1 and not (tmp_path / "v").exists()
    return result.err


def test_workers_with_another_version_are_refused(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr("sayso.builder.workers.cluster_worker.version", lambda name: "0.0.0")
    assert "but this machine has 0.0.0" in refusal(tmp_path, cluster.scheduler_address)


def test_a_cluster_with_no_workers_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("sayso.builder.workers.cluster._FIRST_WORKER_SECONDS", 0.2)
    with running_scheduler() as empty:
        assert "has no workers" in refusal(tmp_path, empty.scheduler_address)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr("sayso.builder.workers.cluster._CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{deaf.getsockname()[1]}"
        assert f"{address}: no Dask scheduler answers" in refusal(tmp_path, address)


@pytest.mark.parametrize("address", ["127.0.0.1", "tcp://127.0.0.1:port", "http://127.0.0.1:x"])
def test_a_mistyped_address_gets_an_example(tmp_path, address):
    assert "such as tcp://" in refusal(tmp_path, address)


def test_a_missing_extra_gets_the_install_command(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "sayso.builder.workers.cluster", raising=False)
    assert "pip install '.[dask]'" in refusal(tmp_path, "unused")
