"""A wheel made from the source distribution, installed and used away from the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import zipfile
from pathlib import Path

import numpy as np
import pytest
from speaking import ROOT, need, read_wav, run

import sayso

TEXT = "Hello from a wheel.\n"


@pytest.fixture(scope="module")
def wheel(tmp_path_factory) -> Path:
    folder = tmp_path_factory.mktemp("package")
    # A copy, since setuptools would also pack whatever an old egg-info lists.
    leftovers = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "*.so", "__pycache__")
    shutil.copytree(ROOT, folder / "source", symlinks=True, ignore=leftovers)
    # With no option to say otherwise, `build` makes the wheel from the sdist.
    run(sys.executable, "-m", "build", "--no-isolation", "-o", folder, folder / "source")
    shutil.rmtree(folder / "source")
    [path] = folder.glob("*.whl")
    return path


@pytest.fixture(scope="module")
def installed(wheel) -> Path:
    """The scripts of a new environment. It borrows our libraries, but not our editable Sayso."""
    home = wheel.parent / "environment"
    run(sys.executable, "-m", "venv", "--without-pip", home)
    python = home / "bin/python"
    run(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel
    )
    [packages] = home.glob("lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    origin = run(python, "-c", "import sayso; print(sayso.__file__)", cwd=home).decode()
    assert origin.startswith(str(packages))
    return python.parent


def test_the_wheel_is_abi3_and_holds_every_module_under_one_name(wheel):
    assert "-cp311-abi3-" in wheel.name
    names = {name for name in zipfile.ZipFile(wheel).namelist() if ".dist-info/" not in name}
    assert {"sayso/runtime/_native.abi3.so", "sayso/builder/_native.abi3.so"} <= names
    assert {name.split("/")[0] for name in names} == {"sayso"}
    modules = {"sayso/__init__.py"} | {
        f"sayso/{path.relative_to(ROOT)}"
        for folder in ("runtime", "formats", "builder", "tools")
        for path in (ROOT / folder).rglob("*.py")
    }
    assert {name for name in names if name.endswith(".py")} == modules


def test_the_sdist_holds_the_speech_dispatcher_files(wheel):
    [sdist] = wheel.parent.glob("*.tar.gz")
    with tarfile.open(sdist) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    folders = "runtime/speechd", "examples/speech-dispatcher"
    assert {f"{f}/{path.name}" for f in folders for path in (ROOT / f).iterdir()} <= names


def test_a_c_program_compiles_from_the_installed_sources(installed, tmp_path):
    need("cc")
    code = "import sayso; print(sayso.c_sources(), end='')"
    folder = Path(run(installed / "python", "-c", code, cwd=tmp_path).decode())
    assert folder.is_relative_to(installed.parent)
    flags = "-std=c11", "-ffp-contract=off", f"-I{folder}/include", f"-I{folder}/src"
    sources = ROOT / "examples/c/speak.c", *folder.glob("src/*/*.c")
    run("cc", *flags, *sources, "-lm", "-o", tmp_path / "speak")
    heard = read_wav(run(tmp_path / "speak", folder / "data/default.voice", input=TEXT.encode()))
    assert np.array_equal(heard, sayso.Voice().say(TEXT).samples)


def test_the_installed_command_speaks(installed, tmp_path):
    heard = read_wav(run(installed / "sayso", "say", TEXT, "-o", "-", cwd=tmp_path))
    assert np.array_equal(heard, sayso.Voice().say(TEXT).samples)


def test_the_installed_command_builds_a_voice(installed, corpus, work, tmp_path):
    options = ["--size", "1MB", "--work", work]
    run(installed / "sayso", "build", corpus, *options, "-o", "mine.voice", cwd=tmp_path)
    assert 970_000 <= (tmp_path / "mine.voice").stat().st_size <= 1_000_000
    assert len(sayso.Voice(tmp_path / "mine.voice").say(TEXT).words) == 4


def test_the_python_example_runs(installed, tmp_path):
    example = ROOT / "examples/python/read_along.py"
    printed = run(installed / "python", example, "out.wav", input=TEXT.encode(), cwd=tmp_path)
    assert printed.split()[1::2] == [b"hello", b"from", b"a", b"wheel"]
    heard = read_wav((tmp_path / "out.wav").read_bytes())
    assert np.array_equal(heard, sayso.Voice().say(TEXT).samples)


def test_a_users_type_checker_sees_the_types(installed, tmp_path):
    code = "import sayso; sayso.Voice().say('Hi').words[0].start.upper()"
    options = ["--python-executable", installed / "python", "--cache-dir", os.devnull]
    command = [sys.executable, "-m", "mypy", *options, "-c", code]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert '"int" has no attribute "upper"' in done.stdout and "Found 1 error" in done.stdout
