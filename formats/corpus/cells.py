"""Splits a table into cells.

The csv module would let one unpaired quote swallow the rows after it, and transcripts are full of
those. Here a quote wraps a cell only if its partner ends one; any other quote is part of the text.
"""

import csv
import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from unicodedata import east_asian_width

from sayso.formats.textfile import printable

SEPARATORS = "|\t;,"  # those least likely in prose first
PUNCTUATION = ";,"
_COMMENT = re.compile(r"sep=|#(?!N/A|[A-Z/0]+[!?])")  # a spreadsheet's #REF! is a fault to report
_WRAPPED = re.compile(r'"(?=.*[|\t;,:(])((?:[^"]|"")*+)"[,;\t ]*')
_STOPS = tuple(".?!…。？！।؟")
_CLOSERS = "\"'”’»)"
_CLOSING = re.compile(rf"[{_CLOSERS}]+( |$)")


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]  # with their spaces, and no empty ones at the end
    n_cells: int = 0  # with those
    quoted: frozenset[int] = frozenset()

    def cell(self, column: int) -> str:
        return self.cells[column].strip() if column < len(self.cells) else ""

    def unread(self, n_columns: int) -> str:
        """A note of the cells beyond so many, if it has any."""
        rest = " ".join(" ".join(self.cells[n_columns:]).split())
        return rest and f'"{printable(rest[:40])}" is in a column of its own, and is not read'


def heading(cell: str) -> str:
    """A column's name in lower case, without its spaces or punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())


def rows(
    text: str, separator: str, audio: Container[str], *, literal: bool = False
) -> Iterator[Row]:
    """The rows that are not blank. With `literal`, only a spreadsheet's own quoting is undone."""
    mark = re.escape(separator)
    quoted = re.compile(rf' *+"((?:[^"]|"")*+)" *+(?={mark}|\n|\Z)')
    plain = re.compile(rf"[^{mark}\n]*")
    new_row = re.compile(rf"\n[^\s{mark}]+{mark}(?! )")

    def wraps(inside: str, row_is_quoted: bool) -> bool:
        if "\n" in inside and separator in inside:
            pieces = re.split(rf"[{mark}\n]", inside)
            if new_row.search(inside) or any(piece in audio for piece in pieces):
                return False
        return not literal or row_is_quoted or '""' in inside

    at, line = 0, 1
    while at < len(text):
        start, cells, in_quotes = at, list[str](), set[int]()
        while not cells or text[at - 1 : at] == separator:
            match = quoted.match(text, at)
            if match and wraps(match[1], text[start] == '"'):
                in_quotes.add(len(cells))
                cells.append(match[1].replace('""', '"').strip())
            else:
                match = plain.match(text, at)
                assert match
                cells.append(match[0])
            at = match.end() + 1
        n_cells = len(cells)
        while cells and not cells[-1].strip():
            cells.pop()
        if cells and not _is_comment(cells, audio):
            yield Row(line, cells, n_cells, frozenset(in_quotes))
        line += text.count("\n", start, at)


def _is_comment(cells: list[str], audio: Container[str]) -> bool:
    first = cells[0].strip()
    heads_row_numbers = first == "#" and len(cells) > 1
    return bool(_COMMENT.match(first)) and not heads_row_numbers and first not in audio


def is_padded(rows: list[Row], n_columns: int) -> bool:
    """Whether most rows end in empty cells, as when a spreadsheet has a column of odd notes."""
    whole = [row for row in rows if len(row.cells) == n_columns]
    return 2 * sum(row.n_cells > n_columns for row in whole) > len(whole)


def _continues(text: str, piece: str) -> bool:
    """Whether the comma between these is the sentence's own, as in "Well, yes" or "1,000"."""
    if not (text and piece):
        return False
    if piece.startswith(" "):
        return not text.endswith(_STOPS) or piece.rstrip().endswith(_STOPS) or piece[-1] in _CLOSERS
    is_unspaced = all(east_asian_width(c) == "W" and c.isalpha() for c in (text[-1], piece[0]))
    return is_unspaced or (text[-1] + piece[0]).isdigit() or bool(_CLOSING.match(piece))


def fitted(row: Row, column: int, n_columns: int, separator: str, padded: bool) -> Row | None:
    """`row`, with the text in `column` whole again if bare commas cut it. None if unsure.

    Any cells that it still has beyond `n_columns` are notes.
    """
    surplus = len(row.cells) - n_columns
    if surplus <= 0 or padded or column in row.quoted:
        return row
    if separator not in PUNCTUATION:
        return None
    text, *pieces = row.cells[column : column + surplus + 1]
    rest = row.cells[column + surplus + 1 :]
    while rest and pieces and pieces[0].startswith(" "):  # a note would come last
        text += separator + pieces.pop(0)
    while pieces:
        # Whether ", retake" goes on from a full stop shows only at the end of the row.
        ahead = separator.join(pieces) if pieces[0].startswith(" ") else pieces[0]
        if not _continues(text, ahead):
            break
        text += separator + pieces.pop(0)
    if pieces and (rest or pieces[0].startswith(" ") or not text.rstrip(_CLOSERS).endswith(_STOPS)):
        return None
    return replace(row, cells=[*row.cells[:column], text, *pieces, *rest])


def _uncut_pipe_listing(lines: list[str], mark: str) -> list[str] | None:
    """If a spreadsheet cut each line at `mark`, and filled the shorter ones out with more."""
    if not any(line.endswith((mark, f'{mark}""')) for line in lines):
        return None
    try:
        grid = [next(csv.reader([line], delimiter=mark, strict=True), []) for line in lines]
    except csv.Error:
        return None
    filled = [row for row in grid if any(row)]
    if len({len(row) for row in filled}) != 1 or not all("|" in row[0] for row in filled):
        return None
    return [mark.join(row).rstrip(mark) for row in grid]


def unwrapped(text: str, audio: Container[str]) -> str:
    """A listing as it was before a spreadsheet took its lines for cells and saved them again."""
    lines = text.split("\n")
    for mark in PUNCTUATION:
        if uncut := _uncut_pipe_listing(lines, mark):
            return "\n".join(uncut)
    wrapped = [match for line in lines if (match := _WRAPPED.fullmatch(line))]
    if any(piece in audio for m in wrapped[:200] for piece in re.split(r'[|\t;,:"(]', m[1])):
        lines = [m[1].replace('""', '"') if (m := _WRAPPED.fullmatch(s)) else s for s in lines]
    return "\n".join(lines)
