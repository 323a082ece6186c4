"""What an adapter is given: a listing's text, and the recordings that it may name."""

import gzip
import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path

from sayso.formats.corpus import cells
from sayso.formats.corpus.audio import AudioIndex
from sayso.formats.dropped import FileError
from sayso.formats.textfile import decode, read_text

MAX_BYTES = 64_000_000  # LJ Speech's 24 hours take 3 MB
SAMPLE_LINES = 200  # enough to tell a listing's layout


@dataclass(frozen=True)
class Choices:
    """What the user said of the corpus. None is left to be found."""

    layout: str | None = None
    text_column: str | None = None
    encoding: str | None = None


def _unpacked(path: Path, max_bytes: int) -> bytes:
    try:
        with gzip.open(path) as file:
            data = file.read(max_bytes + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise FileError(path, f"cannot unpack: {error}.") from error
    if len(data) > max_bytes:
        raise FileError(path, f"unpacks to over the limit of {max_bytes:,} bytes; split it.")
    return data


def plain_text(path: Path, encoding: str | None, max_bytes: int | None = None) -> str:
    """The text of a file, gzipped or not, without what exports leave behind."""
    max_bytes = max_bytes or MAX_BYTES
    if path.suffix.lower() == ".gz":
        text = decode(_unpacked(path, max_bytes), str(path), encoding)
    else:
        text = read_text(path, max_bytes=max_bytes, encoding=encoding)
    text = text.rstrip("\0\x1a\n")  # DOS ends a file with Ctrl-Z
    if "\0" in text[:16]:
        raise FileError(path, "is not plain text; save it as that.")
    # Files that were joined end to end keep their byte order marks.
    return text.replace("\0", "").replace("\ufeff", "")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The number and the text of each line that is neither blank nor a comment."""
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        if (line := match[0].strip()) and not line.startswith((";", "#")):
            yield number, line


def first_lines(text: str) -> list[str]:
    return [line for _, line in islice(numbered_lines(text), SAMPLE_LINES)]


@dataclass(frozen=True)
class Source:
    path: Path
    text: str
    audio: AudioIndex
    choices: Choices

    def place(self, line: int) -> str:
        return f"{self.path}, line {line}"

    def lines(self) -> Iterator[tuple[str, str]]:
        """The place and the text of each line that is neither blank nor a comment."""
        return ((self.place(number), line) for number, line in numbered_lines(self.text))

    @cached_property
    def sample(self) -> list[str]:
        return first_lines(self.text)

    @cached_property
    def separator(self) -> str | None:
        """The one that sets off the names of recordings, or else the first that most lines have."""

        def fitness(separator: str) -> tuple[int, bool]:
            rows = [line.split(separator, 16) for line in self.sample if separator in line]
            n_named = sum(any(cell.strip(' "') in self.audio for cell in row) for row in rows)
            return n_named, 2 * len(rows) > len(self.sample)

        best = max(("|", "\t", ":", *cells.PUNCTUATION), key=fitness)
        return best if any(fitness(best)) else None
