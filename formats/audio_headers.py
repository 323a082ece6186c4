"""Shows libsndfile the whole of a file whose header understates its length.

A recorder that crashes, or writes to a pipe, never goes back to fill the length in, and libsndfile
would stop early without a word. The file on disk is left as it is.
"""

import io
import os
import re
import struct
from pathlib import Path

from sayso.formats.dropped import FileError

_MAX_CHUNKS = 1_000  # before a WAV's samples; real files have under ten
_LARGEST_SIZE = 0xFFFF_FFFF
_CHUNK_NAME = re.compile(rb"[A-Za-z_][\w ]{3}")


class _View:
    """As much of a file as soundfile asks for, with `patch` laid over it at `offset`."""

    def __init__(self, file: io.BufferedReader, offset: int, patch: bytes) -> None:
        self._file, self._offset, self._patch = file, offset, patch
        self.seek, self.tell = file.seek, file.tell

    def read(self, n_bytes: int) -> bytes:
        at = self._offset - self._file.tell()
        data = self._file.read(n_bytes)
        first, last = max(at, 0), min(at + len(self._patch), len(data))
        if first >= last:
            return data
        return data[:first] + self._patch[first - at : last - at] + data[last:]


class _Endless:
    """A file that seems to end one byte after its last, which stops mpg123 guessing a length."""

    def __init__(self, file: io.BufferedReader) -> None:
        self._file = file
        self.read, self.tell = file.read, file.tell

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._file.seek(offset + (whence == os.SEEK_END), whence)


def _ends_samples(file: io.BufferedReader, offset: int, n_bytes: int) -> bool:
    """Whether the file's end, a tag or another chunk lies at `offset`."""
    file.seek(offset)
    head = file.read(8)
    if len(head) < 8 or head.startswith((b"ID3", b"TAG", b"LIST")):
        return True
    size = int.from_bytes(head[4:], "little")
    return bool(_CHUNK_NAME.match(head)) and offset + 8 + size <= n_bytes + 1


def _wrong_size_offset(file: io.BufferedReader, n_bytes: int) -> int | None:
    """Where a WAV states the size of its samples, if more of them follow than it says."""
    offset = 12
    for _ in range(_MAX_CHUNKS):
        file.seek(offset)
        if len(head := file.read(8)) < 8:
            break
        name, size = struct.unpack("<4sI", head)
        end = offset + 8 + size
        if name == b"data":
            right = any(_ends_samples(file, at, n_bytes) for at in (end, end + size % 2))
            return None if right else offset + 4
        offset = end + size % 2
    return None


def _is_uncounted_mp3(file: io.BufferedReader, head: bytes) -> bool:
    """Whether this is MP3 without the first frame that counts the others."""
    offset = 0
    if head.startswith(b"ID3"):
        offset = 10 + sum(byte << 7 * i for i, byte in enumerate(head[9:5:-1]))
    file.seek(offset)
    frame = file.read(4096).lstrip(b"\0")[:48]
    return bool(re.match(rb"\xff[\xe0-\xff]", frame)) and not re.search(rb"Xing|Info", frame)


def with_true_length(file: io.BufferedReader, path: Path) -> io.BufferedReader | _View | _Endless:
    """`file`, or a view of it, at its start."""
    n_bytes, head = os.fstat(file.fileno()).st_size, file.read(12)
    view: io.BufferedReader | _View | _Endless = file
    if head.startswith(b"RIFF") and head.endswith(b"WAVE"):
        if n_bytes > _LARGEST_SIZE + 8:
            raise FileError(path, "is over the 4 GB that WAV can hold; convert it to FLAC.")
        if offset := _wrong_size_offset(file, n_bytes):
            view = _View(file, offset, struct.pack("<I", n_bytes - offset - 4))
    elif _is_uncounted_mp3(file, head):
        view = _Endless(file)
    file.seek(0)
    return view
