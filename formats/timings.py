"""When each word is spoken, as SRT, WebVTT or JSON, written as the words come."""

import html
import json
import os
import re
from pathlib import Path
from typing import BinaryIO, NamedTuple

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import printable

FORMATS = ("srt", "vtt", "json")
_CUE_GAP_SECONDS = 0.25  # a longer pause than a comma's ends a cue


class Timing(NamedTuple):
    """One written word. It may be spoken as several: "$5" is "five dollars"."""

    text: str
    spoken: str
    start: float  # in seconds
    end: float
    text_start: int  # in characters of the input
    text_end: int
    caption: str  # `text` with the punctuation that touches it, and any space before it


def format_of(path: str | os.PathLike[str]) -> str:
    if (name := Path(path).suffix[1:].lower()) not in FORMATS:
        raise SaysoError(f"{path}: name a file that ends in .srt, .vtt or .json for the timings.")
    return name


class TimingsWriter:
    """A subtitle's cue holds at most `cue_words` words, and ends at a pause."""

    def __init__(self, stream: BinaryIO, format_name: str, cue_words: int = 1) -> None:
        self._stream, self._format, self._cue_words = stream, format_name, cue_words
        self._cue: list[Timing] = []
        self._n_written = 0
        stream.write({"srt": b"", "vtt": b"WEBVTT\n\n", "json": b"["}[format_name])

    def add(self, timing: Timing) -> None:
        if self._cue and timing.start - self._cue[-1].end > _CUE_GAP_SECONDS:
            self._end_cue()
        self._cue.append(timing)
        if len(self._cue) == self._cue_words or self._format == "json":
            self._end_cue()

    def finish(self) -> None:
        if self._cue:
            self._end_cue()
        if self._format == "json":
            self._stream.write(b"\n]\n")

    def _end_cue(self) -> None:
        self._n_written += 1
        render = {"srt": _srt, "vtt": _vtt, "json": _json}[self._format]
        self._stream.write(render(self._cue, self._n_written).encode())
        self._cue = []


def _line(cue: list[Timing]) -> str:
    """On one line, since a blank one would end the cue."""
    # The joiners are not printable, but Persian and the Indic scripts are spelled with them.
    text = "".join(timing.caption for timing in cue)
    return " ".join(re.sub(r"[^\u200c\u200d]+", lambda run: printable(run[0]), text).split())


def _times(cue: list[Timing], decimal_mark: str) -> str:
    def clock(seconds: float) -> str:
        whole, ms = divmod(round(seconds * 1000), 1000)
        return f"{whole // 3600:02}:{whole // 60 % 60:02}:{whole % 60:02}{decimal_mark}{ms:03}"

    return f"{clock(cue[0].start)} --> {clock(cue[-1].end)}"


def _srt(cue: list[Timing], number: int) -> str:
    # SRT has no escapes. An invisible word joiner keeps players from seeing a tag or a time.
    text = re.sub(r"[<{\\]|--(?=>)|&(?=#?\w+;)", "\\g<0>\u2060", _line(cue))
    return f"{number}\n{_times(cue, ',')}\n{text}\n\n"


def _vtt(cue: list[Timing], number: int) -> str:
    return f"{number}\n{_times(cue, '.')}\n{html.escape(_line(cue), quote=False)}\n\n"


def _json(cue: list[Timing], number: int) -> str:
    [timing] = cue
    fields = timing._replace(start=round(timing.start, 3), end=round(timing.end, 3))._asdict()
    del fields["caption"]
    return f"{',' if number > 1 else ''}\n{json.dumps(fields)}"
