"""One bad file is set aside with a message, and does not stop a build."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from sayso.builder.cache import CacheError
from sayso.formats.errors import SaysoError

T = TypeVar("T")


def attempt(path: Path, work: Callable[[], T]) -> T | str:
    """The result of some work on the user's file `path`, or else what is wrong with the file."""
    try:
        return work()
    except OSError as error:
        return f"{path}: cannot read: {error.strerror}."
    except CacheError:
        raise
    except SaysoError as error:
        return str(error)
