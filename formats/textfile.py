"""Text files, however they were saved: UTF-8, UTF-16, UTF-32 or Windows-1252, any line ending."""

import codecs
import contextlib
import io
import os
import sys
from collections.abc import Iterator

from sayso.formats.dropped import FileError

MAX_BYTES = 256_000_000  # of a file that is read whole; a stream has no limit
_PIECE_BYTES = 1 << 16
_MARKS = (  # UTF-32's little-endian mark starts with UTF-16's, so it comes first
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SNIFF_BYTES = 4


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# Deciding byte by byte, rather than for the whole file, lets a stream agree with a file.
codecs.register_error("sayso-windows-1252", _as_windows_1252)


class TextDecoder:
    """Turns pieces of bytes into text with "\\n" line ends. Any split gives the same text."""

    def __init__(self) -> None:
        self._head = b""
        self._decoder: io.IncrementalNewlineDecoder | None = None

    def decode(self, data: bytes, *, final: bool = False) -> str:
        if self._decoder is None:
            self._head += data
            if len(self._head) < _SNIFF_BYTES and not final:
                return ""
            encoding, data = _sniff(self._head)
            errors = "sayso-windows-1252" if encoding == "utf-8" else "replace"
            decoder = codecs.getincrementaldecoder(encoding)(errors)
            self._decoder = io.IncrementalNewlineDecoder(decoder, translate=True)
        return self._decoder.decode(data, final)


def _sniff(head: bytes) -> tuple[str, bytes]:
    """The encoding, and `head` without its byte order mark."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding, head[len(mark) :]
    # Unmarked UTF-16 shows in English text as a zero in every other byte.
    zeros = [byte == 0 for byte in head[:_SNIFF_BYTES]]
    if zeros in ([False, True, False, True], [False, True]):
        return "utf-16-le", head
    if zeros in ([True, False, True, False], [True, False]):
        return "utf-16-be", head
    return "utf-8", head


def decode(data: bytes) -> str:
    return TextDecoder().decode(data, final=True)


def from_argument(text: str) -> str:
    """A command-line argument, with bytes that were not UTF-8 read as they would be in a file."""
    return decode(text.encode(errors="surrogateescape" if os.name == "posix" else "replace"))


def from_file_name(name: str) -> str:
    """The same for a file's name, which an old archive or disk may hold in Windows-1252."""
    if name.isascii() or os.name != "posix":
        return name
    return name.encode(errors="surrogateescape").decode(errors="sayso-windows-1252")


def display_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else str(path)


def printable(text: str) -> str:
    """`text` with a blank for each control character, so that it is safe to show on one line."""
    return "".join(character if character.isprintable() else " " for character in text)


def _pieces(path: str | os.PathLike[str]) -> Iterator[bytes]:
    try:
        with contextlib.nullcontext(sys.stdin.buffer) if path == "-" else open(path, "rb") as file:
            # read1 returns what a pipe holds now, so speech need not wait for a full piece.
            read = getattr(file, "read1", file.read)
            while piece := read(_PIECE_BYTES):
                yield piece
    except OSError as error:
        cause = error.strerror or error
        raise FileError(display_name(path), f"cannot read: {cause}.") from error


def stream_text(path: str | os.PathLike[str]) -> Iterator[str]:
    """Yield the text of `path` ("-" is standard input) in pieces, as it arrives."""
    decoder = TextDecoder()
    for piece in _pieces(path):
        if text := decoder.decode(piece):
            yield text
    if text := decoder.decode(b"", final=True):
        yield text


def read_text(path: str | os.PathLike[str], *, max_bytes: int = MAX_BYTES) -> str:
    """The whole text of `path` ("-" is standard input)."""
    data = bytearray()
    for piece in _pieces(path):
        data += piece
        if len(data) > max_bytes:
            raise FileError(
                display_name(path), f"is over the limit of {max_bytes:,} bytes; split it."
            )
    return decode(bytes(data))
