"""Opens a folder for recording. It remembers its language and its script."""

import contextlib
import secrets
from collections.abc import Iterator
from pathlib import Path

import filelock

from sayso.builder.language.general import is_english
from sayso.builder.script.shipped import ENGLISH_SCRIPT
from sayso.formats.corpus.files import STUDIO_FOLDER
from sayso.formats.corpus.language import language_file, stated_language
from sayso.formats.errors import SaysoError
from sayso.formats.language_info import check_tag, primary
from sayso.tools.record.corpus import RecordedCorpus, read_lines
from sayso.tools.record.disk import make_folder, store_lines
from sayso.tools.record.prompts import choose_script, tidy
from sayso.tools.record.studio import Studio

_USUAL_TAG = "en-US"


def _tag(folder: Path, asked: str | None) -> str:
    stated = stated_language(folder)
    tag = check_tag(asked) if asked else stated or _USUAL_TAG
    if stated and primary(tag) != primary(stated) and RecordedCorpus(folder).clips():
        raise SaysoError(
            f'{folder}: its recordings are in "{stated}", not "{tag}". Name a new folder; or if '
            f"that was a slip, correct {language_file(folder)}."
        )
    return tag


def _script(stored: Path, tag: str, text: str | None) -> list[str]:
    if text:
        return choose_script(text, tag)
    if lines := [line for line in dict.fromkeys(map(tidy, read_lines(stored))) if line]:
        return lines
    if not is_english(tag):
        raise SaysoError(
            f'Sayso has no sentences of its own in "{tag}". Put some in a text file, such as '
            "stories or news, and name it with --script."
        )
    return read_lines(ENGLISH_SCRIPT)


def _keep(path: Path, lines: list[str]) -> None:
    """Only a change is written, so that the studio opens on a full disk."""
    if read_lines(path) != lines:
        store_lines(path, lines)


@contextlib.contextmanager
def open_studio(folder: Path, tag: str | None = None, text: str | None = None) -> Iterator[Studio]:
    """`text` is a file to choose the script from. Only one process at a time may hold a folder."""
    if folder.exists() and not folder.is_dir():
        raise SaysoError(f"{folder}: is a file. Name a folder to record into.")
    own = folder / STUDIO_FOLDER
    if folder.is_dir() and not own.is_dir():
        RecordedCorpus(folder).check_can_grow()
    tag = _tag(folder, tag)
    script = _script(own / "script.txt", tag, text)
    folder.parent.mkdir(parents=True, exist_ok=True)
    make_folder(folder)
    make_folder(own)
    try:
        held = filelock.FileLock(own / ".lock").acquire(blocking=False)
    except filelock.Timeout as error:
        raise SaysoError(f"{folder}: is open in another `sayso record`. Use that one.") from error
    with held:
        # A browser may hold takes that never arrived, and must know which folder they are for.
        folder_id = (read_lines(own / "id.txt") or [secrets.token_hex(8)])[0]
        _keep(own / "id.txt", [folder_id])
        _keep(language_file(folder), [tag])
        if text:
            _keep(own / "script.txt", script)
        yield Studio(folder, folder_id, tag, script)
