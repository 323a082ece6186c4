"""A CSV or TSV whose header names its columns. A title may stand above it."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass
from itertools import islice, takewhile
from pathlib import Path

from sayso.formats.corpus import cells
from sayso.formats.corpus.records import Entry
from sayso.formats.errors import SaysoError

MAX_TITLE_ROWS = 50
_NORMALISED, _WRITTEN, _VAGUE = range(3)
# Each matches a whole heading, in lower case and without its spaces or punctuation.
_AUDIO = re.compile(
    r"(audio|wave?|clip|sound|recording|utt(erance)?|segment|sample|rel(ative)?)?"
    r"(file)?(name|path|id)?s?"
)
_TEXT = re.compile(
    r"(?P<before>normali[sz]ed|norm|clean(ed)?|spoken|raw|original|full)?"
    r"(text|txt|sentence|transcript(ion)?|prompt|utterance|phrase|words|(?P<vague>script|line"
    r"|caption|content|label))s?(text)?(?P<after>normali[sz]ed|norm|clean(ed)?|raw|original)?"
    r"|(?P<alone>normali[sz]ed)"
)
_SPEAKER = re.compile(r"(speaker|spk|spkr|client|voice|reader|narrator)(id|name)?")


@dataclass(frozen=True)
class Header:
    separator: str
    row: cells.Row
    audio: list[int]
    texts: list[int]  # the nearest to what was spoken first
    speakers: list[int]


def _text_rank(heading: str) -> int:
    match = _TEXT.fullmatch(heading)
    assert match
    form = match["before"] or match["after"] or match["alone"] or ""
    if match["vague"] or heading == "utterance":  # these may well hold a number or a name
        return _VAGUE
    return _NORMALISED if form.startswith(("norm", "clean", "spoken")) else _WRITTEN


def _heading(cell: str) -> str:
    """What is in brackets counts in "Text (normalised)", and is only a remark in "Text (en)"."""
    whole = cells.heading(cell)
    is_known = any(pattern.fullmatch(whole) for pattern in (_AUDIO, _TEXT, _SPEAKER))
    return whole if is_known else cells.heading(re.sub(r"\([^()]*\)", "", cell))


def _as_header(row: cells.Row, separator: str) -> Header:
    headings = [_heading(cell) for cell in row.cells]

    def columns(pattern: re.Pattern[str]) -> list[int]:
        return [i for i, heading in enumerate(headings) if heading and pattern.fullmatch(heading)]

    ranks = {column: _text_rank(headings[column]) for column in columns(_TEXT)}
    texts = sorted([i for i in ranks if ranks[i] < _VAGUE] or ranks, key=ranks.__getitem__)
    return Header(separator, row, columns(_AUDIO), texts, columns(_SPEAKER))


def find_header(text: str, audio: Container[str]) -> Header | None:
    """The row most like a header, above any that names a recording."""
    found = []
    for separator in cells.SEPARATORS:
        rows = list(islice(cells.rows(text, separator, audio), MAX_TITLE_ROWS + 2))
        above = list(takewhile(lambda row: not any(cell in audio for cell in row.cells), rows))
        for row in above:
            header = _as_header(row, separator)
            known = {*header.audio, *header.texts}
            whole = header.audio and header.texts and len(known) > 1
            # One known word may be part of a title, unless the clips start right under it.
            heads_data = row is above[-1] and len(above) < len(rows) and len(row.cells) > 1
            if whole or (known and heads_data):
                found.append(header)
    return max(found, key=lambda h: (bool(h.texts), bool(h.audio), h.row.line), default=None)


def entries(text: str, listing: Path, header: Header, audio: Container[str]) -> Iterator[Entry]:
    rows = [
        row
        for row in cells.rows(text, header.separator, audio)
        if row.line > header.row.line and row.cells != header.row.cells
    ]
    n_columns = len(header.row.cells)

    def fitness(column: int) -> tuple[int, bool, int]:
        # Row numbers under "id" may happen to be the names of clips; a path says more.
        names = [row.cell(column) for row in rows[:200] if row.cell(column) in audio]
        return len(set(names)), column in header.audio, sum(map(len, names))

    named = max(range(n_columns), key=fitness)
    texts = [column for column in header.texts if column != named]
    if not texts:
        found = ", ".join(f'"{cell.strip()}"' for cell in header.row.cells[:20])
        raise SaysoError(
            f'{listing}, line {header.row.line}: no column is named "text". It has {found}.'
        )
    for cut in rows:
        where = f"{listing}, line {cut.line}"
        if row := cells.rejoined(cut, texts[0], n_columns, header.separator):
            spoken = next(filter(None, map(row.cell, texts)), "")
            speaker = row.cell(header.speakers[0]) if header.speakers else ""
            yield Entry(where, row.cell(named), spoken, speaker)
        else:
            fault = f"has {len(cut.cells)} cells, not {n_columns}; put the text in quotes"
            yield Entry(where, fault=fault)
