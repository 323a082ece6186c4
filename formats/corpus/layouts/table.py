"""A CSV or TSV whose header names its columns. A title may stand above it."""

from itertools import islice, takewhile

from sayso.formats.corpus import cells
from sayso.formats.corpus.columns import AUDIO, TEXT, Columns, headed, named
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source
from sayso.formats.dropped import FileError

MAX_TITLE_ROWS = 50


def _header(source: Source) -> tuple[str, cells.Row] | None:
    """The separator and the row most like a header, above any that names a recording."""
    found, wanted = [], source.choices.text_column
    for separator in cells.SEPARATORS:
        rows = list(islice(cells.rows(source.text, separator, source.audio), MAX_TITLE_ROWS + 2))
        above = list(takewhile(lambda row: not any(c in source.audio for c in row.cells), rows))
        for row in above:
            audio, texts = {*headed(row.cells, AUDIO)}, {*headed(row.cells, TEXT)}
            if wanted and not wanted.isdecimal():
                texts.update(named(row.cells, wanted))
            is_whole = audio and texts and len(audio | texts) > 1
            # One known word may be part of a title, unless the clips start right under it.
            heads_data = row is above[-1] and len(above) < len(rows) and len(row.cells) > 1
            if is_whole or (heads_data and (audio or texts or source.choices.layout)):
                found.append(((bool(texts), bool(audio), row.line), separator, row))
    return max(found, key=lambda header: header[0])[1:] if found else None


def fits(source: Source) -> bool:
    return _header(source) is not None


def read(source: Source) -> Entries:
    if not (found := _header(source)):
        raise FileError(source.path, 'has no header. Add one, such as "path,text".')
    separator, header = found
    rows = [
        row
        for row in cells.rows(source.text, separator, source.audio)
        if row.line > header.line and row.cells != header.cells
    ]
    if not rows:
        return Entries([])
    n_columns, wanted = len(header.cells), source.choices.text_column
    columns = Columns(source.place(header.line), header.cells, rows, source.audio, wanted)
    padded, entries = cells.is_padded(rows, n_columns), []
    for cut in rows:
        where = source.place(cut.line)
        if row := cells.fitted(cut, columns.texts[0], n_columns, separator, padded):
            entries.append(Entry(where, *columns.entry(row), note=row.unread(n_columns)))
        else:
            fault = f"has {len(cut.cells)} cells, not {n_columns}; put the text in quotes"
            entries.append(Entry(where, cut.cell(columns.audio), fault=fault))
    return Entries(entries, columns.uses())
