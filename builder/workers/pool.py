"""Worker processes on this machine. loky's never import the caller's script, so that script needs
no `__main__` guard."""

import contextlib
import importlib
import math
import os
import signal
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from multiprocessing.connection import Connection, Pipe, wait
from pathlib import Path
from typing import Any, NoReturn, TypeVar

import loky
import threadpoolctl

from sayso.formats.atomic import discard_unfinished
from sayso.formats.errors import OptionError

T = TypeVar("T")
R = TypeVar("R")
# Gives the results of each batch of items, in order. If there are bytes, the function's first
# argument is a file that holds them.
Spread = Callable[[Callable[..., Any], Iterable[list[Any]], bytes | None], Iterator[list[Any]]]

BATCHES_AHEAD = 8  # for each worker; more rides out a slow batch, and holds more results in memory
# NumPy's arrays come and go by the megabyte. Left alone, glibc gives that memory back to the system
# after each, and has it zeroed again for the next. Idle BLAS threads would spin as they load.
_WORKER_ENVIRONMENT = {
    "MALLOC_MMAP_THRESHOLD_": str(16 << 20),
    "MALLOC_TRIM_THRESHOLD_": str(32 << 20),
    "OPENBLAS_NUM_THREADS": "1",
}


def run_batch(function: Callable[..., R], items: Sequence[Any], path: Path | None) -> list[R]:
    return [function(path, item) if path else function(item) for item in items]


def started_ahead(tasks: Iterable[T], n_ahead: int) -> Iterator[T]:
    """The same tasks, each made `n_ahead` turns before it is given."""
    waiting: deque[T] = deque()
    for task in tasks:
        waiting.append(task)
        if len(waiting) > n_ahead:
            yield waiting.popleft()
    while waiting:
        yield waiting.popleft()


@contextlib.contextmanager
def temporary_file(data: bytes | None) -> Iterator[Path | None]:
    if data is None:
        yield None
        return
    with tempfile.TemporaryDirectory(prefix="sayso-", ignore_cleanup_errors=True) as folder:
        path = Path(folder) / "data"
        path.write_bytes(data)
        yield path


def spread_in_place(
    function: Callable[..., R], batches: Iterable[list[Any]], data: bytes | None
) -> Iterator[list[R]]:
    with temporary_file(data) as path:
        yield from (run_batch(function, batch, path) for batch in batches)


def _stop(*_: object) -> NoReturn:
    discard_unfinished()
    os._exit(1)


def start_worker(lifeline: Connection | None = None) -> None:
    """The worker ends when the other end of `lifeline` is closed, however its parent ended."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports Ctrl-C, once
    signal.signal(signal.SIGTERM, _stop)
    # One thread each keeps workers out of each other's way, and sums in one order on any machine.
    importlib.import_module("scipy.linalg")  # only libraries that are loaded can be limited
    threadpoolctl.threadpool_limits(1)
    # loky would take a recogniser's weights for a leak, and restart the worker with a warning.
    loky.process_executor._MAX_MEMORY_LEAK_SIZE = math.inf
    if lifeline:
        threading.Thread(target=lambda: _stop(wait([lifeline])), daemon=True).start()


class Pool:
    def __init__(self, executor: Any, n_workers: int) -> None:
        self._executor, self._n_workers = executor, n_workers

    def submit(self, function: Callable[..., R], *arguments: Any) -> Future[R]:
        future: Future[R] = self._executor.submit(function, *arguments)
        return future

    def spread(
        self, function: Callable[..., R], batches: Iterable[list[Any]], data: bytes | None
    ) -> Iterator[list[R]]:
        with temporary_file(data) as path:
            futures = (self.submit(run_batch, function, batch, path) for batch in batches)
            for future in started_ahead(futures, BATCHES_AHEAD * self._n_workers):
                yield future.result()


@contextlib.contextmanager
def open_pool(n_workers: int | None) -> Iterator[Pool]:
    n_workers = n_workers or loky.cpu_count()
    theirs, ours = Pipe(duplex=False)
    executor = loky.ProcessPoolExecutor(
        n_workers, initializer=start_worker, initargs=(theirs,), env=_WORKER_ENVIRONMENT
    )
    with theirs, ours, contextlib.ExitStack() as on_error:
        # Not by their lifeline: loky would wait for ever for the rest of a result half sent.
        on_error.callback(executor.shutdown, kill_workers=True)
        try:
            yield Pool(executor, n_workers)
        except (loky.BrokenProcessPool, MemoryError) as error:
            raise OptionError(
                "A worker process died or ran out of memory. Run again with fewer {jobs}; "
                "the work done so far is kept."
            ) from error
        on_error.pop_all()
        executor.shutdown()
