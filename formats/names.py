"""File names as people type them: the same in any letter case and Unicode form."""

import os
import unicodedata
from functools import lru_cache
from pathlib import Path

from sayso.formats.textfile import from_file_name


def fold(name: str) -> str:
    """What two spellings of one name have in common. macOS stores "é" as two characters."""
    name = from_file_name(name)
    name = name.replace("\u00a0", " ").replace("\u202f", " ")  # no-break spaces look the same
    return unicodedata.normalize("NFC", unicodedata.normalize("NFD", name).casefold())


@lru_cache(maxsize=256)
def _spellings(folder: Path, modified_ns: int) -> dict[str, str]:
    return {fold(name): name for name in sorted(os.listdir(folder))}


def find(folder: Path, relative: str) -> Path | None:
    """What `relative` names below `folder`. Lists each folder once, until it changes."""
    try:
        for part in relative.split("/"):
            if not (folder / part).exists():
                part = _spellings(folder, folder.stat().st_mtime_ns)[fold(part)]
            folder /= part
    except (KeyError, OSError):
        return None
    return folder
