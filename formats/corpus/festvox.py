"""Festvox's etc/txt.done.data: a line for each clip, such as ( clip_001 "What was said." )"""

import re
from collections.abc import Iterator
from pathlib import Path

from sayso.formats.corpus import plain
from sayso.formats.corpus.records import Entry

_LINE = re.compile(r'\(([^"“]+)["“](.*)\)')
_UNOPENED = re.compile(r'\(\s*+([^\s"“]++)\s++([^"“].*)\)')


def _match(line: str) -> re.Match[str] | None:
    match = _LINE.fullmatch(line)
    return match if match and match[2].strip() else _UNOPENED.fullmatch(line) or match


def fits(lines: list[str]) -> bool:
    return 2 * sum(bool(_match(line)) for line in lines) >= len(lines) > 0


def entries(text: str, listing: Path) -> Iterator[Entry]:
    for number, line in plain.lines(text):
        where = f"{listing}, line {number}"
        if match := _match(line):
            quoted = re.sub(r'(?<!\\)["”]$', "", match[2].rstrip())
            yield Entry(where, match[1].strip(), re.sub(r'\\(["\\])', r"\1", quoted))
        else:
            yield Entry(where, fault='not in the form ( name "text" )')
