"""What splitting keeps in the cache besides arrays: files, named by their content."""

import ast
import contextlib
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from sayso.builder.cache import Cache, CacheError, digest
from sayso.formats.atomic import atomic_output
from sayso.formats.errors import SaysoError


@functools.cache
def source_digest(*files: str) -> str:
    """Stands for the code of some modules, whatever their comments and layout."""
    return digest(*(ast.unparse(ast.parse(Path(file).read_bytes())) for file in files))


def file_path(cache: Cache, name: str) -> Path:
    # Hidden, so that a cache inside a corpus is never taken for more of its recordings.
    return cache.folder.absolute() / ".parts" / name[:2] / name


@contextlib.contextmanager
def output(path: Path) -> Iterator[BinaryIO]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with atomic_output(path, durable=False) as stream:
            yield stream
    except OSError as error:
        raise CacheError(f"{path.parent}: cannot cache here: {error.strerror}.") from error
    except SaysoError as error:
        raise CacheError(str(error)) from error
