"""Start-up time and peak memory, from each engine's own program in a process of its own."""

import os
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

TEXT, SOUND = "text.txt", "speech.wav"  # standard input and output; a command may also name them
_GREETING = "Hello there.\n"
_STARTS = 5


class Footprint(NamedTuple):
    start_ms: float  # from nothing to a greeting on disk, at best
    peak_bytes: int  # resident, while speaking the whole text


def _run(command: Sequence[str], text: str, folder: Path) -> float:
    """The seconds that `command` takes to speak `text`."""
    # Python keeps its bytecode, as it does once installed, whatever the caller's settings.
    cache = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": str(folder / "bytecode")}
    (folder / TEXT).write_text(text, "utf-8")
    with open(folder / TEXT, "rb") as source, open(folder / SOUND, "wb") as sound:
        started = time.perf_counter()
        subprocess.run(
            command, stdin=source, stdout=sound, cwd=folder, env=os.environ | cache, check=True
        )
        seconds = time.perf_counter() - started
    if (folder / SOUND).stat().st_size < 1000:
        raise RuntimeError(f"{command[0]} made no sound")
    return seconds


def measure_programs(
    commands: Mapping[str, Sequence[str]], sentences: Sequence[str]
) -> dict[str, Footprint]:
    """The programs take turns, so that a busy machine slows all alike."""
    with tempfile.TemporaryDirectory() as name:
        folder, footprints = Path(name), {}
        starts = [
            {engine: _run(command, _GREETING, folder) for engine, command in commands.items()}
            for _ in range(_STARTS)
        ]
        for engine, command in commands.items():
            # A child of this process would inherit its peak, so GNU time goes between.
            _run(["time", "-f", "%M", "-o", "peak", *command], "\n".join([*sentences, ""]), folder)
            peak_bytes = 1024 * int((folder / "peak").read_text())
            footprints[engine] = Footprint(1000 * min(s[engine] for s in starts), peak_bytes)
    return footprints
