"""Compares what builds of the engine choose and say, by c/choices.c."""

import functools
import subprocess
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest
from embed import figures
from speaking import likeness, make, need

from sayso.runtime.voice import BUNDLED

TEXT = figures.varied_text()[:700].decode(errors="ignore") + " Zyxomma quaffed the jejune broth?"


class Outcome(NamedTuple):
    kernels: str
    choices: list[bytes]
    samples: np.ndarray


def outcome(
    *command: str | Path, kernels: str = "best", voice: Path = BUNDLED, **options: Any
) -> Outcome:
    # Files, because Node's pipes do not block.
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as printed:
        given.write(voice.read_bytes() + TEXT.encode())
        given.seek(0)
        arguments = [*command, kernels, str(voice.stat().st_size)]
        subprocess.run(arguments, stdin=given, stdout=printed, timeout=600, check=True, **options)
        printed.seek(0)
        listing, _, samples = printed.read().partition(b"\n\n")
    name, *choices = listing.splitlines()
    return Outcome(name.decode(), choices, np.frombuffer(samples, "<i2"))


@functools.cache
def _native(voice: Path) -> Outcome:
    need("cmake")
    return outcome(make("build/embed/native/choices"), voice=voice)


def assert_speaks_as_native(other: Outcome, voice: Path = BUNDLED) -> None:
    """The choices are integer arithmetic. The samples also depend on how each processor rounds."""
    native = _native(voice)
    assert len(native.choices) > 500 and other.choices == native.choices
    assert len(other.samples) == pytest.approx(len(native.samples), rel=0.002)
    opening = slice(8000)
    assert likeness(other.samples[opening], native.samples[opening]) > 0.99
