"""Finds the recording that a listing means, however it spells the name."""

import os
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from sayso.formats.names import fold
from sayso.formats.recording import SUFFIXES
from sayso.formats.textfile import from_file_name

AUDIO_FOLDERS = ("wavs", "wav", "audio", "clips", "recordings", "flac", "mp3")  # likeliest first
_MAX_NAME_CHARACTERS = 1_000


def is_audio(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def _parts(name: str) -> tuple[str, ...]:
    """The folders and the stem."""
    name = unicodedata.normalize("NFC", from_file_name(name).strip())
    stem, suffix = os.path.splitext(name)
    parts = re.split(r"[/\\]", stem if suffix.lower() in SUFFIXES else name)
    return tuple(part for part in parts if part not in ("", ".", ".."))


def _loose(stem: str) -> str:
    # A spreadsheet saves the name 007 as 7.
    return stem.lstrip("0") if stem.isdigit() else stem.strip()


@dataclass(frozen=True)
class Recording:
    path: Path
    parts: tuple[str, ...]  # its folders below the corpus, and its stem
    key: tuple[str, ...]  # the same, folded

    def name(self, n_parts: int = 0) -> str:
        """The clip's name: the last so many parts, or all, less a folder such as wavs/."""
        parts = self.parts[-n_parts:]
        return "/".join(parts[1:] if parts[1:] and fold(parts[0]) in AUDIO_FOLDERS else parts)


@dataclass(frozen=True)
class Match:
    recording: Recording
    n_parts: int  # how many of its last parts the listing gave


class AudioIndex:
    def __init__(self, root: Path, files: Iterable[Path]) -> None:
        self.root = root
        self.recordings: list[Recording] = []  # of two formats, the better is first
        self._by_end: dict[tuple[str, ...], list[Recording]] = defaultdict(list)
        for path in sorted(filter(is_audio, files), key=lambda p: SUFFIXES.index(p.suffix.lower())):
            parts = _parts("/".join(path.parts[len(root.parts) :]))
            recording = Recording(path, parts, key := tuple(map(fold, parts)))
            self.recordings.append(recording)
            for first in range(len(key)):
                self._by_end[(*key[first:-1], _loose(key[-1]))].append(recording)
        self._folders = {folder for r in self.recordings for folder in r.key[:-1]}

    def _ending_like(self, key: tuple[str, ...]) -> tuple[list[Recording], int]:
        """The recordings that share the longest ending with `key`, and its length."""
        # A path from another machine may be cut short; digits/1 must not become silence/1.
        folder = key[-2] if key[1:] else ""
        shortest = 2 if folder in self._folders and folder not in AUDIO_FOLDERS else 1
        for n_parts in range(len(key), shortest - 1, -1):
            if found := self._by_end.get((*key[-n_parts:-1], _loose(key[-1]))):
                return found, n_parts
        return [], 0

    def __contains__(self, name: object) -> bool:
        usable = isinstance(name, str) and len(name) <= _MAX_NAME_CHARACTERS
        key = _parts(fold(str(name))) if usable else ()
        return bool(key and self._ending_like(key)[0])

    def find(self, name: str) -> list[Match]:
        """The recording that `name` means; or none, or several that fit it equally."""
        if len(name) > _MAX_NAME_CHARACTERS or not (parts := _parts(name)):
            return []
        found, n_parts = self._ending_like(key := tuple(map(fold, parts)))
        if not found:
            outside = self.root / name
            exists = is_audio(outside) and os.path.isfile(outside)
            return [Match(Recording(outside, parts, key), 1)] if exists else []

        def distance(recording: Recording) -> tuple[int, ...]:
            above = recording.key[:-n_parts]
            return (
                recording.key[-1] != key[-1],
                bool(above),
                *(folder not in above for folder in AUDIO_FOLDERS),
                len(above),
                recording.parts[-n_parts:] != parts[-n_parts:],
                not name.lower().endswith(recording.path.suffix.lower()),
            )

        least = min(map(distance, found))
        best = {r.parts: r for r in reversed(found) if distance(r) == least}
        return [Match(best[parts], n_parts) for parts in sorted(best)]
