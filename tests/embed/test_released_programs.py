"""C programs that were built for the first release, run with today's shared library."""

import os
import re
import sys
from pathlib import Path

import pytest
from embed import figures
from speaking import ROOT, need, run

import sayso

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these link ELF files")

RELEASED = ROOT / "tests/fixtures/c-api-1"
VOICE = ROOT / "tests/fixtures/voice-1/tiny.voice"
FUNCTIONS = figures.declared_functions(RELEASED / "sayso.h")


@pytest.fixture(scope="module")
def released_library(tmp_path_factory) -> Path:
    """All that a linker takes from that release's library: its soname and its symbols."""
    need("cmake")
    path = tmp_path_factory.mktemp("released") / "libsayso.so"
    source = "".join(f"void {name}(void) {{ __builtin_trap(); }}\n" for name in FUNCTIONS).encode()
    run("cc", "-shared", "-fPIC", "-Wl,-soname,libsayso.so.0", "-xc", "-", "-o", path, input=source)
    return path


def run_with_todays(program: Path, *arguments: Path) -> bytes:
    environment = os.environ | {"LD_LIBRARY_PATH": str(figures.prefix() / "lib")}
    return run(program, *arguments, env=environment)


def test_a_program_that_calls_every_function_runs(released_library, tmp_path):
    source = ROOT / "tests/embed/c/released_client.c"
    assert set(re.findall(r"(sayso_\w+)\(", source.read_text())) == FUNCTIONS
    run("cc", f"-I{RELEASED}", source, released_library, "-o", tmp_path / "client")
    events = ["sequel 0 3", "mark 1", "cat 5 15", "key 15 18", "second 18 19"]
    assert run_with_todays(tmp_path / "client", VOICE).decode().splitlines() == 2 * events


def test_the_firmware_example_still_fits_its_blocks(released_library, tmp_path):
    flags = f"-I{RELEASED}", f'-DVOICE="{VOICE}"'
    run("cc", *flags, RELEASED / "firmware.c", released_library, "-o", tmp_path / "firmware")
    expected = sayso.Voice(VOICE).say("The door is open.").samples
    assert run_with_todays(tmp_path / "firmware") == expected.tobytes()
