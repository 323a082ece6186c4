"""A metadata.csv with no header, as LJ Speech and Piper have: an id, then text or a speaker.

Nothing in "id|text|normalised" or "id|speaker|text" says which it is, so the columns are told apart
by what they hold, and a listing that is neither is refused.
"""

import re
from collections import Counter
from dataclasses import replace

from sayso.formats.corpus import cells
from sayso.formats.corpus.columns import WORD, agree, most, same_speech
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import SAMPLE_LINES, Source
from sayso.formats.errors import OptionError

_MAX_COLUMNS = 16
_MAX_SPEAKER_WORDS = 3
_MIN_SERIAL_ROWS = 5
_UNCLEAR = "cannot tell which column is the text"
_MEASURE = re.compile(r"\d*[.,:]\d[\d.,:]*")  # such as a duration


def fits(source: Source) -> bool:
    return source.separator is not None


def _prose(values: list[str]) -> int:
    """How much like sentences a column is. A speaker's name repeats, and has no full stop."""
    return sum(len(WORD.findall(v)) + 3 * v.endswith(tuple('.?!"')) for v in set(values))


def _is_short(values: list[str]) -> bool:
    return all(len(value.split()) <= _MAX_SPEAKER_WORDS for value in values)


def _never_repeats(values: list[str]) -> bool:
    """As row numbers, dates and the codes of prompts do not, and a speaker's name does."""
    return len(set(values)) == len(values) >= _MIN_SERIAL_ROWS


def _is_normalised(text: str, other: str) -> bool:
    """Spelling a text out does not shorten it, while a note may well quote a few of its words."""
    return same_speech(text, other) and len(other.split()) >= len(text.split())


def _roles(columns: dict[int, list[str]], source: Source) -> tuple[list[int], list[int]]:
    """The columns of text, with the last and so the normalised one first; and those of speakers."""
    wanted = source.choices.text_column
    columns = {i: columns[i] for i in reversed(columns)}
    worded = {
        i: v for i, v in columns.items() if not most(map(_MEASURE.fullmatch, filter(None, v)))
    }
    if wanted is None:
        main = columns[max(columns, key=lambda i: _prose(columns[i]))]
        texts = [i for i, values in worded.items() if values is main or agree(values, main)]
        speakers = [i for i in worded if i not in texts]
        if texts and all(_is_short(columns[i]) for i in speakers):
            return texts, [i for i in speakers if not _never_repeats(columns[i])]
    elif wanted.isdecimal() and (text := int(wanted) - 1) in columns:
        repeating = (i for i, values in worded.items() if 2 * len(set(values)) <= len(values))
        return [text], [i for i in repeating if i != text and _is_short(columns[i])]
    doubt = f'has no header, and no column "{wanted}" of text' if wanted else _UNCLEAR
    raise OptionError(
        "{0}: {1}. Name the text column by its number with {text_column}, or add a header.",
        source.path,
        doubt,
    )


def _uncut(row: cells.Row, separator: str, source: Source) -> cells.Row:
    """In "a,Ann,Well, yes" the space shows which comma is the sentence's own."""
    name = next((i for i, cell in enumerate(row.cells) if cell in source.audio), 0)
    if row.quoted or len(row.cells) < 3 or row.cells[name or 1].startswith(" "):
        return row  # the separators may all have a space
    joined = row.cells[:1]
    for cell in row.cells[1:]:
        if cell.startswith(" "):
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return replace(row, cells=joined)


def _name_column(rows: list[cells.Row], source: Source) -> int:
    def n_named(column: int) -> int:
        return len({c for row in rows[:SAMPLE_LINES] if (c := row.cell(column)) in source.audio})

    return 0 if n_named(0) else max(range(_MAX_COLUMNS), key=n_named)


def _usual_width(rows: list[cells.Row]) -> int:
    widths = Counter(len(row.cells) for row in rows if 1 < len(row.cells) <= _MAX_COLUMNS)
    return max(sorted(widths), key=widths.__getitem__, default=2)


def read(source: Source) -> Entries:
    separator = source.separator or "|"
    rows = list(cells.rows(source.text, separator, source.audio, literal=separator == "|"))
    whole = (
        [_uncut(row, separator, source) for row in rows] if separator in cells.PUNCTUATION else rows
    )
    name, n_columns = _name_column(whole, source), _usual_width(whole)
    if separator in cells.PUNCTUATION:
        has_pairs = any(len(row.cells) == 2 and row.cell(name) in source.audio for row in whole)
        # If some rows are pairs, the others have more commas in their text, or a note.
        n_columns = 2 if has_pairs else n_columns
        rows = rows if n_columns == 2 and name == 0 else whole
    whole = [row for row in whole if len(row.cells) == n_columns]
    columns = {i: [row.cell(i) for row in whole] for i in range(n_columns) if i != name}
    texts, speakers = _roles(columns, source)
    padded = separator != "|" and cells.is_padded(rows, n_columns)

    def entry(cut: cells.Row) -> Entry:
        where, n_cells = source.place(cut.line), len(cut.cells)
        row = cells.fitted(cut, texts[0], n_columns, separator, padded)
        if row is None and source.choices.text_column:
            row = cut
        if row is None and separator not in cells.PUNCTUATION:
            if n_cells == 3 and _is_normalised(*cut.cells[1:]):
                return Entry(where, cut.cell(0), cut.cell(2))  # normalised only where needed
            return Entry(where, fault=f"has {n_cells} cells, where most have {n_columns}")
        if row is None:
            fault = "may end in a note; put the text in quotes, or name the text column"
            return Entry(where, cut.cell(name), fault=fault)
        if n_cells == 1 and row.cell(0) not in source.audio:
            return Entry(where, fault=f'not in the form "id{separator}text"')
        spoken = next(filter(None, map(row.cell, texts)), "")
        speaker = " ".join(filter(None, map(row.cell, speakers))) if spoken else ""
        return Entry(where, row.cell(name), spoken, speaker, note=row.unread(n_columns))

    numbers = " or else ".join(str(i + 1) for i in texts)
    uses = f"recordings from column {name + 1}", f"text from column {numbers}"
    return Entries([entry(row) for row in rows], uses)
