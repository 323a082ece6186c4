"""A metadata.csv with no header, as LJ Speech and Piper have: an id, then text or a speaker.

Nothing in "id|text|normalised" or "id|speaker|text" says which it is, so the columns are told apart
by what they hold.
"""

import re
from collections import Counter
from collections.abc import Container, Iterator
from pathlib import Path

from sayso.formats.corpus import cells
from sayso.formats.corpus.records import Entry
from sayso.formats.errors import SaysoError

_MAX_COLUMNS = 16
_MAX_SPEAKER_WORDS = 3
_WORD = re.compile(r"[^\W\d_]+")
_MEASURE = re.compile(r"\d*[.,:]\d[\d.,:]*")  # such as a duration
_NUMBER_WORD = re.compile(
    r"\b(zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|hundred|thousand"
    r"|first|second|third|(twen|thir|for|four|fif|six|seven|eigh|nine)(teen|ty))\b"
)


def _same_speech(one: str, other: str) -> bool:
    one, other = one.lower(), other.lower()
    words, others = sorted((set(_WORD.findall(one)), set(_WORD.findall(other))), key=len)
    if one == other or (words and 3 * len(words & others) > len(others)):
        return True
    both = f"{one} {other}"  # "$5" and "five dollars" share no word
    spelled = len(_NUMBER_WORD.findall(both))
    return bool(re.search(r"\d", both)) and spelled > 0 and 3 * spelled >= len(others - words)


def _prose(values: list[str]) -> int:
    """How much like sentences a column is. A speaker's name repeats, and has no full stop."""
    return sum(len(_WORD.findall(v)) + 3 * v.endswith(tuple('.?!"')) for v in set(values))


def _most(votes: list[bool]) -> bool:
    return 2 * sum(votes) > len(votes)


def _roles(rows: list[cells.Row], n_columns: int, listing: Path) -> tuple[list[int], list[int]]:
    """The columns of text, with the last and so the normalised one first; and those of speakers."""
    columns = {i: [row.cell(i) for row in rows] for i in range(n_columns - 1, 0, -1)}
    main = max(columns, key=lambda i: _prose(columns[i]))
    texts, speakers = [], []
    for i, values in columns.items():
        pairs = [pair for pair in zip(values, columns[main], strict=True) if all(pair)]
        if _most([bool(_MEASURE.fullmatch(value)) for value, _ in pairs]):
            continue
        if i == main or _most([_same_speech(*pair) for pair in pairs]):
            texts.append(i)
        elif all(len(value.split()) <= _MAX_SPEAKER_WORDS for value in values):
            speakers.append(i)
        else:
            texts = []
            break
    if not texts:
        raise SaysoError(
            f'{listing}: cannot tell which column is the text. Add a header, such as "id|text".'
        )
    return texts, speakers


def _uncut(row: cells.Row, separator: str) -> cells.Row:
    """In "a,Well, yes" the space shows which comma is the sentence's own."""
    if separator not in cells.PUNCTUATION or len(row.cells) < 3 or row.cells[1].startswith(" "):
        return row
    joined = row.cells[:2]
    for cell in row.cells[2:]:
        if cell.startswith(" "):
            joined[-1] += separator + cell
        else:
            joined.append(cell)
    return cells.Row(row.line, joined)


def _id_first(rows: list[cells.Row], audio: Container[str]) -> list[cells.Row]:
    def n_named(column: int) -> int:
        return len({row.cell(column) for row in rows[:200] if row.cell(column) in audio})

    if n_named(0):
        return rows
    i = max(range(_MAX_COLUMNS), key=n_named)
    return [cells.Row(r.line, [r.cell(i), *r.cells[:i], *r.cells[i + 1 :]]) for r in rows]


def entries(text: str, listing: Path, separator: str, audio: Container[str]) -> Iterator[Entry]:
    rows = list(cells.rows(text, separator, audio, literal=separator == "|"))
    rows = [_uncut(row, separator) for row in _id_first(rows, audio)]
    widths = Counter(len(row.cells) for row in rows if 1 < len(row.cells) <= _MAX_COLUMNS)
    n_columns = max(sorted(widths), key=widths.__getitem__, default=2)
    if separator in cells.PUNCTUATION and any(
        r.cell(0) in audio for r in rows if len(r.cells) == 2
    ):
        n_columns = 2  # the other rows only have more commas in their text
    whole = [row for row in rows if len(row.cells) == n_columns]
    texts, speakers = _roles(whole, n_columns, listing)
    for cut in rows:
        where = f"{listing}, line {cut.line}"
        row = cells.rejoined(cut, texts[0], n_columns, separator)
        if row is None and len(cut.cells) == 3 and _same_speech(*cut.cells[1:]):
            yield Entry(where, cut.cell(0), cut.cell(2))  # normalised only where there was need
        elif row is None:
            yield Entry(where, fault=f"has {len(cut.cells)} cells, where most have {n_columns}")
        elif len(row.cells) == 1 and row.cell(0) not in audio:
            yield Entry(where, fault=f'not in the form "id{separator}text"')
        else:
            spoken = next(filter(None, map(row.cell, texts)), "")
            speaker = " ".join(filter(None, map(row.cell, speakers))) if spoken else ""
            yield Entry(where, row.cell(0), spoken, speaker)
