"""Mimic Recording Studio's "id|text|length", where the length counts the text's characters."""

import re

from sayso.formats.corpus.columns import most
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source

_LINE = re.compile(r"([^|]+)\|([^|]*)\|\s*([1-9]\d{0,5})")
_SLACK = 0.2  # the text may have been corrected since it was counted


def _is_counted(line: str) -> bool:
    match = _LINE.fullmatch(line)
    return bool(match and abs(int(match[3]) - len(match[2])) <= _SLACK * len(match[2]))


def fits(source: Source) -> bool:
    return not source.choices.text_column and most(map(_is_counted, source.sample))


def _entry(where: str, line: str) -> Entry:
    name, *rest = line.split("|")
    if len(rest) not in (1, 2):
        return Entry(where, fault='not in the form "id|text|length"')
    return Entry(where, name.strip(), rest[0])


def read(source: Source) -> Entries:
    return Entries([_entry(*line) for line in source.lines()])
