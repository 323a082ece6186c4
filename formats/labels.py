"""Phone labels: which sound lies where in a clip."""

import math
from dataclasses import dataclass
from pathlib import Path

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text

SUFFIXES = (".lab", ".LAB")


@dataclass(frozen=True)
class Segment:
    name: str
    start_seconds: float
    end_seconds: float


def read_labels(path: Path) -> list[Segment]:
    """Read Festival's xlabel form: a header up to "#", then "END_SECONDS COLOUR NAME" lines."""
    lines = [line.strip() for line in read_text(path).split("\n")]
    first = lines.index("#") + 1 if "#" in lines else 0
    segments: list[Segment] = []
    for number, line in enumerate(lines[first:], first + 1):
        if not (fields := line.split()):
            continue
        start = segments[-1].end_seconds if segments else 0.0
        try:
            end, name = float(fields[0].replace(",", ".")), fields[2]
        except (ValueError, IndexError):
            raise SaysoError(f'{path}, line {number}: not in the form "0.25 125 aa".') from None
        if not (math.isfinite(end) and end >= start):
            raise SaysoError(f"{path}, line {number}: the time {fields[0]} runs backward.")
        segments.append(Segment(name, start, end))
    if not segments:
        raise SaysoError(f"{path}: holds no labels.")
    return segments
