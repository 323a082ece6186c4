"""`sayso say` as a process: how soon a new one speaks, and what a book costs it."""

import math
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sayso import SaysoError

_BOOK_SECONDS = 1200  # so long that the start-up, which is subtracted, adds little noise
_STARTS = 7
_FIRST_SAMPLE_BYTES = 46  # with the header of a WAV file


@dataclass(frozen=True)
class CommandSpeed:
    rtf: float  # to a WAV file, less start-up
    first_audio_ms: float  # from starting the process
    python_ms: float  # all of `python -c pass`


def _children_cpu_seconds() -> float:
    if sys.platform == "win32":
        raise SaysoError("Windows does not tell the CPU time of a command, so it cannot be timed.")
    import resource

    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _milliseconds_to_output(command: Sequence[str]) -> float:
    """Until the first sample, or the end of a command that writes nothing."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        process.stdout.read(_FIRST_SAMPLE_BYTES)
        waited = time.perf_counter() - started
        process.stdout.read()
    if process.returncode:
        raise SaysoError(f"{command[0]} ended with status {process.returncode}.")
    return 1000 * waited


class SayCommand:
    """`speech_seconds` is how long `sentences` last when they are spoken one at a time.

    A book has longer pauses between them. Those are written but not counted, so that the real-time
    factor compares with the other engines'.
    """

    def __init__(
        self,
        path: str,
        tuning: Mapping[str, float],
        sentences: Sequence[str],
        speech_seconds: float,
    ) -> None:
        script = shutil.which("sayso", path=sysconfig.get_path("scripts"))
        program = [script] if script else [sys.executable, "-m", "sayso.tools"]
        settings = (f"--tune={name}={value}" for name, value in tuning.items())
        self._say = [*program, "say", f"--voice={path}", *settings]
        self._sentences, self._n_copies = sentences, math.ceil(_BOOK_SECONDS / speech_seconds)
        self._book_seconds = self._n_copies * speech_seconds
        self._book_cpu = self._start_cpu = self._first_audio_ms = self._python_ms = math.inf

    def _cpu_seconds(self, text: str) -> float:
        with tempfile.TemporaryDirectory() as folder:
            book = Path(folder, "book.txt")
            book.write_text(text, "utf-8", "replace")
            command = [*self._say, "-f", str(book), "-o", str(Path(folder, "book.wav"))]
            before = _children_cpu_seconds()
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode:
                raise SaysoError(done.stderr.removeprefix("sayso: ").strip())
            return _children_cpu_seconds() - before

    def run_pass(self) -> None:
        book = "".join(f"{sentence}\n" for sentence in self._sentences) * self._n_copies
        self._start_cpu = min(self._start_cpu, self._cpu_seconds(""))
        self._book_cpu = min(self._book_cpu, self._cpu_seconds(book))
        say, python = [*self._say, "-o", "-", "--", self._sentences[0]], [sys.executable, "-cpass"]
        for _ in range(_STARTS):
            self._first_audio_ms = min(self._first_audio_ms, _milliseconds_to_output(say))
            self._python_ms = min(self._python_ms, _milliseconds_to_output(python))

    @property
    def best(self) -> CommandSpeed:
        rtf = (self._book_cpu - self._start_cpu) / self._book_seconds
        return CommandSpeed(rtf, self._first_audio_ms, self._python_ms)
