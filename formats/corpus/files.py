"""Lists the files of a corpus, without the litter of operating systems, reviews and the studio."""

import os
from collections import deque
from pathlib import Path

from sayso.formats.errors import SaysoError

REVIEW_FOLDER = "sayso-review"
STUDIO_FOLDER = "sayso-studio"  # has the takes that the voice does not use
MAX_FILES = 1_000_000
MAX_DEPTH = 32
_LITTER = {
    REVIEW_FOLDER,
    STUDIO_FOLDER,
    "__macosx",
    "$recycle.bin",
    "system volume information",
    "lost+found",
}


def _children(folder: Path) -> list[os.DirEntry[str]]:
    with os.scandir(folder) as entries:
        # "~$" starts the lock file of a document that is open in Office.
        shown = (entry for entry in entries if not entry.name.startswith((".", "~$")))
        return sorted((e for e in shown if e.name.lower() not in _LITTER), key=lambda e: e.name)


def walk(root: Path) -> list[Path]:
    """Each file below `root`. Links are followed, but no folder is entered twice."""
    files: list[Path] = []
    seen = set(root.resolve().parents)  # a link upward would take in the corpus's neighbours
    waiting = deque([root])
    while waiting:
        folder = waiting.popleft()
        if (real := folder.resolve()) in seen:
            continue
        seen.add(real)
        if len(folder.parts) - len(root.parts) > MAX_DEPTH:
            raise SaysoError(f"{folder}: lies more than {MAX_DEPTH} folders deep in the corpus.")
        try:
            children = _children(folder)
        except OSError as error:
            raise SaysoError(f"{folder}: cannot read: {error.strerror}.") from error
        for child in children:
            path = folder / child.name
            if child.is_symlink() and os.path.isdir(path):
                # Last, so that a folder goes by its own name rather than a link's.
                waiting.append(path)
            elif child.is_dir(follow_symlinks=False):
                waiting.appendleft(path)
            elif child.is_file(follow_symlinks=False) or os.path.isfile(path):
                files.append(path)
        if len(files) + len(seen) > MAX_FILES:
            raise SaysoError(f"{root}: holds over {MAX_FILES:,} files; name the corpus's folder.")
    return files
