"""A manifest with a JSON object for each clip, as NeMo and Hugging Face have: one a line."""

import contextlib
import json
import re
from collections.abc import Iterator
from dataclasses import replace

from sayso.formats.corpus.cells import Row
from sayso.formats.corpus.columns import Columns
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import SAMPLE_LINES, Source
from sayso.formats.dropped import FileError
from sayso.formats.sentences import timed

_START = re.compile(r'\s*(\[\s*)?\{\s*"')


def fits(source: Source) -> bool:
    return bool(source.sample and _START.match("".join(source.sample[:3])))


def _parsed(text: str) -> object:
    with contextlib.suppress(ValueError, RecursionError):
        return json.loads(text)
    return None


def _values(source: Source) -> Iterator[tuple[str, object]]:
    if isinstance(whole := _parsed(source.text), list):
        return ((f"{source.path}, item {n}", value) for n, value in enumerate(whole, 1))
    return ((where, _parsed(line.rstrip(","))) for where, line in source.lines())


def _cell(value: object) -> str:
    if isinstance(value, dict):  # "audio": {"path": "a.wav"}
        value = value.get("path")
    # A JSON escape may give half of a character, which no file can hold.
    text = str(value) if isinstance(value, str | int | float) else ""
    return text.encode(errors="replace").decode()


def _with_times(entry: Entry, fields: dict[str, str]) -> Entry:
    if not (start := fields.get("offset") or fields.get("start")):
        return entry
    sentence = timed(entry.text or "", start, fields.get("end"), fields.get("duration"))
    if sentence is None:
        return replace(entry, fault="its times are not a start and a later end, in seconds")
    return replace(entry, sentences=(sentence,))


def read(source: Source) -> Entries:
    objects = [
        (where, {key: _cell(v) for key, v in value.items()} if isinstance(value, dict) else {})
        for where, value in _values(source)
    ]
    sample = [fields for _, fields in objects if fields][:SAMPLE_LINES]
    if not (keys := list({key: None for fields in sample for key in fields})):
        raise FileError(
            source.path, 'needs a line for each clip: {"audio": "a.wav", "text": "Hi."}'
        )

    def row(fields: dict[str, str]) -> Row:
        return Row(0, [fields.get(key, "") for key in keys])

    rows, wanted = [row(fields) for fields in sample], source.choices.text_column
    columns = Columns(str(source.path), keys, rows, source.audio, wanted)
    entries = [
        _with_times(Entry(where, *columns.entry(row(fields))), fields)
        if fields
        else Entry(where, fault="is not a JSON object")
        for where, fields in objects
    ]
    # Many manifests give every whole clip an offset of 0.
    starts = (sentence.start_seconds for entry in entries for sentence in entry.sentences)
    if not any(starts):
        entries = [replace(entry, sentences=()) for entry in entries]
    return Entries(entries, columns.uses())
