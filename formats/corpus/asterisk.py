"""Asterisk's lists of prompts: a line for each, such as "digits/1: one"."""

import re
from collections.abc import Iterator
from pathlib import Path

from sayso.formats.corpus import plain
from sayso.formats.corpus.records import Entry

SEPARATOR = ":"
# Remarks on the sound, as in "at [@]" and "<beep ascending>". Round brackets within a sentence
# may well be read out, so only those at its end count.
_REMARK = re.compile(r"\[[^\[\]]*\]|<[^<>]*>|\([^()]*\)\s*$")
_KEYS = {"*": "star", "#": "pound"}


def entries(text: str, listing: Path) -> Iterator[Entry]:
    for number, line in plain.lines(text):
        where = f"{listing}, line {number}"
        name, separator, written = (part.strip() for part in line.partition(SEPARATOR))
        spoken = " ".join(_KEYS.get(word, word) for word in _REMARK.sub(" ", written).split())
        if not (name and separator):
            yield Entry(where, fault='not in the form "name: text"')
        elif written and not any(map(str.isalnum, spoken)):
            yield Entry(where, name, fault=f'"{name}" is not speech: {written.rstrip(".")}')
        else:
            yield Entry(where, name, spoken)
