"""Shows a long job's stages on standard error: as a bar on a terminal, and a line each in a log."""

import contextlib
import sys
import time
from collections.abc import Iterator

from rich import console, progress

from sayso.builder.workers import Progress
from sayso.tools.messages import tell


@contextlib.contextmanager
def show_progress() -> Iterator[Progress]:
    bar = progress.Progress(
        progress.SpinnerColumn(),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(stderr=True),
        transient=True,
        disable=not sys.stderr.isatty(),
    )
    task = bar.add_task("Starting", total=None)
    started = time.monotonic()

    def report(stage: str, n_done: int, n_steps: int) -> None:
        if n_done == 0:
            bar.reset(task, description=stage, total=n_steps)
            if bar.disable:
                tell(f"[{time.monotonic() - started:4.0f} s] {stage}")
        bar.update(task, completed=n_done)

    with contextlib.nullcontext() if bar.disable else bar:
        yield report
