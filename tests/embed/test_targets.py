"""The runtime on other processors, and under ThreadSanitizer."""

import os
import platform
import subprocess

import pytest
from embed.choosing import assert_speaks_as_native, outcome
from speaking import ROOT, make, need, need_wasm, run

IN_NODE = """
const args = process.argv.slice(1), code = require("node:fs").readFileSync(args[0]);
const wasi = new (require("node:wasi").WASI)({ version: "preview1", args, returnOnExit: true });
WebAssembly.instantiate(code, { wasi_snapshot_preview1: wasi.wasiImport })
  .then(({ instance }) => { process.exitCode = wasi.start(instance); });
"""


@pytest.mark.parametrize(("asked", "used"), [("best", "neon-dot"), ("portable", "portable")])
def test_aarch64_chooses_the_same_units(asked, used):
    need("aarch64-linux-gnu-gcc", "qemu-aarch64")
    arm = outcome("qemu-aarch64", make("build/embed/aarch64/choices"), kernels=asked)
    assert arm.kernels == used
    assert_speaks_as_native(arm)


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


def test_webassembly_chooses_the_same_units():
    need_wasm()
    need("node")
    node = "node", "--no-warnings", "--experimental-wasi-unstable-preview1", "-e", IN_NODE
    assert_speaks_as_native(outcome(*node, make("build/embed/wasm/choices")))


@pytest.mark.skipif(not os.path.exists("/proc"), reason="uses Linux's setarch")
def test_threads_are_clean_under_thread_sanitizer():
    # Older ThreadSanitizers cannot start under the wider address randomisation of new kernels.
    fixed = ["setarch", platform.machine(), "--addr-no-randomize"]
    can_fix = subprocess.run([*fixed, "true"], capture_output=True).returncode == 0
    command = [*(fixed if can_fix else []), make("build/embed/tsan/test_threads")]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=600)
    assert (done.stderr, done.returncode) == ("", 0)
