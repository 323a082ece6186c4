"""Write beside, then rename: a failed write loses nothing, and live mappings survive.

`sayso say` loads this module, so it does without pathlib, which is slow to load.
"""

import contextlib
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from sayso.formats.errors import SaysoError

if sys.platform != "win32":
    import fcntl

_PART = r"(?s)\..+\.[0-9a-f]{12}\.part"
_unfinished: set[str] = set()
_swept: set[str] = set()


def _sweep(folder: str) -> None:
    """Remove what killed runs were writing. A live run holds a lock on its file."""
    _swept.add(folder)
    with contextlib.suppress(OSError):
        names = (n for n in os.listdir(folder) if n.endswith(".part") and re.fullmatch(_PART, n))
        for part in (os.path.join(folder, name) for name in names):
            if part in _unfinished or not os.path.isfile(part):
                continue
            with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
                if sys.platform != "win32":  # which itself refuses to remove an open file
                    held = stack.enter_context(open(part, "rb"))
                    fcntl.flock(held, fcntl.LOCK_SH | fcntl.LOCK_NB)
                os.unlink(part)


def _remove(part: str) -> None:
    with contextlib.suppress(FileNotFoundError):
        os.unlink(part)


def _new_part(target: str, stack: contextlib.ExitStack) -> tuple[str, BinaryIO]:
    """An empty file beside `target`, which stays locked until `stack` removes it."""
    folder, name = os.path.split(target)
    while True:
        part = os.path.join(folder, f".{name[:48]}.{os.urandom(6).hex()}.part")
        _unfinished.add(part)
        stack.callback(_unfinished.discard, part)
        stack.callback(_remove, part)
        stream = stack.enter_context(open(part, "xb"))  # noqa: SIM115
        if sys.platform != "win32":
            lock = os.dup(stream.fileno())  # outlasts the stream, which closes before the rename
            stack.callback(os.close, lock)
            with contextlib.suppress(OSError):  # where there are no locks, nothing is swept
                fcntl.flock(lock, fcntl.LOCK_EX)
        if os.path.exists(part):  # else another run swept it just before it was locked
            return part, stream


def _copy_permissions(source: str, part: str) -> None:
    with contextlib.suppress(OSError):  # there is no such file yet, or the disk has no permissions
        old = os.stat(source)
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.chown(part, old.st_uid if os.geteuid() == 0 else -1, old.st_gid)
        os.chmod(part, old.st_mode & 0o777)


@contextlib.contextmanager
def atomic_output(path: str | os.PathLike[str], *, durable: bool = True) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `path` only if the block ends without an error.

    `durable=False` skips the flush to disk, for files that can be made again.
    """
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe cannot be replaced; a folder fails here with a clear cause.
            with open(path, "wb") as device:
                yield device
            return
        target = os.path.realpath(path)
        folder = os.path.dirname(target)
        if durable or folder not in _swept:  # once is enough for a cache's many files
            _sweep(folder)
        with contextlib.ExitStack() as stack:
            part, stream = _new_part(target, stack)
            _copy_permissions(target, part)
            with stream:
                yield stream
                if durable:
                    stream.flush()
                    os.fsync(stream.fileno())
            os.replace(part, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise SaysoError(f"{path}: cannot write: {error.strerror or error}.") from error


def discard_unfinished() -> None:
    """Remove what is being written, for a process that is about to end without unwinding."""
    for temporary in list(_unfinished):
        with contextlib.suppress(OSError):
            os.unlink(temporary)


def write_bytes(path: str | os.PathLike[str], data: bytes) -> None:
    with atomic_output(path) as stream:
        stream.write(data)


def check_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, rather than after minutes of work, if `path` cannot be written."""
    target = os.path.realpath(path)
    folder = os.path.dirname(target)
    if os.path.isdir(target):
        raise SaysoError(f"{path}: is a folder; name a file to write.")
    if not os.path.isdir(folder):
        raise SaysoError(f"{path}: cannot write: there is no folder {folder}.")
    if not os.access(folder, os.W_OK):
        raise SaysoError(f"{path}: cannot write: no permission in {folder}.")


def _identity(path: str | os.PathLike[str] | int) -> tuple[int, int] | None:
    """What all names of one regular file share. Devices and pipes have nothing to lose."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def check_outputs(
    outputs: Iterable[str | os.PathLike[str] | None],
    inputs: Iterable[str | os.PathLike[str] | None],
) -> None:
    """Refuse an output that is an input or another output, by any name.

    None is passed over, and "-" is standard input or output.
    """
    written: dict[object, str | os.PathLike[str]] = {}
    for path in outputs:
        if path is None or path == "-" or (os.path.exists(path) and not _identity(path)):
            continue
        if (key := _identity(path) or os.path.realpath(path)) in written:
            raise SaysoError(f"{path}: is named for two outputs; give each a file of its own.")
        written[key] = path
    for path in inputs:
        if path is not None and (output := written.get(_identity(0 if path == "-" else path))):
            raise SaysoError(f"{output}: is also an input, which would be lost; name another file.")
