"""The voices that have names: the user's own, and then those that come with Sayso.

speechd/voices.c finds them by the same rules. `sayso say` loads this module, so it does without
pathlib and platformdirs, which together take as long to load as Python does.
"""

import os
import sys

from sayso.formats.errors import SaysoError

SUFFIX = ".voice"
BUNDLED_FOLDER = os.path.join(os.path.dirname(__file__), "data")
DEFAULT = os.path.join(BUNDLED_FOLDER, "default.voice")


def user_folder() -> str:
    """Where the user's own voices go. It need not exist."""
    if os.path.isabs(data := os.environ.get("XDG_DATA_HOME", "")):
        pass
    elif sys.platform == "win32":
        data = os.environ.get("LOCALAPPDATA") or os.path.expanduser(r"~\AppData\Local")
    elif sys.platform == "darwin":
        data = os.path.expanduser("~/Library/Application Support")
    else:
        data = os.path.expanduser("~/.local/share")
    return os.path.join(data, "sayso", "voices")


def _fold(name: str) -> str:
    if name.isascii():
        return name.lower()
    from sayso.formats.names import fold

    return fold(name)


def _voices_in(folder: str) -> list[tuple[str, str]]:
    try:
        files = sorted(os.listdir(folder))
    except OSError:
        return []
    found = [(*os.path.splitext(file), os.path.join(folder, file)) for file in files]
    return [
        (name, path)
        for name, suffix, path in found
        if suffix.lower() == SUFFIX and not name.startswith(".") and os.path.isfile(path)
    ]


def voices() -> dict[str, str]:
    """Each one's path, by its name. Of names that differ only in case, the first is kept."""
    found: dict[str, tuple[str, str]] = {}
    for folder in user_folder(), BUNDLED_FOLDER:
        for name, path in _voices_in(folder):
            found.setdefault(_fold(name), (name, path))
    return dict(found.values())


def find(voice: str | os.PathLike[str] | None) -> str:
    """The file of a voice that is given by path or by name. None is the default voice.

    A file comes before a name, but a folder does not: a corpus often has its voice's name.
    """
    if voice is None:
        return DEFAULT
    if not isinstance(voice, str) or os.path.dirname(voice):
        return os.fspath(voice)
    if os.path.exists(voice) and not os.path.isdir(voice):
        return voice
    known = voices()
    for name, path in known.items():
        if _fold(name) == _fold(voice):
            return path
    if not voice.isprintable() or not voice:
        return voice  # opening it gives the better message
    if os.path.isdir(voice):
        raise SaysoError(
            f"{voice}: cannot open: Is a directory. If it holds recordings, `sayso build` makes a "
            f"voice of them. The voices with names are {', '.join(known)}."
        )
    raise SaysoError(
        f"{voice}: cannot open: No such file, and no voice has that name. "
        f"The names are {', '.join(known)}."
    )
