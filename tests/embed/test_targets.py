"""The runtime on other processors and systems, and under ThreadSanitizer."""

import os
import platform
import re
import subprocess
from typing import NamedTuple

import numpy as np
import pytest
from embed import device, figures
from speaking import ROOT, likeness, make, need, need_wasm, run

from sayso.runtime.voice import BUNDLED

TEXT = figures.varied_text()[:700].decode(errors="ignore") + " Zyxomma quaffed the jejune broth?"
IN_NODE = """
const args = process.argv.slice(1), code = require("node:fs").readFileSync(args[0]);
const wasi = new (require("node:wasi").WASI)({ version: "preview1", args, returnOnExit: true });
WebAssembly.instantiate(code, { wasi_snapshot_preview1: wasi.wasiImport })
  .then(({ instance }) => { process.exitCode = wasi.start(instance); });
"""


class Outcome(NamedTuple):
    kernels: str
    choices: list[bytes]
    samples: np.ndarray


@pytest.fixture(scope="module")
def outcome(tmp_path_factory):
    def of(*command, kernels: str = "best") -> Outcome:
        path = tmp_path_factory.mktemp("choices") / "output"  # Node's pipes do not block
        with BUNDLED.open("rb") as voice, path.open("wb") as output:
            subprocess.run([*command, kernels, TEXT], stdin=voice, stdout=output, check=True)
        listing, _, samples = path.read_bytes().partition(b"\n\n")
        name, *choices = listing.splitlines()
        return Outcome(name.decode(), choices, np.frombuffer(samples, "<i2"))

    return of


@pytest.fixture(scope="module")
def native(outcome):
    need("cmake")
    return outcome(make("build/embed/native/choices"))


def assert_same_speech(other: Outcome, native: Outcome) -> None:
    """The choices are integer arithmetic. The samples also depend on how each libm rounds."""
    assert len(native.choices) > 500 and other.choices == native.choices
    assert len(other.samples) == pytest.approx(len(native.samples), rel=0.002)
    opening = slice(8000)
    assert likeness(other.samples[opening], native.samples[opening]) > 0.99


@pytest.mark.parametrize(("asked", "used"), [("best", "neon-dot"), ("portable", "portable")])
def test_aarch64_chooses_the_same_units(native, outcome, asked, used):
    need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    arm = outcome("qemu-aarch64", make("build/embed/aarch64/choices"), kernels=asked)
    assert arm.kernels == used
    assert_same_speech(arm, native)


@pytest.mark.parametrize(
    ("processor", "sets"), [("max", b"neon-dot neon portable"), ("cortex-a53", b"neon portable")]
)
def test_aarch64_has_the_kernels_that_its_processor_runs_and_all_are_exact(processor, sets):
    need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    tested = run("qemu-aarch64", "-cpu", processor, make("build/embed/aarch64/test_kernels"))
    assert tested.split() == sets.split()


def test_webassemblys_kernels_are_exact():
    need_wasm()
    need("node")
    node = "node", "--no-warnings", "--experimental-wasi-unstable-preview1", "-e", IN_NODE
    assert run(*node, make("build/embed/wasm/test_kernels")).split() == [b"wasm-simd", b"portable"]


def test_webassembly_chooses_the_same_units(native, outcome):
    need_wasm()
    need("node")
    node = "node", "--no-warnings", "--experimental-wasi-unstable-preview1", "-e", IN_NODE
    assert_same_speech(outcome(*node, make("build/embed/wasm/choices")), native)


def test_windows_gets_a_dll_that_exports_the_header():
    need("x86_64-w64-mingw32-gcc")
    dll = make("build/embed/windows/speak.exe").with_name("sayso.dll")
    listing = run("x86_64-w64-mingw32-objdump", "-p", dll).decode()
    exports = listing.partition("Name Pointer] Table")[2].partition("\n\n")[0]
    assert {
        line.split()[-1] for line in exports.strip().splitlines()
    } == figures.declared_functions()
    assert set(re.findall(r"DLL Name: (\S+)", listing)) <= {"KERNEL32.dll", "msvcrt.dll"}


def test_a_cortex_m4_chooses_the_same_units(native):
    need("arm-none-eabi-gcc", "qemu-system-arm")
    done = device.emulate(device.firmware(BUNDLED), TEXT.encode())
    assert_same_speech(Outcome("", done.choices, done.samples), native)


@pytest.mark.skipif(not os.path.exists("/proc"), reason="uses Linux's setarch")
def test_threads_are_clean_under_thread_sanitizer():
    # Older ThreadSanitizers cannot start under the wider address randomisation of new kernels.
    fixed = ["setarch", platform.machine(), "--addr-no-randomize"]
    can_fix = subprocess.run([*fixed, "true"], capture_output=True).returncode == 0
    command = [*(fixed if can_fix else []), make("build/embed/tsan/test_threads")]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert (done.stderr, done.returncode) == ("", 0)
