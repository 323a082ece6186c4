"""decisions.csv, which says what stands, and which a user may edit."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from sayso.formats.atomic import write_bytes
from sayso.formats.corpus.cells import SEPARATORS, heading
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text

VERSION = 1
DECISIONS = "decisions.csv"
_NEEDED = ("recording", "start_ms", "end_ms", "decision")
COLUMNS = (*_NEEDED, "note", "version")
MAX_BYTES = 32_000_000  # of any one file; some 300,000 decisions


# Before every name and note, so that a spreadsheet makes no number, date or formula of it.
_TEXT_MARK = "'"
_BROWSERS_COPY = re.compile(r"decisions ?(\(\d+\)|-\d+)\.csv")
_WHOLE_NUMBER = re.compile(r"(\d{1,12}|\d{1,3}(?:[ '’\xa0\u202f]\d{3}){1,3})(?:[.,]0{1,2})?")


@dataclass(frozen=True)
class Decision:
    """Keep or drop the phones whose middles lie in a span of a recording."""

    recording: str  # a clip's name, or that of the long recording that the clip was cut from
    start_seconds: float
    end_seconds: float
    keep: bool
    note: str = field(default="", compare=False)

    def covers(self, other: "Decision") -> bool:
        return (
            self.recording == other.recording
            and self.start_seconds <= other.start_seconds
            and other.end_seconds <= self.end_seconds
        )

    def overlaps(self, other: "Decision") -> bool:
        return (
            self.recording == other.recording
            and self.start_seconds <= other.end_seconds
            and other.start_seconds <= self.end_seconds
        )


def _find_header(path: Path, lines: Iterator[str]) -> tuple[int, list[str], str]:
    """Its line's number, its columns, and what parts them. A title may stand above it."""
    known = {heading(column): column for column in COLUMNS}
    for number, line in enumerate(lines, 1):
        for delimiter in SEPARATORS:
            columns = [known.get(heading(cell), "") for cell in line.split(delimiter)]
            if set(_NEEDED) <= set(columns):
                return number, columns, delimiter
    raise SaysoError(f"{path}: no line names the columns {', '.join(_NEEDED)}.")


def _rows(path: Path) -> Iterator[tuple[str, dict[str, str]]]:
    """Each row under the header that is not blank, with where it is."""
    if not (text := read_text(path, max_bytes=MAX_BYTES)).strip():
        return
    n_above, columns, delimiter = _find_header(path, lines := io.StringIO(text))
    # Not the lenient reader of listings: this file is written back, so a misread row is lost.
    # Strict, or a quote left open would swallow the rows after it.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for cells in reader:
            where = f"{path}, line {n_above + reader.line_num}"
            if "".join(cells).strip():
                if not set(_NEEDED) <= set(row := dict(zip(columns, cells, strict=False))):
                    raise SaysoError(f"{where}: has too few cells.")
                yield where, row
    except csv.Error as error:
        where = f"{path}, line {n_above + reader.line_num}"
        raise SaysoError(f"{where}: {error}; look for a stray quote.") from error


def _whole_number(where: str, row: Mapping[str, str], column: str) -> int:
    if not (match := _WHOLE_NUMBER.fullmatch(row[column].strip())):
        raise SaysoError(
            f'{where}: {column} is "{row[column]}"; write a whole number, with no point or comma.'
        )
    return int(re.sub(r"\D", "", match[1]))


def _text(cell: str) -> str:
    """After the mark even spaces count, since a file's name may begin or end with one."""
    cell = cell.lstrip()
    return cell[1:] if cell.startswith(_TEXT_MARK) else cell.rstrip()


def _parse(where: str, row: Mapping[str, str]) -> Decision:
    if row.get("version", "").strip() and _whole_number(where, row, "version") > VERSION:
        raise SaysoError(f"{where}: was written by a newer Sayso; upgrade to read it.")
    if (verdict := row["decision"].strip().lower()) not in ("keep", "drop"):
        raise SaysoError(f'{where}: the decision is "{row["decision"]}"; write keep or drop.')
    # macOS and other systems spell an accent in a file's name in two ways.
    if not (recording := unicodedata.normalize("NFC", _text(row["recording"]))):
        raise SaysoError(f"{where}: names no recording.")
    start_ms, end_ms = (_whole_number(where, row, column) for column in ("start_ms", "end_ms"))
    if end_ms <= start_ms:
        raise SaysoError(f"{where}: end_ms, {end_ms}, is not after start_ms, {start_ms}.")
    note = _text(row.get("note", ""))
    return Decision(recording, start_ms / 1000, end_ms / 1000, verdict == "keep", note)


def to_row(decision: Decision) -> dict[str, str | int]:
    return {
        "recording": decision.recording,
        "start_ms": round(decision.start_seconds * 1000),
        "end_ms": round(decision.end_seconds * 1000),
        "decision": "keep" if decision.keep else "drop",
        "note": decision.note,
    }


def from_row(where: str, row: Mapping[str, object]) -> Decision:
    """The reverse of `to_row`, with the checks that a row of the file gets."""
    cells = {column: str(row[column]) for column in (*_NEEDED, "note")}
    if 2 * max(map(len, cells.values())) >= csv.field_size_limit():
        raise SaysoError(f"{where}: a cell is too long to be read back.")
    marked = {column: _TEXT_MARK + cells[column] for column in ("recording", "note")}
    return _parse(where, cells | marked)


def read_table(review_folder: Path) -> list[Decision]:
    """In the file's order. Where two overlap, the later one holds."""
    if review_folder.is_file():
        raise SaysoError(f"{review_folder}: is a file; name the folder that holds {DECISIONS}.")
    for path in review_folder.glob("decisions*.csv"):
        if _BROWSERS_COPY.fullmatch(path.name):  # to pass over it would lose the newest decisions
            raise SaysoError(
                f"{path}: only {DECISIONS} is read; rename this to that, or remove it."
            )
    if not (path := review_folder / DECISIONS).exists():
        return []
    return [_parse(where, row) for where, row in _rows(path) if row["decision"].strip()]


def write_table(review_folder: Path, decisions: Iterable[Decision]) -> None:
    stream = io.StringIO()
    writer = csv.DictWriter(stream, COLUMNS)
    writer.writeheader()
    for decision in decisions:
        marked = {"recording": _TEXT_MARK + decision.recording, "note": _TEXT_MARK + decision.note}
        writer.writerow(to_row(decision) | marked | {"version": VERSION})
    # The byte order mark tells Excel that the names are UTF-8.
    write_bytes(review_folder / DECISIONS, stream.getvalue().encode("utf-8-sig", "replace"))
