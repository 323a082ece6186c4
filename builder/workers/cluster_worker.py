"""The side of a cluster that runs on Dask's workers.

A worker runs tasks in threads, with its own working directory and its own number of BLAS threads.
The builder's code is not thread-safe, is given relative paths, and must add up in one order. So
each task goes to a child process that is set up as a local worker is, and is kept for the next.
"""

import contextlib
import functools
import os
import pickle
import platform
import subprocess
import sys
import threading
import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

from sayso.builder.cache import code_digest, library_versions
from sayso.builder.workers.pool import run_batch, start_worker, temporary_file
from sayso.formats.errors import OptionError, SaysoError

_IDLE_SECONDS = 120  # then a child ends, in case its build was killed; a new one takes a second
_CODE = (
    *("*.py", "formats/**/*.py", "runtime/*.py", "runtime/data/*", "runtime/src/**/*.[ch]"),
    *("builder/**/*.py", "builder/data/*", "builder/native/**/*.[ch]"),
)


def installation() -> dict[str, str]:
    """The version of each thing that results depend on."""
    code = code_digest(*_CODE)
    return {
        "Python": ".".join(platform.python_version_tuple()[:2]),
        **library_versions(),
        "Sayso": f"{version('sayso')} (code {code[:8]})",
    }


def check_installation(worker: str, theirs: Mapping[str, str], ours: Mapping[str, str]) -> None:
    for name, wanted in ours.items():
        if theirs.get(name) != wanted:
            raise SaysoError(
                f"The worker {worker} has {name} {theirs.get(name)}, but this machine has "
                f"{wanted}. Install the same on both, and restart the workers."
            )


@dataclass(frozen=True)
class Request:
    installation: Mapping[str, str]
    working_folder: str
    # What the job may open: the name to report, the path to look for, and its size if a file.
    needs: list[tuple[str, str, int | None]]
    job: bytes  # the function and its items, to unpickle once the code is known to be the same


_own_installation = functools.cache(installation)


def _answer(request: Request, path: Path | None) -> list[object]:
    worker = f"on {platform.node()}"
    check_installation(worker, _own_installation(), request.installation)
    with contextlib.suppress(OSError):  # only relative paths need it, and they are checked next
        os.chdir(request.working_folder)
    for name, needed, n_bytes in request.needs:
        if not os.path.exists(needed) or n_bytes not in (None, os.path.getsize(needed)):
            raise OptionError(
                "{0}: the worker {1} does not share it. With {scheduler}, the corpus and {work} "
                "must be on a file system that every worker has at the same path.",
                name,
                worker,
            )
    function, items = pickle.loads(request.job)
    return run_batch(function, items, path)


def serve() -> None:
    """The child: answers each request with its pickled results, or the error that it raised."""
    start_worker()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a library prints goes to the worker's log
    with contextlib.suppress(EOFError, BrokenPipeError):
        while True:
            request, path = pickle.load(sys.stdin.buffer)
            try:
                reply = pickle.dumps(_answer(pickle.loads(request), path))
            except Exception as error:
                error.add_note(f"On {platform.node()}:\n{traceback.format_exc()}")
                reply = pickle.dumps(error)
            pickle.dump(reply, replies)
            replies.flush()


class _Child:
    def __init__(self, build: str) -> None:
        self.build = build
        self.timer: threading.Timer | None = None
        search_path = os.pathsep.join(map(os.path.abspath, sys.path))
        environment = {**os.environ, "PYTHONPATH": search_path}
        environment.pop("MALLOC_TRIM_THRESHOLD_", None)  # Dask's setting, which slows numpy
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
        )

    def ask(self, request: bytes, path: Path | None) -> bytes:
        assert self._process.stdin and self._process.stdout
        pickle.dump((request, path), self._process.stdin)
        self._process.stdin.flush()
        return bytes(pickle.load(self._process.stdout))

    def end(self) -> None:
        with contextlib.suppress(OSError), self._process:
            self._process.kill()


_idle: list[_Child] = []
_lock = threading.Lock()


def _take(build: str) -> _Child | None:
    with _lock:
        child = next((child for child in _idle if child.build == build), None)
        if child:
            _idle.remove(child)
            if child.timer:
                child.timer.cancel()
    return child


def dismiss(build: str) -> None:
    """End the idle children of a build."""
    while child := _take(build):
        child.end()


def run_task(build: str, request: bytes, data: bytes | None) -> bytes:
    """Takes and gives pickles, so that Dask's own processes need not open them."""
    with temporary_file(data) as path:
        child = _take(build) or _Child(build)
        try:
            reply = child.ask(request, path)
        except (OSError, EOFError, pickle.UnpicklingError):
            child.end()
            return pickle.dumps(
                SaysoError(
                    f"A process of the worker on {platform.node()} died or ran out of memory. "
                    "Give the worker fewer threads and run again; the work done so far is kept."
                )
            )
    with _lock:
        child.timer = threading.Timer(_IDLE_SECONDS, dismiss, [build])
        child.timer.daemon = True
        child.timer.start()
        _idle.append(child)
    return reply
