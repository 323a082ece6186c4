"""A manifest with a JSON object for each clip, as NeMo and Hugging Face have: one a line."""

import contextlib
import json
import re
from collections.abc import Iterator
from dataclasses import replace

from sayso.formats.corpus.cells import Row
from sayso.formats.corpus.columns import Columns, most
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import SAMPLE_LINES, Source
from sayso.formats.dropped import FileError
from sayso.formats.sentences import timed

_START = re.compile(r'\s*(\[\s*)?\{\s*"')


def fits(source: Source) -> bool:
    return most(map(_START.match, source.sample)) or bool(_START.match("".join(source.sample[:3])))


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
    return text.replace("\0", "").encode(errors="replace").decode()


def _start(fields: dict[str, str]) -> str:
    return fields.get("offset") or fields.get("start") or "0"


def _with_times(entry: Entry, fields: dict[str, str]) -> Entry:
    sentence = timed(entry.text or "", _start(fields), fields.get("end"), fields.get("duration"))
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
        Entry(where, *columns.entry(row(fields)))
        if fields
        else Entry(where, fault="is not a JSON object")
        for where, fields in objects
    ]
    # Many manifests give every whole clip an offset of 0, and some leave that offset out.
    paired = [(entry, fields) for entry, (_, fields) in zip(entries, objects, strict=True)]
    cut = {entry.name for entry, fields in paired if _start(fields).strip("0.")}
    entries = [
        _with_times(e, fields) if e.name in cut or (cut and "offset" in fields) else e
        for e, fields in paired
    ]
    return Entries(entries, columns.uses())
