"""Points that were measured before: another voice's report, and the peers of `make peers`."""

import csv
import io
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from sayso.formats.errors import FileError
from sayso.formats.textfile import printable, read_text
from sayso.tools.tradeoff.points import Point

_MAX_BYTES = 16_000_000


def _figure(cell: object) -> float | None:
    """A spreadsheet may have saved it with a decimal comma."""
    if cell in (None, ""):
        return None
    if not 0 <= (value := float(str(cell).replace(",", "."))) < math.inf:
        raise ValueError(cell)
    return value


def read_report(folder: Path) -> list[Point]:
    """The points in the tradeoff.csv of `folder`, with only what the plots need of them."""
    path = folder / "tradeoff.csv"
    text = read_text(path, max_bytes=_MAX_BYTES)
    points = []
    try:
        dialect = csv.Sniffer().sniff(text.partition("\n")[0], ",;\t")
        for row in csv.DictReader(io.StringIO(text), delimiter=dialect.delimiter):
            if any(row.values()):
                size, rtf, wer = (_figure(row[name]) for name in ("bytes", "rtf", "wer"))
                count = _figure(row.get("instructions"))
                sweep, label = row["sweep"].strip(), printable(row["label"])
                n_bytes = round(size) if size else None
                points.append(Point(sweep, label, n_bytes, rtf or 0, 0, wer, instructions=count))
    except (csv.Error, KeyError, ValueError, TypeError, AttributeError) as error:
        raise FileError(path, "is not a table that `sayso tradeoff` wrote.") from error
    if not any(point.sweep == "size" for point in points):
        raise FileError(path, "has no sweep of sizes to plot.")
    return points


def _read_sound(path: Path) -> tuple[NDArray[np.int16], int]:
    try:
        samples, sample_rate = soundfile.read(path, dtype="int16")
    except soundfile.LibsndfileError as error:
        raise FileError(path, "cannot be read. Run `make peers` again.") from error
    return samples, sample_rate


@dataclass(frozen=True)
class RecordedPeer:
    """An engine as `make peers` left it: its figures, and its speech for each of some sentences."""

    name: str
    n_bytes: int
    rtf: float
    first_audio_ms: float
    sounds: dict[str, Path]

    def samples(self, text: str) -> tuple[NDArray[np.int16], int]:
        return _read_sound(self.sounds[text])


def read_peers(folder: Path, sentences: Sequence[str]) -> list[RecordedPeer]:
    """They must have spoken `sentences`, which are what every point is heard on."""
    path = folder / "peers.json"
    text = read_text(path, max_bytes=_MAX_BYTES)
    lines = [" ".join(line.split()) for line in read_text(folder / "text.txt").splitlines()]
    numbers = {line: number for number, line in enumerate(lines, 1)}
    if any(" ".join(sentence.split()) not in numbers for sentence in sentences):
        raise FileError(folder, f"its peers spoke other sentences. Pass -f {folder / 'text.txt'}.")

    def sounds(name: str) -> dict[str, Path]:
        if not name[:1].isalpha():  # a spreadsheet could take it for a formula
            raise ValueError(name)
        own = folder / name.replace(" ", "-")
        paths = {s: own / f"{numbers[' '.join(s.split())]:04}.wav" for s in sentences}
        for sound in paths.values():
            _read_sound(sound)  # before the sweep, whose work a failure would lose
        return paths

    try:
        return [
            RecordedPeer(
                name,
                int(row["voice_bytes"]),
                float(row["rtf"]),
                float(row["first_audio_ms"]),
                sounds(name),
            )
            for name, row in json.loads(text).items()
            if "rtf" in row and name != "sayso"
        ]
    except (KeyError, ValueError, TypeError, AttributeError) as error:
        raise FileError(path, "is not what `make peers` writes.") from error
