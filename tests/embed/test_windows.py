"""The Windows build, made by mingw-w64 and run under Wine."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from embed import choosing, figures
from speaking import likeness, make, need, read_wav, run

import sayso
from sayso.runtime.voice import BUNDLED


def _make_bare_prefix(folder: Path, libraries: Path) -> None:
    """All that a console program needs. Wine would spend a gigabyte on a whole installation."""
    (system := folder / "drive_c/windows/system32").mkdir(parents=True)
    for library in libraries.iterdir():
        (system / library.name).symlink_to(library)
    (folder / "dosdevices").mkdir()
    (folder / "dosdevices/c:").symlink_to("../drive_c")
    (folder / "dosdevices/z:").symlink_to("/")
    (folder / ".update-timestamp").write_text("disable\n")


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    """The environment to run it in."""
    need("x86_64-w64-mingw32-gcc", "wine", "wineserver")
    prefix = tmp_path_factory.mktemp("wine")
    if libraries := next(Path("/usr/lib").glob("*/wine/x86_64-windows"), None):
        _make_bare_prefix(prefix, libraries)
    environment = os.environ | {"WINEPREFIX": str(prefix), "WINEDEBUG": "-all", "LC_ALL": "C.UTF-8"}
    # One server for all the tests. It would hold a pipe open, and so has none.
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "env": environment}
    subprocess.run(["wineserver", "--persistent=60"], check=True, **quiet)
    subprocess.run(["wine", "cmd", "/c", "exit"], timeout=600, check=True, **quiet)
    yield environment
    subprocess.run(["wineserver", "--kill"], **quiet)


def test_the_dll_exports_the_header():
    need("x86_64-w64-mingw32-gcc")
    dll = make("build/embed/windows/sayso.dll")
    listing = run("x86_64-w64-mingw32-objdump", "-p", dll).decode()
    exports = listing.partition("Name Pointer] Table")[2].partition("\n\n")[0]
    names = {line.split()[-1] for line in exports.strip().splitlines()}
    assert names == figures.declared_functions()
    assert set(re.findall(r"DLL Name: (\S+)", listing)) <= {"KERNEL32.dll", "msvcrt.dll"}


def test_windows_chooses_the_same_units(wine):
    program = make("build/embed/windows/choices.exe")
    choosing.assert_speaks_as_native(choosing.outcome("wine", program, env=wine))


def test_the_example_opens_a_path_that_no_code_page_can_spell(wine, tmp_path):
    (tmp_path / "Голоса").mkdir()
    shutil.copy(BUNDLED, tmp_path / "Голоса/Stimme ö 声 🙂.voice")
    text = "The café is open.\r\nCtrl-Z \x1a ends nothing."
    speak = "wine", make("build/embed/windows/speak.exe"), r"Голоса\Stimme ö 声 🙂.voice"
    heard = read_wav(run(*speak, input=text.encode(), cwd=tmp_path, env=wine))
    expected = sayso.Voice().say(text).samples
    assert len(heard) == pytest.approx(len(expected), rel=0.002)
    assert likeness(heard[:8000], expected[:8000]) > 0.99


def test_the_example_fails_for_a_missing_voice(wine, tmp_path):
    command = ["wine", make("build/embed/windows/speak.exe"), "gone.voice"]
    done = subprocess.run(command, input=b"", capture_output=True, cwd=tmp_path, env=wine)
    assert done.returncode == 1 and b"gone.voice: No such file" in done.stderr
