"""The language that a corpus says it is in. Only one from `sayso record` does."""

from pathlib import Path

from sayso.formats.corpus.files import STUDIO_FOLDER
from sayso.formats.dropped import FileError
from sayso.formats.errors import SaysoError
from sayso.formats.language_info import check_tag
from sayso.formats.textfile import read_text


def language_file(folder: Path) -> Path:
    return folder / STUDIO_FOLDER / "language.txt"


def stated_language(folder: Path) -> str | None:
    if not (path := language_file(folder)).is_file():
        return None
    text = read_text(path)
    try:
        return check_tag(text.strip())
    except SaysoError as error:
        raise FileError(path, str(error)) from error
