"""For the tests that run Sayso as a program, or outside Python."""

import io
import os
import shutil
import subprocess
import sys
import time
import wave
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pytest

ROOT = Path(__file__).parent.parent
SAYSO = [sys.executable, "-m", "sayso.tools"]
PATIENCE_SECONDS = 120


def _do_without(reason: str) -> None:
    (pytest.fail if os.environ.get("SAYSO_TEST_ALL_TARGETS") else pytest.skip)(reason)


def need(*programs: str) -> None:
    for program in programs:
        if not shutil.which(program):
            _do_without(f"{program} is not installed")


def need_wasm() -> None:
    need("clang")
    command = ["clang", "--target=wasm32-wasi", "-xc", "-", "-o", os.devnull]
    if subprocess.run(command, input=b"int main(void) {}", capture_output=True).returncode:
        _do_without("clang cannot link for wasm32-wasi")


def run(*command: str | Path, **options: Any) -> bytes:
    """The output of a command that must succeed."""
    if "stdin" not in options:
        options.setdefault("input", b"")
    done = subprocess.run(command, capture_output=True, timeout=900, **options)
    assert done.returncode == 0, (done.stdout[-2000:] + done.stderr).decode(errors="replace")
    return done.stdout


def make(target: str, *variables: str) -> Path:
    run("make", "--silent", target, *variables, cwd=ROOT)
    return ROOT / target


def read_wav(data: bytes) -> np.ndarray:
    with wave.open(io.BytesIO(data)) as sound:
        assert (sound.getnchannels(), sound.getsampwidth()) == (1, 2)
        return np.frombuffer(sound.readframes(len(data)), "<i2")


def decode(data: bytes, sample_rate: int) -> np.ndarray:
    """As ffmpeg hears `data` from a pipe."""
    need("ffmpeg")
    pcm = run("ffmpeg", "-i", "-", "-f", "s16le", "-ar", str(sample_rate), "-", input=data)
    return np.frombuffer(pcm, "<i2")


def likeness(heard: np.ndarray, expected: np.ndarray, max_delay: int = 2400) -> float:
    """The correlation of two sounds, at whatever delay a codec has put in."""
    size = 1 << (len(heard) + len(expected)).bit_length()
    spectrum = np.fft.rfft(heard, size) * np.fft.rfft(expected, size).conj()
    peak = np.fft.irfft(spectrum)[:max_delay].max()
    return float(peak / np.linalg.norm(heard) / np.linalg.norm(expected))


def memory_mb(pid: int, field: str) -> float:
    if not os.path.exists(path := f"/proc/{pid}/status"):
        pytest.skip("memory is read from /proc")
    fields = dict(line.split(":", 1) for line in Path(path).read_text().splitlines())
    return int(fields[field].split()[0]) * 1024 / 1e6


def wait_until(condition: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
