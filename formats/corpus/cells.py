"""Splits a table into cells.

The csv module would let one unpaired quote swallow the rows after it, and transcripts are full of
those. Here a quote wraps a cell only if its partner ends one; any other quote is part of the text.
"""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass

SEPARATORS = "|\t;,"  # those least likely in prose first
PUNCTUATION = ";,"
_COMMENT = re.compile(r"sep=|#(?!N/A|[A-Z/0]+[!?])")  # a spreadsheet's #REF! is a fault to report


@dataclass(frozen=True)
class Row:
    line: int
    cells: list[str]  # with their spaces, and no empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column].strip() if column < len(self.cells) else ""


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
        start, cells = at, list[str]()
        while not cells or text[at - 1 : at] == separator:
            match = quoted.match(text, at)
            if match and wraps(match[1], text[start] == '"'):
                cells.append(match[1].replace('""', '"').strip())
            else:
                match = plain.match(text, at)
                assert match
                cells.append(match[0])
            at = match.end() + 1
        while cells and not cells[-1].strip():
            cells.pop()
        if cells and not _is_comment(cells, audio):
            yield Row(line, cells)
        line += text.count("\n", start, at)


def _is_comment(cells: list[str], audio: Container[str]) -> bool:
    first = cells[0].strip()
    heads_row_numbers = first == "#" and len(cells) > 1
    return bool(_COMMENT.match(first)) and not heads_row_numbers and first not in audio


def rejoined(row: Row, column: int, n_columns: int, separator: str) -> Row | None:
    """`row` with the text in `column` whole again, if bare commas cut it. None if unsure."""
    surplus = len(row.cells) - n_columns
    if surplus <= 0:
        return row
    pieces = row.cells[column : column + surplus + 1]
    sure = column == n_columns - 1 or all(piece.startswith(" ") for piece in pieces[1:])
    if separator not in PUNCTUATION or not sure:
        return None
    rest = row.cells[column + surplus + 1 :]
    return Row(row.line, [*row.cells[:column], separator.join(pieces), *rest])
