"""Counts a voice's instructions on an emulated Cortex-M4F, with the harness of the tests."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from sayso import SaysoError, Voice, c_sources
from sayso.formats.language_info import primary
from sayso.tools.messages import warn

_HARNESS = c_sources().parent / "tests/embed/device.py"
_PROGRAMS = "make", "arm-none-eabi-gcc", "qemu-system-arm"
_SENTENCES = 10


def check_installed() -> None:
    if not _HARNESS.exists():
        raise SaysoError(
            "--device needs Sayso's source folder: run `make dev` and its sayso there."
        )
    if missing := [program for program in _PROGRAMS if not shutil.which(program)]:
        raise SaysoError(f"--device needs {' and '.join(missing)}; see docs/embedding.md.")


def _build_options(voice: Path) -> dict[str, str]:
    """The example's own build has room only for English, at up to 16 kHz."""
    with Voice(voice) as opened:
        is_narrow, is_english = opened.sample_rate <= 16000, primary(opened.language) == "en"
    if is_narrow and is_english:
        return {}
    return {
        "DEVICE_OPTIONS": "-DSAYSO_NO_RESAMPLER -DSAYSO_NO_SSML" + is_narrow * " -DSAYSO_LOW_MEMORY"
    }


def count_instructions(voice: Path, sentences: Sequence[str]) -> float | None:
    """For a second of speech. None, with a warning, for a voice that the firmware cannot hold."""
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "text.txt")
        text.write_text("".join(f"{line}\n" for line in sentences[:_SENTENCES]), "utf-8", "replace")
        plain_name = shutil.copyfile(voice, Path(folder, "a.voice"))  # make cannot take any name
        done = subprocess.run(
            [sys.executable, _HARNESS, plain_name, "--text", text],
            env=os.environ | _build_options(voice) | {"PYTHONPATH": str(_HARNESS.parents[1])},
            capture_output=True,
            text=True,
            check=False,
        )
    if found := re.search(r"([\d.]+) million instructions", done.stdout):
        return 1e6 * float(found[1])
    cause = done.stderr.strip().rpartition("\n")[2]
    warn(f"{voice}: does not run on the emulated device, so it has no count. {cause}")
    return None
