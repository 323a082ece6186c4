"""Phone labels: which sound lies where in a clip. The form is recognised by content."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from sayso.formats import names, textgrid
from sayso.formats.dropped import FileError
from sayso.formats.textfile import read_text

SUFFIXES = (".TextGrid", ".lab", ".LAB", ".phn")  # of two files for one clip, the first wins
PAUSE = "pau"
MAX_BYTES = 64_000_000

_HTK_UNITS_PER_SECOND = 10_000_000
_TIMIT_RATE = 16_000
_ROUNDING_SECONDS = 0.001  # an overlap or a reversal this small comes of printing times
_TIMED_LINE = re.compile(r"\d[\d.,eE+-]*\s+\d[\d.,eE+-]*(?!\S)")
_LONE_LABEL = re.compile(r"(#\s+\S+|0|\d+[.,]\d+)\s+[\d.,]+\s+[^\s\d]\S*")
_IN_CONTEXT = re.compile(r"[^-]+-([^+]+)\+")  # HTK's l-PHONE+r, and HTS's ll^l-PHONE+r=rr@...
_LATER_STATE = re.compile(r"\[[3-9]\]$")  # HTS may give a line to each state, from [2] on
# The stop that each closure stands for if it is not released, and the affricate that it may open.
_CLOSURES = {f"{stop}cl": (stop,) for stop in "bgkp"} | {"dcl": ("d", "jh"), "tcl": ("t", "ch")}
_TIMIT_NAMES = {"ux": "uw", "ax-h": "ax", "eng": "ng", "q": PAUSE}
_PHONE_TIER = re.compile(r"(?<![a-z])(phone(me)?s?|phon(etic)?|phn|segments?|mau)(?![a-z])")


@dataclass(frozen=True)
class Segment:
    name: str
    start_seconds: float
    end_seconds: float


_Row = tuple[int, list[str]]  # a line's number and fields
_Placed = tuple[str, Segment]  # where in the file a segment is, for messages


def _time(field: str) -> float:
    return float(field.replace(",", "."))


def _xlabel(rows: list[_Row], path: Path) -> Iterator[_Placed]:
    """Festival's lines of "END_SECONDS COLOUR NAME"."""
    start = 0.0
    for number, fields in rows:
        try:
            end, name = _time(fields[0]), fields[2]
        except (ValueError, IndexError):
            raise FileError(f"{path}, line {number}", 'not in the form "0.25 125 aa".') from None
        yield f"line {number}", Segment(name.rstrip(";") or PAUSE, start, end)
        start = end


def _units_per_second(ends: list[float], path: Path) -> int:
    whole = all(end.is_integer() for end in ends)
    if max(ends) <= (1_000 if whole else 86_400):
        return 1
    if path.suffix.lower() == ".phn" and max(ends) < 120 * _TIMIT_RATE:
        return _TIMIT_RATE
    if max(ends) < len(ends) * 0.002 * _HTK_UNITS_PER_SECOND:  # no phones are so short
        raise FileError(path, "the times are neither seconds nor HTK's units of 100 ns.")
    return _HTK_UNITS_PER_SECOND


def _columns(rows: list[_Row], path: Path) -> Iterator[_Placed]:
    """Lines of "START END NAME", from HTK, HTS, TIMIT or Audacity."""
    found: list[tuple[int, str, float, float]] = []
    for number, fields in rows:
        if fields[0] in ("///", "."):  # HTK's ends of the best transcription
            break
        if fields[0] == "\\":  # Audacity's range of frequencies
            continue
        try:
            start, end = _time(fields[0]), _time(fields[1])
        except (ValueError, IndexError):
            raise FileError(
                f"{path}, line {number}", 'not in the form "START END PHONE".'
            ) from None
        name = fields[2].strip('"') if fields[2:] else ""
        if found and _LATER_STATE.search(name):
            start = found.pop()[2]
        name = match[1] if (match := _IN_CONTEXT.match(name)) else re.sub(r"\[\d\]$", "", name)
        found.append((number, name or PAUSE, start, end))
    scale = _units_per_second([end for *_, end in found], path) if found else 1
    for number, name, start, end in found:
        yield f"line {number}", Segment(name, start / scale, end / scale)


