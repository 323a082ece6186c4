"""The front end's C files call each other in one direction."""

import graphlib
import re
from pathlib import Path

import pytest

SOURCES = Path(__file__).parents[3] / "runtime" / "src"
FILES = [*SOURCES.glob("frontend/*.c"), *SOURCES.glob("lang/**/*.c")]


def callees() -> dict[Path, set[Path]]:
    code = {path: re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL) for path in FILES}
    home = {
        name: path
        for path in FILES
        for name in re.findall(r"^(?!static)\w[\w *]*?\b(sayso_\w+)\(", code[path], re.MULTILINE)
    }
    return {
        path: {home[name] for name in re.findall(r"sayso_\w+", code[path]) if name in home} - {path}
        for path in FILES
    }


def test_no_files_call_each_other_in_a_circle() -> None:
    calls = callees()
    assert SOURCES / "frontend/window.c" in calls[SOURCES / "frontend/frontend.c"]
    graphlib.TopologicalSorter(calls).prepare()  # a circle raises an error that names its files


def test_the_front_end_includes_no_language_module() -> None:
    assert not [path for path in SOURCES.glob("frontend/**/*.[ch]") if '"lang/' in path.read_text()]


@pytest.mark.parametrize("folder", [path.name for path in SOURCES.glob("lang/*") if path.is_dir()])
def test_a_module_lists_all_its_files_and_each_calls_only_earlier_ones(folder: str) -> None:
    listed = re.findall(r'#include "(.*\.c)"', (SOURCES / f"lang/{folder}.c").read_text())
    layers, calls = [SOURCES / name for name in listed], callees()
    assert sorted(layers) == sorted(SOURCES.glob(f"lang/{folder}/*.c"))
    for index, path in enumerate(layers):
        assert not calls[path] & set(layers[index:]), path
