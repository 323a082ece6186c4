"""Asterisk's lists of prompts: a line for each, such as "digits/1: one"."""

import re

from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source
from sayso.formats.dropped import Cause

# Remarks on the sound, as in "at [@]" and "<beep ascending>". Round brackets within a sentence
# may well be read out, so only those at its end count.
_REMARK = re.compile(r"\[[^\[\]]*\]|<[^<>]*>|\([^()]*\)\s*$")
_KEYS = {"*": "star", "#": "pound"}


def fits(source: Source) -> bool:
    return source.separator == ":"


def _entry(where: str, line: str) -> Entry:
    name, separator, written = (part.strip() for part in line.partition(":"))
    spoken = " ".join(_KEYS.get(word, word) for word in _REMARK.sub(" ", written).split())
    if not (name and separator):
        return Entry(where, fault='not in the form "name: text"')
    if written and not any(map(str.isalnum, spoken)):
        fault = f'"{name}" is not speech: {written.rstrip(".")}'
        return Entry(where, name, fault=fault, cause=Cause.NO_TEXT)
    return Entry(where, name, spoken)


def read(source: Source) -> Entries:
    return Entries([_entry(*line) for line in source.lines()])
