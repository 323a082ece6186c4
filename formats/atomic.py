"""Write beside, then rename: a failed write loses nothing, and live mappings survive."""

import contextlib
import os
import secrets
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from sayso.formats.errors import SaysoError

_unfinished: set[Path] = set()


@contextlib.contextmanager
def atomic_output(path: str | os.PathLike[str], *, durable: bool = True) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends without an error.

    `durable=False` skips the flush to disk, for files that can be made again.
    """
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe cannot be replaced; a folder fails here with a clear cause.
            with open(path, "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".{target.name[:64]}.{secrets.token_hex(6)}.part")
        _unfinished.add(temporary)
        try:
            with open(temporary, "xb") as stream:
                yield stream
                if durable:
                    stream.flush()
                    os.fsync(stream.fileno())
            os.replace(temporary, target)
        finally:
            temporary.unlink(missing_ok=True)
            _unfinished.discard(temporary)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise SaysoError(f"{path}: cannot write: {error.strerror or error}.") from error


def discard_unfinished() -> None:
    """Remove what is being written, for a process that is about to end without unwinding."""
    for temporary in list(_unfinished):
        with contextlib.suppress(OSError):
            temporary.unlink()


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    with atomic_output(path) as stream:
        stream.write(data)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, rather than after minutes of work, if `path` cannot be written."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise SaysoError(f"{path}: is a folder; name a file to write.")
    if not target.parent.is_dir():
        raise SaysoError(f"{path}: cannot write: there is no folder {target.parent}.")
    if not os.access(target.parent, os.W_OK):
        raise SaysoError(f"{path}: cannot write: no permission in {target.parent}.")
