"""Where the stages' work is done: worker processes or a cluster, with a progress report."""

import contextlib
import functools
import itertools
import multiprocessing
import os
import signal
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from multiprocessing.connection import wait
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from sayso.formats.atomic import discard_unfinished
from sayso.formats.errors import SaysoError

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[str, int, int], None]  # the stage, and how many of its steps are done, of all
# Gives the results of each batch of items, in order. If there are bytes, the function's first
# argument is a file that holds them.
Spread = Callable[[Callable[..., Any], Iterable[list[Any]], bytes | None], Iterator[list[Any]]]

# One thread each keeps workers out of each other's way, and sums in one order on any machine.
ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
BATCHES_AHEAD = 8  # for each worker; more rides out a slow batch, and holds more results in memory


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


@dataclass(frozen=True)
class Workshop:
    """Results never depend on the number of workers: all of them compute alike, in order.

    A single call always runs on this machine, which keeps whole tables off a cluster's network.
    """

    _pool: ProcessPoolExecutor
    _spread: Spread
    _progress: Progress

    def start(self, function: Callable[..., R], *arguments: Any) -> Future[R]:
        return self._pool.submit(function, *arguments)

    def wait(self, stage: str, future: Future[R]) -> R:
        self._progress(stage, 0, 1)
        result = future.result()
        self._progress(stage, 1, 1)
        return result

    def run(self, stage: str, function: Callable[..., R], *arguments: Any) -> R:
        return self.wait(stage, self.start(function, *arguments))

    def each(self, stage: str, function: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
        return self._each(stage, function, items, None)

    def each_with_file(
        self, stage: str, function: Callable[[Path, T], R], data: bytes, items: Sequence[T]
    ) -> Iterator[R]:
        """`function` also gets a file that holds `data`, on whichever machine it runs."""
        return self._each(stage, function, items, data)

    def map(self, stage: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
        return list(self.each(stage, function, items))

    def _each(
        self, stage: str, function: Callable[..., R], items: Sequence[Any], data: bytes | None
    ) -> Iterator[R]:
        self._progress(stage, 0, len(items))
        rest, size = iter(items), 1 + min(len(items) // 64, 15)
        batches = iter(lambda: list(itertools.islice(rest, size)), [])
        results = itertools.chain.from_iterable(self._spread(function, batches, data))
        for n_done, result in enumerate(results, 1):
            self._progress(stage, n_done, len(items))
            yield result


def _spread_locally(
    pool: ProcessPoolExecutor,
    n_jobs: int,
    function: Callable[..., R],
    batches: Iterable[list[Any]],
    data: bytes | None,
) -> Iterator[list[R]]:
    with temporary_file(data) as path:
        futures = (pool.submit(run_batch, function, batch, path) for batch in batches)
        for future in started_ahead(futures, BATCHES_AHEAD * n_jobs):
            yield future.result()


def _stop(*_: object) -> NoReturn:
    discard_unfinished()
    os._exit(1)


def start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports Ctrl-C, once
    signal.signal(signal.SIGTERM, _stop)

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            wait([parent.sentinel])
            _stop()

    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextlib.contextmanager
def _open_pool(n_jobs: int) -> Iterator[ProcessPoolExecutor]:
    saved = {name: os.environ.get(name) for name in ONE_THREAD}
    os.environ.update(ONE_THREAD)  # workers start on demand, so this stays until the end
    pool = ProcessPoolExecutor(n_jobs, multiprocessing.get_context("spawn"), start_worker)
    try:
        yield pool
    except (BrokenProcessPool, MemoryError) as error:
        raise SaysoError(
            "A worker process died or ran out of memory. Run again with fewer --jobs; "
            "the work done so far is kept."
        ) from error
    except BaseException:
        for worker in multiprocessing.active_children():
            if worker.pid in (pool._processes or ()):
                worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        for name, value in saved.items():
            if value is None:
                os.environ.pop(name, None)
            else:
                os.environ[name] = value


def _open_cluster(scheduler: str) -> contextlib.AbstractContextManager[Spread]:
    try:
        from sayso.builder.cluster import open_cluster
    except ModuleNotFoundError as error:
        raise SaysoError(
            "--scheduler needs Dask. In Sayso's folder, run: pip install '.[dask]'"
        ) from error
    return open_cluster(scheduler)


@contextlib.contextmanager
def open_workshop(
    n_jobs: int | None = None, progress: Progress | None = None, scheduler: str | None = None
) -> Iterator[Workshop]:
    """`n_jobs` processes here, and the Dask cluster at the address `scheduler` if there is one."""
    n_jobs = n_jobs or (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    with contextlib.ExitStack() as stack:
        cluster = stack.enter_context(_open_cluster(scheduler)) if scheduler else None
        pool = stack.enter_context(_open_pool(n_jobs))
        spread = cluster or functools.partial(_spread_locally, pool, n_jobs)
        yield Workshop(pool, spread, progress or (lambda *_: None))
