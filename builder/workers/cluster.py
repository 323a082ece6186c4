"""Spreads work over a Dask cluster, which needs the `dask` extra. See docs/building.md."""

import contextlib
import io
import logging
import os
import pickle
import secrets
import time
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from pathlib import Path
from typing import Any

import distributed

from sayso.builder.cache import Cache
from sayso.builder.workers import cluster_worker
from sayso.builder.workers.pool import BATCHES_AHEAD, Spread, started_ahead
from sayso.formats.errors import SaysoError

_CONNECT_SECONDS = 5
_FIRST_WORKER_SECONDS = 10  # enough for workers that were started along with the build
_NO_WORKER_SECONDS = 60  # later on, when Dask may be restarting them
_POLL_SECONDS = 2


class _Packer(pickle.Pickler):
    """Notes the files and the caches that a job names, since its worker must share them."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.paths: dict[Path, None] = {}
        self.caches: set[Cache] = set()

    def reducer_override(self, value: object) -> Any:
        if isinstance(value, Path):
            self.paths[value] = None
        elif isinstance(value, Cache):
            self.caches.add(value)
        return NotImplemented


class _Cluster:
    def __init__(self, address: str, client: Any, cleanup: contextlib.ExitStack) -> None:
        self._address, self._client, self._cleanup = address, client, cleanup
        self._build = secrets.token_hex(8)
        self._installation = cluster_worker.installation()
        self._markers: dict[Cache, Path] = {}

    def check(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise self._no_workers() from None
        found = self._client.run(cluster_worker.installation, on_error="return")
        try:
            self._client.run_on_scheduler(cluster_worker.installation)
        except (ImportError, AttributeError) as error:
            found[self._address] = error
        for machine, theirs in found.items():
            if isinstance(theirs, Exception):
                raise SaysoError(
                    f"{machine}: cannot load this version of Sayso ({theirs}). Install it where "
                    "the scheduler and the workers run, and restart them."
                )
            cluster_worker.check_installation(f"at {machine}", theirs, self._installation)

    def dismiss(self) -> None:
        with contextlib.suppress(OSError, RuntimeError):
            if self._client.status == "running":
                self._client.run(cluster_worker.dismiss, self._build, on_error="ignore")

    def spread(
        self, function: Callable[..., Any], batches: Iterable[list[Any]], data: bytes | None
    ) -> Iterator[list[Any]]:
        try:
            # As a task and not scattered, so that the data outlives the worker that first had it.
            shared = None if data is None else self._submit(bytes, data)
            futures = (
                self._submit(cluster_worker.run_task, self._build, self._pack(function, b), shared)
                for b in batches
            )
            n_ahead = BATCHES_AHEAD * max(self._count_threads(), 1)
            for future in started_ahead(futures, n_ahead):
                reply = pickle.loads(self._result(future))
                if isinstance(reply, Exception):
                    raise reply
                yield reply
        except (CancelledError, distributed.KilledWorker) as error:
            raise self._lost() from error

    def _count_threads(self) -> int:
        try:
            return int(sum(self._client.nthreads().values()))
        except (OSError, RuntimeError, AttributeError) as error:  # a closed client has no scheduler
            raise self._lost() from error

    def _submit(self, function: Callable[..., bytes], *arguments: Any) -> Any:
        if self._client.status != "running":
            raise self._lost()
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._client.submit(function, *arguments, pure=False)

    def _result(self, future: Any) -> bytes:
        last_seen = time.monotonic()
        while not future.done():
            with contextlib.suppress(TimeoutError):
                return bytes(future.result(timeout=_POLL_SECONDS))
            if self._count_threads():
                last_seen = time.monotonic()
            elif time.monotonic() - last_seen > _NO_WORKER_SECONDS:
                raise self._no_workers()
        return bytes(future.result())

    def _pack(self, function: Callable[..., Any], items: list[Any]) -> bytes:
        packer = _Packer(job := io.BytesIO())
        packer.dump((function, items))
        # Each machine may have a cache at the same path, so workers look for a file put there now.
        needs: list[tuple[str, str, int | None]] = []
        for cache in packer.caches:
            if cache not in self._markers:
                self._markers[cache] = self._cleanup.enter_context(cache.marker())
            needs.append((str(cache.folder), str(self._markers[cache]), None))
        needs += [
            (str(path), str(path), os.path.getsize(path) if os.path.isfile(path) else None)
            for path in packer.paths
            if os.path.exists(path)
        ]
        request = cluster_worker.Request(self._installation, os.getcwd(), needs, job.getvalue())
        return pickle.dumps(request)

    def _no_workers(self) -> SaysoError:
        return SaysoError(
            f"{self._address}: the cluster has no workers. "
            f"Start some with: dask worker {self._address}"
        )

    def _lost(self) -> SaysoError:
        return SaysoError(
            f"{self._address}: lost the scheduler, or its workers keep dying. "
            "Run again; the work done so far is kept."
        )


def _close(client: Any) -> None:
    """A client that has lost its scheduler would log a traceback, on top of our own message."""
    log = logging.getLogger("distributed.client")
    level = log.level
    log.setLevel(logging.CRITICAL)
    try:
        client.close()
    finally:
        log.setLevel(level)


@contextlib.contextmanager
def open_cluster(address: str) -> Iterator[Spread]:
    connect: Any = distributed.Client
    try:
        client = connect(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError as error:
        raise SaysoError(
            f"{address}: no Dask scheduler answers there. Start one with: dask scheduler"
        ) from error
    except (ValueError, TypeError, RuntimeError, OverflowError) as error:
        raise SaysoError(
            f"{address}: cannot be used as a scheduler's address, such as tcp://127.0.0.1:8786 "
            f"({error})."
        ) from error
    with contextlib.ExitStack() as cleanup:
        cleanup.callback(_close, client)
        cluster = _Cluster(address, client, cleanup)
        cluster.check()
        cleanup.callback(cluster.dismiss)
        yield cluster.spread
