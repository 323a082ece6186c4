"""The part of the folder that a build reads: LJ Speech's layout, with a list of the phrases.

These files alone say what the voice is made of. They are read afresh each time, so that what a
person changes in them is never undone.
"""

import os
import re
from pathlib import Path

from sayso.formats.corpus import phrases
from sayso.formats.corpus.audio import is_audio
from sayso.formats.corpus.files import walk
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text
from sayso.tools.record.disk import store, store_lines

LISTING, PHRASES, SOUNDS = "metadata.csv", phrases.FILE_NAME, "wavs"
_LINE = re.compile(r"\s*(\w[\w .-]*?)\s*\|([^|]*)")


def read_lines(path: Path) -> list[str]:
    lines = read_text(path).split("\n") if path.exists() else []
    return [line for line in lines if line.strip()]


class RecordedCorpus:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._listing, self._phrases = folder / LISTING, folder / PHRASES

    def check_can_grow(self) -> None:
        """A new listing would hide the recordings of a corpus in another layout."""
        if not self.listed() and (found := next(filter(is_audio, walk(self.folder)), None)):
            raise SaysoError(
                f"{self.folder}: already holds other recordings, such as {found.name}. "
                "Name a new folder to record into."
            )

    def sound(self, name: str) -> Path:
        return self.folder / SOUNDS / f"{name}.wav"

    def _lines(self) -> list[tuple[re.Match[str] | None, str]]:
        lines = [(_LINE.fullmatch(line), line) for line in read_lines(self._listing)]
        for match, line in lines:
            if not match and not line.startswith("#"):
                raise SaysoError(
                    f'{self._listing}: the line "{line[:60]}" is not in the form "name|text", so '
                    "the studio cannot add to this list. Correct it, or name a new folder."
                )
        return lines

    def listed(self) -> dict[str, str]:
        """The text of each name."""
        return {match[1]: match[2].strip() for match, _ in self._lines() if match}

    def sound_names(self) -> set[str]:
        sounds = self.folder / SOUNDS
        return (
            {os.path.splitext(name)[0] for name in os.listdir(sounds)} if sounds.is_dir() else set()
        )

    def clips(self) -> dict[str, str]:
        """The text of each name that has its sound."""
        return {name: text for name, text in self.listed().items() if self.sound(name).is_file()}

    def phrase_names(self) -> list[str]:
        return [line.strip() for line in read_lines(self._phrases)]

    def put(self, name: str, text: str, wav: bytes) -> None:
        """The sound goes first, so that no line is ever without one."""
        lines, entry = self._lines(), f"{name}|{text}"
        store(self.sound(name), wav)
        new = [entry if match and match[1] == name else line for match, line in lines]
        if entry not in new:
            new.append(entry)
        if new != [line for _, line in lines]:
            store_lines(self._listing, new)

    def set_phrase(self, name: str, is_phrase: bool) -> None:
        if (name in (names := self.phrase_names())) != is_phrase:
            others = [other for other in names if other != name]
            store_lines(self._phrases, [*others, name] if is_phrase else others)

    def remove(self, name: str) -> None:
        self.set_phrase(name, False)
        kept = [line for match, line in self._lines() if not (match and match[1] == name)]
        store_lines(self._listing, kept)
        self.sound(name).unlink(missing_ok=True)
