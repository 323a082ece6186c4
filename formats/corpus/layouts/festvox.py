"""Festvox's etc/txt.done.data: a line for each clip, such as ( clip_001 "What was said." )"""

import re

from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source

_LINE = re.compile(r'\(([^"“]+)["“](.*)\)')
_UNOPENED = re.compile(r'\(\s*+([^\s"“]++)\s++([^"“].*)\)')


def _match(line: str) -> re.Match[str] | None:
    match = _LINE.fullmatch(line)
    return match if match and match[2].strip() else _UNOPENED.fullmatch(line) or match


def fits(source: Source) -> bool:
    if 2 * sum(bool(_match(line)) for line in source.sample) >= len(source.sample):
        return True
    return source.path.suffix.lower() == ".data" and not source.separator


def _entry(where: str, line: str) -> Entry:
    if not (match := _match(line)):
        return Entry(where, fault='not in the form ( name "text" )')
    quoted = re.sub(r'(?<!\\)["”]$', "", match[2].rstrip())
    return Entry(where, match[1].strip(), re.sub(r'\\(["\\])', r"\1", quoted))


def read(source: Source) -> Entries:
    return Entries([_entry(*line) for line in source.lines()])
