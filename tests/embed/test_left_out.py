"""A library that CMake built without the parts that a device can spare."""

from pathlib import Path

import numpy as np
import pytest
from speaking import ROOT, likeness, need, run

import sayso
from sayso.formats import container

VOICE = ROOT / "tests/fixtures/voice-1/tiny.voice"
TEXT = "The 2 cats sat."
REFUSAL = b"-11 this needs a part of Sayso that the library was built without\n"


@pytest.fixture(scope="module")
def library(tmp_path_factory) -> Path:
    need("cmake")
    folder = tmp_path_factory.mktemp("small")
    parts = "OTHER_LANGUAGES", "SSML", "LEXICONS", "RESAMPLER", "SHARED", "SPEAK"
    options = "-DCMAKE_BUILD_TYPE=None", "-DSAYSO_LOW_MEMORY=ON"  # unoptimised, which is quick
    run("cmake", "-S", ROOT, "-B", folder, *options, *(f"-DSAYSO_{part}=OFF" for part in parts))
    run("cmake", "--build", folder)
    return folder / "libsayso.a"


def link(program: Path, *inputs: str | Path) -> Path:
    flags = f"-I{ROOT}/runtime/include", f"-I{ROOT}/runtime/src", "-Wl,--gc-sections"
    run("cc", *flags, ROOT / "tests/embed/c/left_out.c", *inputs, "-lm", "-o", program)
    return program


@pytest.fixture(scope="module")
def program(library) -> Path:
    return link(library.with_name("program"), library)


def test_calls_that_need_a_missing_part_fail_and_speech_goes_on(program):
    statuses, _, samples = run(program, VOICE, TEXT).partition(b"\n")
    assert statuses == b"lexicon -11, other rate -11, own rate 0, SSML -11, SSML bytes 0"
    expected = sayso.Voice(VOICE).say(TEXT).samples
    assert likeness(np.frombuffer(samples, "<i2")[:8000], expected[:8000]) > 0.99


def test_the_missing_parts_are_not_in_the_program(program):
    names = set(run("nm", "--just-symbols", program).decode().split())
    gone = {"sayso_general_load", "sayso_number_read", "sayso_ssml_next", "sayso_resampler_take"}
    assert "sayso_english_load" in names and not names & gone


def test_a_voice_in_another_language_is_refused(program, tmp_path):
    sections = {**container.read(VOICE), "lang.info": b"tag de\nmodule general\n"}
    (tmp_path / "de.voice").write_bytes(container.pack(sections))
    assert run(program, tmp_path / "de.voice", TEXT) == REFUSAL


def test_an_english_voice_is_refused_without_english(library, tmp_path):
    loader = "-DSAYSO_NO_ENGLISH", ROOT / "runtime/src/lang/load.c"  # which alone asks
    program = link(tmp_path / "program", *loader, library)
    assert run(program, VOICE, TEXT) == REFUSAL
    assert b"sayso_english_load" not in run("nm", program)
