"""A lexicon as a CSV or TSV with a header, whose columns may be in any order and among others."""

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

from sayso.formats.dropped import FileError

MAX_TITLE_ROWS = 10
_SEPARATORS = "\t,;"
_ENTRY = re.compile(r"=|\s[A-Z]{2}[012]\b")  # so not a title


@dataclass(frozen=True)
class LexiconTable:
    entries: dict[int, tuple[str, str]]  # a word and its pronunciation, by the number of their line
    unread: list[str]  # the headings of the other columns


def _rows(lines: list[str], separator: str) -> Iterator[tuple[int, int, list[str]]]:
    """The first line of each row, its number of lines, and its cells. A comment has none."""
    fed = ("\n" if line.lstrip().startswith(("# ", ";;;")) else f"{line}\n" for line in lines)
    reader, reached = csv.reader(fed, delimiter=separator, skipinitialspace=True), 0
    for cells in reader:
        yield reached + 1, reader.line_num - reached, [" ".join(cell.split()) for cell in cells]
        reached = reader.line_num


def _entries(
    lines: list[str], place: str, separator: str, header_line: int, key: int, values: list[int]
) -> dict[int, tuple[str, str]]:
    entries: dict[int, tuple[str, str]] = {}
    rows = (row for row in _rows(lines, separator) if row[0] >= header_line)
    *_, header = next(rows)
    for line, n_lines, cells in rows:
        if not any(cells) or cells == header or lines[line - 1].lstrip().startswith("#"):
            continue
        where = f"{place}, line {line}"
        if any(cells[len(header) :]):
            raise FileError(
                where, "has more cells than the header; put a cell with a comma in quotes."
            )
        cells += [""] * len(header)
        value = next(filter(None, (cells[i] for i in values)), "")
        if n_lines > 1 and separator in cells[key] + value:
            raise FileError(where, "has a quote that is not closed on its line.")
        if not (cells[key] and value):
            raise FileError(where, "needs both a word and its pronunciation.")
        entries[line] = cells[key], value
    return entries


def read_table(
    text: str, place: str, heads_keys: Callable[[str], bool], heads_values: Callable[[str], bool]
) -> LexiconTable | None:
    """None if `text` has no header. Only titles and comments may stand above one."""
    lines = text.split("\n")
    try:
        for separator in _SEPARATORS:
            filled = (row for row in _rows(lines, separator) if any(row[2]))
            for line, _, cells in islice(filled, MAX_TITLE_ROWS):
                keys = [i for i, cell in enumerate(cells) if heads_keys(cell)]
                values = [i for i, cell in enumerate(cells) if heads_values(cell)]
                if keys and values and "=" not in "".join(cells):
                    entries = _entries(lines, place, separator, line, keys[0], values)
                    used = (keys[0], *values)
                    return LexiconTable(
                        entries, [c for i, c in enumerate(cells) if c and i not in used]
                    )
                is_title = not any(cells[1:]) and not _ENTRY.search(cells[0])
                if not (is_title or cells[0].startswith(("#", "sep="))):
                    break
    except csv.Error as error:
        raise FileError(place, f"cannot be read as a table: {error}.") from error
    return None
