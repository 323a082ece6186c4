"""Runs the stages' work: on worker processes or a cluster inside `use_workers`, and else in place.

Results never depend on the number of workers: all of them compute alike, and report in order.
"""

import contextlib
import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from sayso.builder.cache import Cache, current_cache, use_cache
from sayso.builder.workers.pool import Pool, Spread, open_pool, spread_in_place
from sayso.formats.errors import OptionError

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[str, int, int], None]  # the step, and how many of its parts are done, of all


@dataclass(frozen=True)
class _Workers:
    pool: Pool | None = None
    spread: Spread = spread_in_place
    progress: Progress | None = None

    def report(self, step: str, n_done: int, n_parts: int) -> None:
        if self.progress:
            self.progress(step, n_done, n_parts)


_current: ContextVar[_Workers | None] = ContextVar("workers", default=None)


def _workers() -> _Workers:
    return _current.get() or _Workers()


def _with_cache(cache: Cache | None, function: Callable[..., R], *arguments: Any) -> R:
    with use_cache(cache):
        return function(*arguments)


def start(step: str, function: Callable[..., R], *arguments: Any) -> Callable[[], R]:
    """Starts one call, and returns a function that waits for its result.

    The call runs on this machine, which keeps whole tables off a cluster's network.
    """
    workers = _workers()
    call = functools.partial(_with_cache, current_cache(), function, *arguments)
    get = workers.pool.submit(call).result if workers.pool else call

    def wait() -> R:
        workers.report(step, 0, 1)
        result: R = get()
        workers.report(step, 1, 1)
        return result

    return wait


def run(step: str, function: Callable[..., R], *arguments: Any) -> R:
    return start(step, function, *arguments)()


def _each(
    step: str, function: Callable[..., R], items: Sequence[Any], data: bytes | None
) -> Iterator[R]:
    if not items:
        return
    workers, job = _workers(), functools.partial(_with_cache, current_cache(), function)
    workers.report(step, 0, len(items))
    rest, size = iter(items), 1 + min(len(items) // 64, 15)
    batches = iter(lambda: list(itertools.islice(rest, size)), [])
    results = itertools.chain.from_iterable(workers.spread(job, batches, data))
    for n_done, result in enumerate(results, 1):
        workers.report(step, n_done, len(items))
        yield result


def each(step: str, function: Callable[[T], R], items: Sequence[T]) -> Iterator[R]:
    """For results that are too large to hold all at once."""
    return _each(step, function, items, None)


def each_with_file(
    step: str, function: Callable[[Path, T], R], data: bytes, items: Sequence[T]
) -> Iterator[R]:
    """`function` also gets a file that holds `data`, on whichever machine it runs."""
    return _each(step, function, items, data)


def map(step: str, function: Callable[[T], R], items: Sequence[T]) -> list[R]:
    return list(each(step, function, items))


def _open_cluster(scheduler: str) -> contextlib.AbstractContextManager[Spread]:
    try:
        from sayso.builder.workers.cluster import open_cluster
    except ModuleNotFoundError as error:
        raise OptionError(
            "{scheduler} needs Dask. In Sayso's folder, run: pip install '.[dask]'"
        ) from error
    return open_cluster(scheduler)


@contextlib.contextmanager
def use_workers(
    jobs: int | None = None, scheduler: str | None = None, progress: Progress | None = None
) -> Iterator[None]:
    """`jobs` processes here, and the Dask cluster at the address `scheduler` if there is one."""
    with contextlib.ExitStack() as stack:
        cluster = stack.enter_context(_open_cluster(scheduler)) if scheduler else None
        pool = stack.enter_context(open_pool(jobs))
        token = _current.set(_Workers(pool, cluster or pool.spread, progress))
        stack.callback(_current.reset, token)
        yield
