"""Reads text with a "lang.numbers" section alone, as the front end would."""

import functools
import unicodedata
from pathlib import Path

from sayso.builder.language.cldr.numbers import assemble
from sayso.formats import number_words
from sayso.runtime._native import ffi, lib

_LINES = (Path(__file__).parent / "builder/language/numbers.tsv").read_text("utf-8").splitlines()
CASES = [line.split("\t") for line in _LINES if not line.startswith("#")]


@functools.cache
def section(tag, listed=None):
    words = number_words.parse(listed, "numbers.txt") if listed else number_words.NumberWords()
    made = assemble(tag, words)
    return made.pack() if made else b""


def read(numbers, text, reading="AUTO"):
    """What is said, with whatever is no number copied, and how many characters were skipped."""
    data = unicodedata.normalize("NFD", text).encode()
    out, n_skipped = ffi.new("char[]", 1 << 16), ffi.new("uint32_t *")
    size = lib.sayso_numbers_read(
        numbers, len(numbers), data, len(data), getattr(lib, f"SAYSO_READ_{reading}"),
        out, len(out), n_skipped,
    )  # fmt: skip
    said = unicodedata.normalize("NFC", ffi.buffer(out, size)[:].decode())
    return " ".join(said.split()), n_skipped[0]