def _lines(text: str, path: Path) -> Iterator[_Placed]:
    rows = [(n, line.split()) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    header_end = next((i + 1 for i, (_, fields) in enumerate(rows) if fields == ["#"]), 0)
    rows = [row for row in rows[header_end:] if row[1][0] != "#"]
    coloured = all(len(f) > 2 and f[1].isdigit() and len(f[1]) <= 3 for _, f in rows)
    if header_end or (coloured and not all(fields[0].isdigit() for _, fields in rows)):
        return _xlabel(rows, path)
    return _columns(rows, path)


def is_phone_tier(name: str) -> bool:
    return bool(_PHONE_TIER.search(name.lower()))


def _phone_tier(text: str, path: Path) -> Iterator[_Placed]:
    tiers = textgrid.interval_tiers(text, path)
    named = [tier for tier in tiers if is_phone_tier(tier[0])]
    chosen = [tier for tier in named if tier[0].lower() == "phones"] or named or tiers
    if len(chosen) != 1:
        found = ", ".join(f'"{name}"' for name, _ in tiers) or "none"
        raise FileError(path, f'needs one interval tier named "phones"; it has {found}.')
    for number, (start, end, name) in enumerate(chosen[0][1], 1):
        yield f"interval {number}", Segment(name or PAUSE, start, end)


def _from_timit(segments: list[Segment]) -> list[Segment]:
    """TIMIT labels a stop's closure apart from its release, and has a few allophones more."""
    folded: list[Segment] = []
    for before, segment in zip([None, *segments], segments, strict=False):
        name, start = _TIMIT_NAMES.get(segment.name, segment.name), segment.start_seconds
        if before and (before.name == "q" or name in _CLOSURES.get(before.name, ())):
            start = folded.pop().start_seconds  # a glottal stop opens the sound after it
        folded.append(Segment(_CLOSURES.get(name, (name,))[0], start, segment.end_seconds))
    return folded


def read_labels(path: Path, encoding: str | None = None) -> list[Segment]:
    """The phones and pauses of an xlabel, HTK or TextGrid file, in order. There may be gaps."""
    text = read_text(path, max_bytes=MAX_BYTES, encoding=encoding)
    segments: list[Segment] = []
    for where, segment in (_phone_tier if textgrid.is_textgrid(text) else _lines)(text, path):
        reached = segments[-1].end_seconds if segments else 0.0
        start, end = segment.start_seconds, segment.end_seconds
        if not (
            math.isfinite(start + end) and max(reached - start, start - end) <= _ROUNDING_SECONDS
        ):
            raise FileError(f"{path}, {where}", f'the time runs backward at "{segment.name}".')
        start = max(start, reached)
        segments.append(Segment(segment.name, start, max(end, start)))
    if not segments:
        raise FileError(path, "holds no labels.")
    used = {segment.name for segment in segments}
    is_timit = path.suffix.lower() == ".phn" and "h#" in used
    return _from_timit(segments) if is_timit or used & _CLOSURES.keys() else segments


def are_labels(text: str) -> bool:
    """Whether `text` is meant as labels, sound or not. A ".lab" may hold a transcript instead."""
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    n_timed = sum(bool(_TIMED_LINE.match(line)) for line in lines)
    return (
        textgrid.is_textgrid(text)
        or (n_timed > 1 and ("#" in lines or 2 * n_timed >= len(lines)))
        or bool(_LONE_LABEL.fullmatch(text.strip()))
    )


def find_labels(folder: Path, name: str) -> Path | None:
    """The labels of the clip `name`, in whatever letter case and Unicode form they are named."""
    for suffix in SUFFIXES:
        path = names.find(folder, name + suffix)
        if path is None or not path.is_file():
            continue
        if suffix.lower() != ".lab" or are_labels(read_text(path, max_bytes=MAX_BYTES)):
            return path
    return None


def to_textgrid(tiers: Mapping[str, Sequence[Segment]], end_seconds: float) -> str:
    """A long TextGrid that lasts `end_seconds`, or to the end of its last segment if later."""
    end_seconds = round(float(end_seconds), 6)
    grid: dict[str, list[textgrid.Interval]] = {name: [] for name in tiers}
    for name, segments in tiers.items():
        reached = 0.0
        for segment in segments:
            start = max(round(float(segment.start_seconds), 6), reached)
            end = round(float(segment.end_seconds), 6)
            if end > start:  # Praat allows no interval without length
                grid[name].append((start, end, segment.name))
                reached = end
        end_seconds = max(end_seconds, reached)
    return textgrid.long_form(grid, end_seconds)
