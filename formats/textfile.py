"""Text files, however they were saved. Line ends become "\\n"."""

import codecs
import contextlib
import itertools
import os
import re
import sys
from collections.abc import Iterable, Iterator

from sayso.formats.errors import FileError, SaysoError

MAX_BYTES = 256_000_000  # of a file that is read whole; a stream has no limit
_PIECE_BYTES = 1 << 16
_HEAD_BYTES = 4  # enough to tell the forms of Unicode apart
_CODE_PAGES = (
    *("utf-8", "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257"),
    *("cp1258", "cp874", "koi8-r", "koi8-u", "cp866", "cp932", "euc-jp", "gb18030", "cp949"),
    "big5",
)
# A word or some sentences in bytes that are not UTF-8. On less, every detector misjudges the odd
# accent in Western text: "naïve" comes out as "naďve".
_ENOUGH_TO_DETECT = (
    r"[\udcc0-\udcff]{3}|(?:[\udc80-\udcff][^\0-\x7f]?){6}|\A(?:[^\udc80-\udcff]*+.){40}"
)
_SAVE = "Save it as plain text (.txt), or as CSV if it is a table."
_NOT_TEXT = {
    rb"PK\x03\x04": f"is a document or archive (such as .docx, .xlsx, .odt or .epub). {_SAVE}",
    rb"\xd0\xcf\x11\xe0": f"is an Office document (such as .doc or .xls). {_SAVE}",
    rb"\{\\rtf": f"is a rich text document. {_SAVE}",
    rb"%PDF-": "is a PDF. Copy its text into a plain text file, or run pdftotext on it.",
    rb"\x1f\x8b|\xfd7zXZ|7z\xbc\xaf|BZh\d1AY|\(\xb5/\xfd": "is compressed. Unpack it first.",
    rb"RIFF....W|fLaC[\0\x80]|OggS\0|ID3[\2-\4]|\0...ftyp|\x89PNG|\xff\xd8\xff|SAYSO\r\n\x1a": (
        "is sound, a picture or a voice. Name a file of plain text."
    ),
}


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


# For UTF-8 into which Windows-1252 was pasted, and for what is too short to detect.
codecs.register_error("sayso-windows-1252", _as_windows_1252)


def check_encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise SaysoError(f"{name!r} is not an encoding such as utf-8 or windows-1251.") from None
    return name


def _detect(data: bytes) -> str:
    n_strays = len(data) - len(data.decode(errors="ignore").encode())
    is_mostly_utf_8 = 5 * n_strays <= len(data) - len(data.decode("ascii", "ignore"))
    if is_mostly_utf_8 or not re.search(_ENOUGH_TO_DETECT, data.decode(errors="surrogateescape")):
        return "utf-8"
    import chardet  # slow to load, and seldom needed

    telling = b"\n".join(line for line in data.splitlines() if not line.isascii())
    found = chardet.detect(telling, include_encodings=_CODE_PAGES, compat_names=False)["encoding"]
    return "utf-8" if found in (None, "cp1252") else str(found)


def _decoder(head: bytes, encoding: str | None, at_start: bool) -> codecs.IncrementalDecoder:
    """A byte order mark, or the zeros of UTF-16, outrank `encoding`."""
    name = "utf-8"
    if at_start:
        import json  # which `sayso say` can do without when its text is ASCII

        name = json.detect_encoding(head)
    if name == "utf-8" and encoding:
        return codecs.getincrementaldecoder(check_encoding(encoding))()
    name = _detect(head) if name == "utf-8" else name
    errors = "sayso-windows-1252" if name.startswith("utf-8") else "replace"
    return codecs.getincrementaldecoder(name)(errors)


def _decode(pieces: Iterable[bytes], encoding: str | None) -> Iterator[str]:
    """ASCII passes at once, so that a pipe never waits. What follows it settles the encoding."""
    decoder, held, at_start = None, b"", True
    for piece in pieces:
        held += piece
        if decoder is None:
            is_ascii = held.isascii() and b"\0" not in held and not encoding
            if is_ascii and (len(held) > 1 or not at_start):
                yield held.decode()
                held, at_start = b"", False
            if len(held) < _HEAD_BYTES and not re.fullmatch(rb"[^\0\xfe\xff]+\n", held):
                continue
            decoder = _decoder(held, encoding, at_start)
        yield decoder.decode(held)
        held = b""
    decoder = decoder or _decoder(held, encoding, at_start)
    yield decoder.decode(held, True)


def _with_line_feeds(pieces: Iterable[str]) -> Iterator[str]:
    """Unlike io's decoder, this does not hold a last "\\r" back to see what follows."""
    after_return = False
    for piece in filter(None, pieces):
        if text := piece.removeprefix("\n" if after_return else ""):
            yield text.replace("\r\n", "\n").replace("\r", "\n")
        after_return = piece.endswith("\r")


def _plain_text(pieces: Iterator[bytes], place: str, encoding: str | None) -> Iterator[str]:
    head = next(pieces, b"")
    for signature, advice in _NOT_TEXT.items():
        if re.match(signature, head, re.DOTALL):
            raise FileError(place, f"is not plain text: it {advice}")
    try:
        yield from _with_line_feeds(_decode(itertools.chain([head], pieces), encoding))
    except UnicodeError as error:
        raise FileError(place, f"is not in the encoding {encoding}.") from error


def decode(data: bytes, place: str = "text", encoding: str | None = None) -> str:
    """The text of a file that is already in memory. `place` names it in errors."""
    return "".join(_plain_text(iter([data]), place, encoding))


def from_argument(text: str) -> str:
    """A command-line argument, with bytes that were not UTF-8 read as they would be in a file."""
    data = text.encode(errors="surrogateescape" if os.name == "posix" else "replace")
    return "".join(_with_line_feeds(_decode([data], None)))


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


def stream_text(path: str | os.PathLike[str], *, encoding: str | None = None) -> Iterator[str]:
    """Yield the text of `path` ("-" is standard input) in pieces, as it arrives."""
    return _plain_text(_pieces(path), display_name(path), encoding)


def read_text(
    path: str | os.PathLike[str], *, max_bytes: int = MAX_BYTES, encoding: str | None = None
) -> str:
    """The whole text of `path` ("-" is standard input). With no `encoding`, it is detected."""
    data = bytearray()
    for piece in _pieces(path):
        data += piece
        if len(data) > max_bytes:
            raise FileError(
                display_name(path), f"is over the limit of {max_bytes:,} bytes; split it."
            )
    return decode(bytes(data), display_name(path), encoding)
