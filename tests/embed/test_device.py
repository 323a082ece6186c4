"""The firmware example on an emulated Cortex-M4F, with a 1 MB voice in flash."""

import subprocess

import pytest
from embed import choosing, device, figures
from speaking import ROOT, make, need, run

import sayso

RAM_BYTES = 96_000
INSTRUCTIONS_PER_SECOND = 20_000_000  # of speech


@pytest.fixture(scope="module")
def voice():
    need("arm-none-eabi-gcc", "qemu-system-arm")
    path = make("build/embed/1MB.voice")
    assert path.stat().st_size <= 1_000_000
    return path


@pytest.fixture(scope="module")
def image(voice):
    return device.firmware(voice)


def test_it_chooses_the_same_units(voice, image):
    done = device.emulate(image, choosing.TEXT.encode())
    choosing.assert_speaks_as_native(choosing.Outcome("", done.choices, done.samples), voice)


def test_a_second_of_speech_keeps_to_its_count_of_instructions(voice, image):
    done = device.emulate(image, device.plain_text())
    n_per_second = done.n_instructions / len(done.samples) * sayso.Voice(voice).sample_rate
    assert INSTRUCTIONS_PER_SECOND / 10 < n_per_second <= INSTRUCTIONS_PER_SECOND


def test_it_keeps_to_its_ram_on_every_kind_of_text(image):
    done = device.emulate(image, b"\n".join(figures.varied_text().splitlines()[::12]))
    assert done.stack_bytes > 1000 and done.static_bytes + done.stack_bytes < RAM_BYTES


def test_it_has_no_heap(image):
    names = set(run("arm-none-eabi-nm", "--just-symbols", image).split())
    assert b"sayso_pull" in names and not names & {b"malloc", b"_malloc_r", b"_sbrk"}


def test_a_file_that_is_no_voice_ends_it_with_that_status(voice, tmp_path):
    image = make("build/embed/cortex-m/firmware.elf", f"DEVICE_VOICE={ROOT / 'LICENSE'}")
    command = [*device.EMULATOR, "-kernel", image]
    done = subprocess.run(command, cwd=tmp_path, stdin=subprocess.DEVNULL, timeout=60)
    assert done.returncode == 2  # SAYSO_ERR_NOT_VOICE
