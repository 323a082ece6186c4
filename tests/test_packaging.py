"""What pyproject.toml promises to those who install or redistribute Sayso."""

import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
# Words by which NOTICE shows each licence.
LICENCES = {
    "MIT": "MIT licence",
    "BSD-2-Clause": "Redistributions in binary form must reproduce",
    "Apache-2.0": "Apache License",
    "CC0-1.0": "CC0",
    "CC-BY-4.0": "CC BY 4.0",
    "CC-BY-SA-4.0": "CC BY-SA 4.0",
    "Unicode-DFS-2016": "a copy of the Unicode data files",
    "Unicode-3.0": "UNICODE LICENSE V3",
}


def test_the_licence_expression_has_each_licence_in_the_notice():
    notice = " ".join((ROOT / "NOTICE").read_text("utf-8").split())
    listed = {name for name, words in LICENCES.items() if words in notice}
    assert set(PROJECT["license"].split(" AND ")) == listed


@pytest.mark.parametrize(
    ("python", "system", "machine", "has_wheel"),
    [
        ("3.11", "linux", "x86_64", True),
        ("3.12", "darwin", "arm64", True),
        ("3.13", "win32", "AMD64", True),
        ("3.13", "linux", "aarch64", True),
        ("3.12", "linux", "aarch64", False),
        ("3.11", "linux", "armv7l", False),
        ("3.13", "win32", "ARM64", False),
        ("3.13", "freebsd14", "amd64", False),
        ("3.14", "linux", "x86_64", False),
    ],
)
def test_pocketsphinx_is_required_only_where_it_has_a_wheel(python, system, machine, has_wheel):
    (sphinx,) = (r for r in map(Requirement, PROJECT["dependencies"]) if r.name == "pocketsphinx")
    place = {"python_version": python, "sys_platform": system, "platform_machine": machine}
    assert sphinx.marker.evaluate(place) == has_wheel
