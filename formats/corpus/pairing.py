"""Finds each recording's text: beside it, or in a txt/ folder beside it or its folder."""

import glob
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from sayso.formats import names
from sayso.formats.corpus.audio import AUDIO_FOLDERS, AudioIndex, Recording

TEXT_FOLDERS = ("txt", "text", "texts", "transcripts", "transcriptions", "lab")
TIMED_SUFFIXES = (".textgrid", ".srt", ".vtt")
# Best first. LibriTTS has two, and "*" is a language, as in talk.en.srt.
_SUFFIXES = (
    ".normalized.txt",
    ".txt",
    ".lab",
    ".original.txt",
    *TIMED_SUFFIXES,
    ".*.srt",
    ".*.vtt",
)
LANGUAGE = re.compile(r"\.[a-z]{2,3}(-\w+)*(?=\.(srt|vtt)$)", re.IGNORECASE)

_Key = tuple[str, ...]


def _places(folders: _Key, rank: int) -> Iterator[_Key]:
    """Folders that may hold a recording's text: the higher the rank, the further afield."""
    if rank == 0:
        yield folders
        return
    for i in range(len(folders) + 1):
        replaces = rank > 1 and i < len(folders) and (folders[i] in AUDIO_FOLDERS) == (rank == 2)
        if rank == 1 or replaces:
            yield from ((*folders[:i], text, *folders[i + replaces :]) for text in TEXT_FOLDERS)


def _file_names(recording: Recording) -> list[str]:
    stems = (recording.key[-1], names.fold(recording.path.name))  # a.txt, or a.wav.txt
    return [stem + suffix for stem in stems for suffix in _SUFFIXES]


def distinct(audio: AudioIndex) -> list[Recording]:
    """One of each recording that is there in several formats, in order, with 2 before 10."""

    def order(recording: Recording) -> tuple[list[list[str]], _Key]:
        split = (re.split(r"(\d+)", part) for part in recording.key)
        return [
            [p.zfill(20) if p.isdigit() else p for p in part] for part in split
        ], recording.parts

    return sorted({r.parts: r for r in reversed(audio.recordings)}.values(), key=order)


def pair(audio: AudioIndex, files: list[Path]) -> dict[Recording, list[Path]]:
    """The files that may hold each recording's text, best first. None serves two recordings."""
    free: dict[_Key, dict[str, list[Path]]] = defaultdict(lambda: defaultdict(list))
    for path in sorted(path for path in files if path.suffix.lower() in _SUFFIXES):
        *above, name = map(names.fold, path.parts[len(audio.root.parts) :])
        free[tuple(above)][name].append(path)
        if LANGUAGE.search(name):
            free[tuple(above)][LANGUAGE.sub(".*", name)].append(path)
    by_folder: dict[_Key, list[Recording]] = defaultdict(list)
    found: dict[Recording, list[Path]] = {}
    for recording in distinct(audio):
        by_folder[recording.key[:-1]].append(recording)
        found[recording] = []
    taken: set[Path] = set()
    for rank in range(4):
        claims: dict[Path, list[Recording]] = defaultdict(list)
        for folders, recordings in by_folder.items():
            for here in (free[place] for place in _places(folders, rank) if place in free):
                for recording in recordings:
                    for path in (p for name in _file_names(recording) for p in here.get(name, [])):
                        claims[path].append(recording)
        for path, claimants in claims.items():
            if len(claimants) > 1:  # such as A.wav and a.wav
                claimants = [r for r in claimants if path.name.startswith(f"{r.path.stem}.")]
            if len(claimants) == 1 and path not in taken:
                found[claimants[0]].append(path)
                taken.add(path)
    return found


def beside(recording: Path) -> list[Path]:
    """The files that may hold the text of a recording that was named by itself."""
    folder = recording.parent
    places = [folder, *(folder / name for name in TEXT_FOLDERS)]
    if names.fold(folder.absolute().name) in AUDIO_FOLDERS:
        places += [folder.absolute().parent / name for name in TEXT_FOLDERS]
    wanted = [stem + suffix for stem in (recording.stem, recording.name) for suffix in _SUFFIXES]
    found = [path for place in places for name in wanted if (path := names.find(place, name))]
    subtitles = sorted(folder.glob(f"{glob.escape(recording.stem)}.*.[sv][rt]t"))
    return found + [path for path in subtitles if LANGUAGE.sub(".*", path.name) in wanted]
