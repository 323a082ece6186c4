"""Results on disk, filed under a hash of all that they depend on: input, settings and code.

An entry is therefore never stale, and a killed build resumes. Entries are plain arrays, so a
cache can hold nothing that runs.
"""

import contextlib
import functools
import hashlib
import os
import secrets
import tempfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from importlib.metadata import distributions
from pathlib import Path
from typing import IO, Any, BinaryIO

import msgpack
import numpy as np
from numpy.typing import NDArray

import sayso
from sayso.formats.atomic import atomic_output
from sayso.formats.errors import OptionError, SaysoError

Arrays = Mapping[str, NDArray[Any]]
_LIBRARIES = ("numpy", "scipy", "soundfile", "pocketsphinx")  # whose versions can change a result


def default_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sayso"


def digest(*parts: Any) -> str:
    """A hash of bytes, arrays, and values whose repr says all there is to them."""
    hashed = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            part = repr((part.dtype, part.shape)).encode() + part.tobytes()
        data = part if isinstance(part, bytes) else repr(part).encode()
        hashed.update(len(data).to_bytes(8, "little") + data)
    return hashed.hexdigest()[:40]


def library_versions() -> dict[str, str]:
    return {name: found.version for name in _LIBRARIES for found in distributions(name=name)}


@functools.cache
def code_digest(*patterns: str) -> str:
    """Stands for the package's files that match, and for the libraries that they call."""
    root = Path(sayso.__file__).parent
    matches = [sorted(root.glob(pattern)) for pattern in patterns]
    if not all(matches):
        raise ValueError(f"one of {patterns} matches no file")
    return digest(library_versions(), *(path.read_bytes() for paths in matches for path in paths))


def _pack(arrays: Arrays) -> bytes:
    """A checksum and then MessagePack, which loads ten times as fast as NumPy's own archives."""
    body = msgpack.packb({name: (a.dtype.str, a.shape, a.tobytes()) for name, a in arrays.items()})
    return bytes(zlib.crc32(body).to_bytes(4, "little") + body)


def _unpack(data: bytes) -> Arrays:
    body = memoryview(data)[4:]
    if zlib.crc32(body).to_bytes(4, "little") != data[:4]:
        raise ValueError("damaged")
    return {
        name: np.frombuffer(values, dtype).reshape(shape).copy()
        for name, (dtype, shape, values) in msgpack.unpackb(body).items()
    }


@dataclass(frozen=True)
class Cache:
    folder: Path

    def _path(self, key: str) -> Path:
        return self.folder / key[:2] / f"{key}.arrays"

    def fetch(self, key: str, make: Callable[[], Arrays]) -> Arrays:
        """The entry for `key`, which `make` supplies if it is missing or damaged."""
        path = self._path(key)
        try:
            return _unpack(path.read_bytes())
        except (OSError, ValueError):
            arrays = make()
        with self.output(path) as stream:
            stream.write(_pack(arrays))
        return arrays

    def file_path(self, name: str) -> Path:
        """The place of a file that is not an entry of arrays. `name` is a hash of its content."""
        # Hidden, so that a cache inside a corpus is never taken for more of its recordings.
        return self.folder.absolute() / ".parts" / name[:2] / name

    @contextlib.contextmanager
    def output(self, path: Path) -> Iterator[BinaryIO]:
        """Writes a file of this cache, whole or not at all."""
        with self._writing():
            path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with atomic_output(path, durable=False) as stream:
                yield stream
        except SaysoError as error:
            raise CacheError(error) from error

    @contextlib.contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
            yield
        except OSError as error:
            raise CacheError(f"{self.folder}: cannot cache here: {error.strerror}.") from error

    @contextlib.contextmanager
    def filling_scratch(self) -> Iterator[IO[bytes]]:
        """A nameless file, to write in the block and read later. It goes when it is closed.

        It is here because the system's temporary folder may be small, or in memory.
        """
        with self._writing():
            file = tempfile.TemporaryFile(dir=self.folder)  # noqa: SIM115
            try:
                yield file
            except BaseException:
                with contextlib.suppress(OSError):  # a full disk fails again on closing
                    file.close()
                raise

    @contextlib.contextmanager
    def marker(self) -> Iterator[Path]:
        """A new file, by which another machine can tell that it has this very folder."""
        path = self.folder / f".shared-{secrets.token_hex(8)}"
        with self._writing():
            path.touch()
        try:
            yield path
        finally:
            path.unlink(missing_ok=True)


class CacheError(OptionError):
    """The cache cannot be written, which is no clip's fault."""

    def __init__(self, cause: object) -> None:
        super().__init__("{0} Name another with {work} or XDG_CACHE_HOME.", cause)

    def __reduce__(self) -> tuple[type["CacheError"], tuple[str]]:
        return CacheError, (self.args[1],)


_current: ContextVar[Cache | None] = ContextVar("cache", default=None)


@contextlib.contextmanager
def use_cache(cache: Cache | None) -> Iterator[None]:
    """The stages that run in this block keep their work there, on whichever worker they run."""
    token = _current.set(cache)
    try:
        yield
    finally:
        _current.reset(token)


def current_cache() -> Cache | None:
    return _current.get()


def the_cache() -> Cache:
    return current_cache() or Cache(default_folder())
