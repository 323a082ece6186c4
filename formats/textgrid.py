"""Praat's TextGrid, long or short."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from praatio.utilities import textgrid_io

from sayso.formats.dropped import FileError

Interval = tuple[float, float, str]  # start and end in seconds, and text

_HEADER = re.compile(r'\s*(File\s+type\s*=\s*)?"ooTextFile')
# Both forms are one series of strings and free-standing numbers; Praat skips all the rest.
# praatio's reader goes by lines instead: it refuses 1e-05, and misses that a file is cut short.
_VALUE = re.compile(
    r'"(?P<string>(?:[^"]|"")*+)"|![^\n]*|\[[^\]\n]{0,20}\]'
    r"|(?<![^\s=])(?P<number>[-+]?(?:\d++[.,]?\d*+|\.\d++)(?:[eE][-+]?\d+)?)(?!\S)"
)


def is_textgrid(text: str) -> bool:
    return bool(_HEADER.match(text))


def _values(text: str) -> Iterator[re.Match[str]]:
    return (match for match in _VALUE.finditer(text) if match.lastgroup)


def interval_tiers(text: str, path: Path) -> list[tuple[str, list[Interval]]]:
    """The name and the intervals of each tier that has intervals."""
    values = _values(text)

    def take(kind: str) -> str:
        if (match := next(values, None)) is None:
            raise FileError(path, "the TextGrid is cut short; save it again from Praat.")
        if match.lastgroup != kind:
            line = text.count("\n", 0, match.start()) + 1
            raise FileError(f"{path}, line {line}", f"expected a {kind}, not {match[0][:40]!r}.")
        return match[kind]

    def string() -> str:
        return take("string").replace('""', '"').strip()

    def number() -> float:
        return float(take("number").replace(",", "."))

    def count_after_span() -> range:
        _start, _end, count = number(), number(), number()
        return range(int(min(max(count, 0), len(text))))

    _file_type, kind = string(), string()
    if kind != "TextGrid":
        raise FileError(path, f"is Praat's {kind[:40]!r}, not a TextGrid.")
    tiers = []
    for _ in count_after_span():
        kind, name, entries = string(), string(), count_after_span()
        if kind == "IntervalTier":
            tiers.append((name, [(number(), number(), string()) for _ in entries]))
        else:
            for _ in entries:
                number(), string()
    if next(values, None):
        raise FileError(path, "the TextGrid holds more than its sizes say; mend it in Praat.")
    return tiers


def long_form(tiers: Mapping[str, Iterable[Interval]], end_seconds: float) -> str:
    """The text of a TextGrid, with empty intervals in the gaps. Intervals must not overlap."""
    span = {"xmin": 0.0, "xmax": end_seconds}
    grid = [
        {"class": "IntervalTier", "name": name, "entries": list(intervals), **span}
        for name, intervals in tiers.items()
    ]
    return str(textgrid_io.getTextgridAsStr({"tiers": grid, **span}, "long_textgrid", True))
