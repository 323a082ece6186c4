"""The table of named sections that voices and languages share. See docs/voice-format.md."""

import io
import mmap
import os
import zlib
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Self

from sayso.formats._layout import ffi, lib
from sayso.formats.errors import SaysoError
from sayso.formats.payloads import Payloads

MAGIC = bytes(ffi.buffer(lib.SAYSO_MAGIC))
VERSION: int = lib.SAYSO_FORMAT_VERSION
_ALIGNMENT: int = lib.SAYSO_SECTION_ALIGNMENT
_HEADER_BYTES: int = ffi.sizeof("sayso_file_header")
_ENTRY_BYTES: int = ffi.sizeof("sayso_section_entry")

Sections = Mapping[str, bytes | memoryview]
Contents = Mapping[str, bytes | memoryview | Payloads]  # sections that need not be in memory


class FileCopy(bytes):
    """A file's bytes, which keep its name for errors."""

    name: str

    @classmethod
    def read(cls, path: Path) -> Self:
        copy = cls(path.read_bytes())
        copy.name = str(path)
        return copy


def _pieces(data: bytes | memoryview | Payloads) -> Iterable[bytes | memoryview]:
    return data.pieces() if isinstance(data, Payloads) else [data]


def _record(struct: str, *fields: object) -> bytes:
    return bytes(ffi.buffer(ffi.new(f"{struct} *", fields)))


def _spans(sections: Contents) -> list[tuple[int, int]]:
    """Where the table starts and ends, and then each section."""
    spans = [(0, _HEADER_BYTES + _ENTRY_BYTES * len(sections))]
    for data in sections.values():
        start = spans[-1][1] + -spans[-1][1] % _ALIGNMENT
        spans.append((start, start + (data.n_bytes if isinstance(data, Payloads) else len(data))))
    return spans


def version_of(sections: Contents) -> int:
    """Follows from the sections, so that those of version 1 stay so when they are copied."""
    return 2 if "voice.info" in sections or "lang.info" in sections else 1


def packed_bytes(sections: Contents) -> int:
    return _spans(sections)[-1][1]


def pack_in_pieces(sections: Contents) -> Iterator[bytes | memoryview]:
    """The bytes of a file that holds `sections`, in the order given."""
    spans, table = _spans(sections), b""
    for (name, data), (start, end) in zip(sections.items(), spans[1:], strict=True):
        crc = 0
        for piece in _pieces(data):
            crc = zlib.crc32(piece, crc)
        table += _record("sayso_section_entry", name.encode() + b"\0", crc, start, end - start)
    header = MAGIC, version_of(sections), len(sections), spans[-1][1], zlib.crc32(table)
    yield _record("sayso_file_header", *header) + table
    for data, (_, last_end) in zip(sections.values(), spans, strict=False):
        yield bytes(-last_end % _ALIGNMENT)
        yield from _pieces(data)


def pack(sections: Contents) -> bytes:
    stream = io.BytesIO()  # unlike a join, this never holds the bytes twice
    stream.writelines(pack_in_pieces(sections))
    return stream.getvalue()


def unpack(data: bytes | mmap.mmap, origin: str, *, verify: bool = True) -> dict[str, memoryview]:
    """Views of each section. `origin` names the file in errors; `verify` checks every CRC."""
    view = memoryview(data)
    if view[: len(MAGIC)] != MAGIC:
        raise SaysoError(f"{origin}: not a Sayso voice.")
    truncated = SaysoError(f"{origin}: the file is cut short; copy or build it again.")
    if len(view) < _HEADER_BYTES:
        raise truncated
    header = ffi.from_buffer("sayso_file_header *", bytes(view[:_HEADER_BYTES]))
    version, n_sections, file_bytes = header.version, header.n_sections, header.file_bytes
    if version > VERSION:
        raise SaysoError(f"{origin}: made by a newer Sayso (format {version}); upgrade to open it.")
    if len(view) < file_bytes:
        raise truncated
    table = view[_HEADER_BYTES:][: _ENTRY_BYTES * n_sections]
    whole = version > 0 and n_sections <= lib.SAYSO_MAX_SECTIONS
    whole &= len(table) == _ENTRY_BYTES * n_sections
    if not whole or zlib.crc32(table) != header.table_crc:
        raise damaged(origin, "its section table")
    sections = {}
    for entry in ffi.from_buffer("sayso_section_entry[]", bytes(table)):
        name, end = ffi.string(entry.name).decode(errors="replace"), entry.offset + entry.size
        sections[name] = view[entry.offset : end]
        if end > file_bytes or (verify and zlib.crc32(sections[name]) != entry.crc):
            raise damaged(origin, f'section "{name}"')
    return sections


def read(path: str | os.PathLike[str], *, verify: bool = True) -> dict[str, memoryview]:
    """Map the file at `path` and return views of its sections."""
    try:
        with open(path, "rb") as stream:
            if os.fstat(stream.fileno()).st_size == 0:
                return unpack(b"", str(path))
            data = mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise SaysoError(f"{path}: cannot open: {error.strerror}.") from error
    return unpack(data, str(path), verify=verify)


def damaged(origin: str, part: str) -> SaysoError:
    return SaysoError(f"{origin}: the file is damaged in {part}; copy or build it again.")
