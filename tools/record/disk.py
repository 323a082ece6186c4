"""Writes that outlast a power cut."""

import contextlib
import os
from pathlib import Path

from sayso.formats.atomic import write_bytes
from sayso.formats.errors import SaysoError


def _flush_names(folder: Path) -> None:
    """A new name is on disk only once its folder is. Windows and some shares cannot be asked."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def make_folder(folder: Path) -> None:
    """Not its parents: where a drive was unplugged, they would be made on another."""
    if folder.is_dir():
        return
    try:
        folder.mkdir()
    except OSError as error:
        raise SaysoError(f"{folder}: cannot make this folder: {error.strerror}.") from error
    _flush_names(folder.parent)


def store(path: Path, data: bytes) -> None:
    make_folder(path.parent)
    write_bytes(path, data)
    _flush_names(path.parent)


def store_lines(path: Path, lines: list[str]) -> None:
    store(path, "".join(f"{line}\n" for line in lines).encode())
