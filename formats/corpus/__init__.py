"""Corpus layouts: one adapter each, all giving the same records."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sayso.formats.errors import SaysoError
from sayso.formats.recording import SUFFIXES
from sayso.formats.textfile import read_text


@dataclass(frozen=True)
class Part:
    """Where a clip lies in the long recording that it was cut from."""

    name: str
    path: Path
    start_seconds: float


@dataclass(frozen=True)
class Clip:
    name: str
    text: str | None  # None if there is no transcript
    audio_path: Path
    part_of: Part | None = None
    # If a recogniser gave the text: its confidence, from 0 to 1, in each word of text.split().
    confidences: tuple[float, ...] = ()


@dataclass(frozen=True)
class Corpus:
    folder: Path
    listing: Path  # the file of transcripts
    clips: tuple[Clip, ...]
    problems: tuple[str, ...]  # one message for each entry that gave no clip


@dataclass(frozen=True)
class _Entry:
    where: str
    name: str  # empty when the line could not be read
    text: str


_FESTVOX_LISTS = ("etc/txt.done.data", "txt.done.data", "etc/utts.data")
_FESTVOX_LINE = re.compile(r'\(([^"“]+)["“](.*)\)')


def _festvox_entries(listing: Path) -> Iterator[_Entry]:
    for number, line in enumerate(read_text(listing).split("\n"), 1):
        line = line.strip()
        if not line or line.startswith((";", "#")):
            continue
        name = text = ""
        if match := _FESTVOX_LINE.fullmatch(line):
            quoted = re.sub(r'(?<!\\)["”]$', "", match[2].rstrip())
            name, text = match[1].strip(), re.sub(r'\\(["\\])', r"\1", quoted)
        yield _Entry(f"{listing}, line {number}", name, text)


def _audio_files(folder: Path) -> dict[str, Path]:
    """Audio by name, with and without its suffix. Of two formats, the lossless one wins."""
    paths = [p for p in sorted(folder.glob("*")) if p.suffix.lower() in SUFFIXES]
    paths.sort(key=lambda path: -SUFFIXES.index(path.suffix.lower()))
    return {name: path for path in paths for name in (path.stem, path.name)}


def read_corpus(folder: str | os.PathLike[str]) -> Corpus:
    """List the clips in `folder`, in the order of its transcript. Opens no audio."""
    root = Path(folder)
    if not root.is_dir():
        raise SaysoError(f"{root}: {'not a folder' if root.exists() else 'no such folder'}.")
    listing = next((root / name for name in _FESTVOX_LISTS if (root / name).is_file()), None)
    if listing is None:
        raise SaysoError(
            f"{root}: no transcript. A corpus has its audio in wav/, and in etc/txt.done.data "
            'a line for each clip, such as ( clip_001 "What was said." )'
        )
    audio = _audio_files(root / "wav")
    clips: dict[str, Clip] = {}
    problems = []
    for entry in _festvox_entries(listing):
        if not entry.name:
            problems.append(f'{entry.where}: not in the form ( name "text" ).')
        elif entry.name in clips:
            problems.append(f'{entry.where}: "{entry.name}" is listed twice.')
        elif entry.name not in audio:
            problems.append(f'{entry.where}: no audio for "{entry.name}" (looked in wav/).')
        else:
            clips[entry.name] = Clip(entry.name, " ".join(entry.text.split()), audio[entry.name])
    if not clips:
        raise SaysoError(
            f"{problems[0]} No clip is usable." if problems else f"{listing}: lists no clips."
        )
    return Corpus(root, listing, tuple(clips.values()), tuple(problems))
