"""Shows a long job's steps on standard error: as a bar on a terminal, and as lines in a log."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

from sayso.builder.workers import Progress
from sayso.tools.messages import tell

_LOG_EVERY_SECONDS = 5.0


class _Step(NamedTuple):
    name: str
    n_done: int
    n_parts: int
    started: float


def _roughly(seconds: float) -> str:
    return f"{max(1, round(seconds))} s" if seconds < 100 else f"{round(seconds / 60)} min"


class ProgressLog:
    """A line as each step starts, and from `tick` another whenever it has been silent a while."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock, self._lock = clock, threading.Lock()
        self._started = self._last_line = clock()
        self._step = _Step("Starting", 0, 1, self._started)

    def _write(self, line: str) -> None:
        self._last_line = self._clock()
        tell(f"[{self._last_line - self._started:4.0f} s] {line}")

    def report(self, step: str, n_done: int, n_parts: int) -> None:
        with self._lock:
            if n_done == 0 and step != self._step.name:
                self._write(step)
            started = self._step.started if n_done else self._clock()
            self._step = _Step(step, n_done, n_parts, started)

    def tick(self) -> None:
        with self._lock:
            name, n_done, n_parts, started = self._step
            if (now := self._clock()) - self._last_line < _LOG_EVERY_SECONDS:
                return
            state = f"{n_done:,} of {n_parts:,}" if n_done < n_parts > 1 else "still working"
            if 0 < n_done < n_parts:
                state += f", about {_roughly((now - started) * (n_parts / n_done - 1))} left"
            self._write(f"{name}: {state}")


@contextlib.contextmanager
def _log() -> Iterator[Progress]:
    log, is_over = ProgressLog(), threading.Event()

    def keep_ticking() -> None:
        with contextlib.suppress(OSError):  # the next step's line meets the same error
            while not is_over.wait(_LOG_EVERY_SECONDS / 10):
                log.tick()

    ticker = threading.Thread(target=keep_ticking, daemon=True)
    ticker.start()
    try:
        yield log.report
    finally:
        is_over.set()
        ticker.join()


@contextlib.contextmanager
def _bar() -> Iterator[Progress]:
    from rich import console, progress

    bar = progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=console.Console(stderr=True),
        transient=True,
    )
    task = bar.add_task("Starting", total=None)

    def report(step: str, n_done: int, n_parts: int) -> None:
        if n_done == 0:
            bar.reset(task, description=step, total=n_parts)
        bar.update(task, completed=n_done)

    with bar:
        yield report


def show_progress() -> contextlib.AbstractContextManager[Progress]:
    return _bar() if sys.stderr.isatty() else _log()
