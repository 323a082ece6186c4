"""Where the stages' work is done: worker processes, with a progress report."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from multiprocessing.connection import wait
from typing import Any, TypeVar

from sayso.formats.errors import SaysoError

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[str, int, int], None]  # the stage, and how many of its steps are done, of all

# One thread each keeps workers out of each other's way, and sums in one order on any machine.
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent reports Ctrl-C, once

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            wait([parent.sentinel])
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()


@dataclass(frozen=True)
class Workshop:
    """Results never depend on the number of workers: all of them compute alike, in order."""

    _pool: ProcessPoolExecutor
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
        self._progress(stage, 0, len(items))
        results = self._pool.map(function, items, chunksize=1 + min(len(items) // 64, 15))
        for n_done, result in enumerate(results, 1):
            self._progress(stage, n_done, len(items))
            yield result

    def map(self, stage: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
        return list(self.each(stage, function, items))


@contextlib.contextmanager
def open_workshop(
    n_jobs: int | None = None, progress: Progress | None = None, scheduler: str | None = None
) -> Iterator[Workshop]:
    if scheduler:
        raise SaysoError("--scheduler is not available yet.")
    if n_jobs is None:
        n_jobs = (
            len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        )
    saved = {name: os.environ.get(name) for name in _ONE_THREAD}
    os.environ.update(_ONE_THREAD)  # workers start on demand, so this stays until the end
    pool = ProcessPoolExecutor(n_jobs, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield Workshop(pool, progress or (lambda *_: None))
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
