"""Measures the C library's size and memory. `make embed-figures` prints them."""

import re
import tempfile
from pathlib import Path

from speaking import ROOT, make, run


def prefix() -> Path:
    """Where the library is installed, stripped."""
    return make("build/embed/prefix/lib/libsayso.a").parents[1]


def declared_functions(header: Path = ROOT / "runtime/include/sayso.h") -> set[str]:
    return set(re.findall(r"^SAYSO_API [^(]*?(\w+)\(", header.read_text(), re.MULTILINE))


def varied_text() -> bytes:
    """The front end's own cases: every kind of text, and so every deep call."""
    rows = (ROOT / "tests/runtime/text/cases.tsv").read_bytes().splitlines()
    return b"\n".join(row.split(b"\t")[1] for row in rows if b"\t" in row)


def library_bytes() -> int:
    return (prefix() / "lib/libsayso.so").stat().st_size


def state_bytes() -> dict[str, int]:
    voice = prefix() / "share/sayso/default.voice"
    sizes = run(make("build/embed/native/footprint"), voice, input=varied_text()).split()
    return dict(zip(["voice", "synthesiser", "stack"], map(int, sizes), strict=True))


def example_peak_bytes() -> int:
    """Resident, with the pages of the voice and of libc that were touched."""
    speak = prefix() / "bin/sayso-speak", prefix() / "share/sayso/default.voice"
    with tempfile.NamedTemporaryFile() as report:
        run("time", "-f", "%M", "-o", report.name, *speak, input=varied_text())
        return int(report.read()) * 1024


if __name__ == "__main__":
    figures = {"library": library_bytes(), **state_bytes(), "example's peak": example_peak_bytes()}
    for name, n_bytes in figures.items():
        print(f"{name:15} {n_bytes:10,} bytes")
