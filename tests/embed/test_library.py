"""The installed C library, used as the examples use it."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from embed import figures
from speaking import ROOT, need, read_wav, run

import sayso
from sayso.runtime.voice import BUNDLED

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these read ELF files")

TEXT = "The café’s bill was $4.50.\nDr. Lee paid it.\n"
VOICE = sayso.Voice()
STRICT = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pedantic"]


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, as a package would be."""
    need("cmake")
    return shutil.copytree(
        figures.prefix(), tmp_path_factory.mktemp("moved") / "usr", symlinks=True
    )


def pkg_config(prefix, *options: str) -> list[str]:
    need("pkg-config")
    environment = os.environ | {"PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    return run("pkg-config", *options, "sayso", env=environment).decode().split()


def symbols(*arguments) -> set[str]:
    lines = run("nm", "--portability", *arguments).decode().splitlines()
    return {line.split()[0].split("@")[0] for line in lines if line and not line.endswith(":")}


def test_the_shared_library_exports_the_header_and_nothing_else(prefix):
    exported = symbols("-D", "--defined-only", prefix / "lib/libsayso.so")
    assert exported == figures.declared_functions()


def test_every_name_in_the_static_library_has_the_prefix(prefix):
    names = symbols("-g", "--defined-only", prefix / "lib/libsayso.a")
    assert "sayso_pull" in names and [name for name in names if not name.startswith("sayso_")] == []


def test_the_library_has_no_globals_and_never_prints_exits_or_reads_the_locale(prefix):
    imported = symbols("-D", "--undefined-only", prefix / "lib/libsayso.so")
    barred = (
        "print|put|write|exit|abort|assert|locale|ctype|strto|ato|scanf|env|pthread|rand|casecmp"
    )
    assert "mmap" in imported and [name for name in imported if re.search(barred, name)] == []
    sections = run("size", "-A", prefix / "lib/libsayso.a").decode()
    assert set(re.findall(r"^\.(?:t?data|t?bss|data\.rel(?:\.local)?) +(\d+)", sections, re.M)) == {
        "0"
    }


def test_the_library_and_its_memory_are_as_small_as_promised(prefix):
    need("time")
    state = figures.state_bytes()
    assert figures.library_bytes() <= 340_000
    assert state["stack"] > 1000 and sum(state.values()) <= 200_000
    assert figures.example_peak_bytes() < 6_300_000


def test_the_c_example_builds_with_pkg_config_and_speaks_as_python_does(prefix, tmp_path):
    flags = [*pkg_config(prefix, "--cflags", "--libs"), f"-Wl,-rpath,{prefix}/lib"]
    run("cc", *STRICT, ROOT / "examples/c/speak.c", *flags, "-o", tmp_path / "speak")
    [voice] = pkg_config(prefix, "--variable=voice")
    heard = read_wav(run(tmp_path / "speak", voice, "1.5", "0.8", input=TEXT.encode()))
    assert np.array_equal(heard, VOICE.say(TEXT, rate=1.5, pitch=0.8).samples)


def test_the_c_example_writes_the_same_file_as_python(prefix, tmp_path):
    with open(tmp_path / "c.wav", "wb") as output:
        command = [prefix / "bin/sayso-speak", BUNDLED]
        subprocess.run(command, input=TEXT.encode(), stdout=output, check=True)
    VOICE.say(TEXT).save(tmp_path / "python.wav")
    assert (tmp_path / "c.wav").read_bytes() == (tmp_path / "python.wav").read_bytes()


def test_the_c_example_fails_for_a_missing_voice(prefix):
    done = subprocess.run([prefix / "bin/sayso-speak", "gone.voice"], capture_output=True)
    assert done.returncode == 1 and b"gone.voice: No such file" in done.stderr


def test_the_firmware_example_speaks_from_an_array_with_no_heap(prefix, tmp_path):
    heap = ["malloc", "calloc", "realloc"]
    traps = [f"void *__wrap_{name}(void) {{ __builtin_trap(); }}\n" for name in heap]
    (tmp_path / "no_heap.c").write_text("".join(traps))
    sources = ROOT / "examples/c/firmware.c", tmp_path / "no_heap.c", prefix / "lib/libsayso.a"
    flags = f'-DVOICE="{BUNDLED}"', f"-I{prefix}/include", *(f"-Wl,--wrap={name}" for name in heap)
    run("cc", *STRICT[:-1], *flags, *sources, "-lm", "-o", tmp_path / "firmware")
    assert run(tmp_path / "firmware", input=TEXT.encode()) == VOICE.say(TEXT).samples.tobytes()


def test_the_cpp_example_finds_the_cmake_package(prefix, tmp_path):
    need("c++")
    options = f"-DCMAKE_PREFIX_PATH={prefix}", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror -pedantic"
    run("cmake", "-S", ROOT / "examples/cpp", "-B", tmp_path, *options)
    run("cmake", "--build", tmp_path)
    expected = [
        f"{word.start}\t{word.spelling}\t{TEXT[word.text_start : word.text_end]}"
        for word in VOICE.say(TEXT).words
    ]
    assert run(tmp_path / "word_times", TEXT).decode().splitlines() == expected


def test_a_decimal_comma_locale_and_a_non_ascii_path_change_nothing(tmp_path):
    need("localedef")
    if not os.path.exists("/usr/share/i18n/locales/de_DE"):
        pytest.skip("the locale sources are not installed")
    run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    path = shutil.copy(BUNDLED, tmp_path / "Stimme ö 声.voice")
    text = "ÉTÉ: 1,234.5 or 3.14?"
    code = f"""if True:
        import locale, sys, sayso
        locale.setlocale(locale.LC_ALL, "")
        assert locale.localeconv()["decimal_point"] == ","
        sys.stdout.buffer.write(sayso.Voice(sys.argv[1]).say({text!a}).samples.tobytes())"""
    environment = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    assert (
        run(sys.executable, "-c", code, path, env=environment) == VOICE.say(text).samples.tobytes()
    )
