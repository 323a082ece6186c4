"""Dictionaries as people have them, told apart by their contents. See docs/pronunciation.md."""

import contextlib
import enum
import os
import re
import sqlite3
import sys
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from sayso.formats.dictionary import Row, rows
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import PhoneDefinition
from sayso.formats.textfile import read_text

ACUTE = "\u0301"
MAX_ROWS = 5_000_000  # of a database; a text file has a limit in bytes
_SQLITE_MAGIC = b"SQLite format 3\0"
_SAMPLE_LINES = 2000  # enough to tell the form by
_FESTIVAL = re.compile(r'\(\s*"([^"]+)"\s+[^\s()]+\s+\((\d{1,2})\)\s*(fix_yo)?\s*\)')
_BRACKETED = re.compile(r"[/\[]([^/\[\]]+)[/\]]")
_FIRST_BRACKET = re.compile(r'[\s,;]"?[/\[]')
_ROLE = re.compile(r"_|(\w+:)?[A-Z]{2,}\S*")  # gruut's part of speech
_FIRST_COLUMNS = re.compile(r"[^\t]+(\t+(\d[\d.,eE+-]*|_|[A-Z]{2,}))*\t+[^\t]+")
_HEADING = re.compile(r"ipa|phones|phonemes|pronunciation|transcription|probability", re.IGNORECASE)

_Item = TypeVar("_Item")


class Notation(enum.Enum):
    """What a row's fields hold."""

    NAMES = enum.auto()  # of the phones of a phone set
    IPA = enum.auto()
    MARKED_WORD = enum.auto()  # the word, with "+" or an acute at its stressed vowel
    VOWEL_NUMBER = enum.auto()  # the stressed vowel's, and then "fix_yo" if that е is a ё


class DictionaryFile(NamedTuple):
    notation: Notation
    rows: list[Row]


def read(
    path: str | os.PathLike[str], arpabet: Sequence[PhoneDefinition], encoding: str | None = None
) -> DictionaryFile:
    if _is_database(Path(path)):
        return DictionaryFile(Notation.IPA, _database_rows(Path(path)))
    lines = read_text(path, encoding=encoding).splitlines()
    filled = [line for line in lines if line.strip() and not line.startswith(("#", ";;"))]
    sample = filled[:: 1 + len(filled) // _SAMPLE_LINES]
    fielded = list(rows(sample))
    if not fielded:
        raise SaysoError(f"{path}: has no words; a line is a word and then its phones.")
    if _most(sample, lambda line: line.lstrip().startswith('("')):
        return DictionaryFile(Notation.VOWEL_NUMBER, _festival_rows(lines, path))
    names = {phone.name for phone in arpabet}
    fields = [field for row in fielded for field in row.fields]
    if _most(fields, lambda field: field.upper().rstrip("012") in names, 0.8):
        return DictionaryFile(Notation.NAMES, _word_rows(lines))
    if _most(fielded, _is_marked_word):
        marked = [row._replace(fields=[row.word, *row.fields][-1:]) for row in _word_rows(lines)]
        return DictionaryFile(Notation.MARKED_WORD, marked)
    if _most(sample, _FIRST_BRACKET.search):
        return DictionaryFile(Notation.IPA, _bracketed_rows(lines))
    n_tabs = Counter(line.strip().count("\t") for line in sample).most_common(1)[0][0]
    if n_tabs and _most(sample, lambda line: line.strip().count("\t") == n_tabs, 0.7):
        lines = list(map(_word_and_pronunciation, lines))
    found = _word_rows(lines)
    if _most(fielded, lambda row: row.fields and _ROLE.fullmatch(row.fields[0]), 0.9):
        found = [row._replace(fields=row.fields[1:]) for row in found]
    return DictionaryFile(Notation.IPA, found)


def _most(items: Sequence[_Item], test: Callable[[_Item], object], share: float = 0.5) -> bool:
    return sum(bool(test(item)) for item in items) > share * len(items)


def _is_database(path: Path) -> bool:
    with contextlib.suppress(OSError):  # read_text says what is wrong
        if path.is_file():
            with path.open("rb") as file:
                return file.read(len(_SQLITE_MAGIC)) == _SQLITE_MAGIC
    return False


def _database_rows(path: Path) -> list[Row]:
    query = "SELECT word, phonemes FROM word_phonemes ORDER BY pron_order, rowid LIMIT ?"
    address = f"{path.resolve().as_uri()}?immutable=1"
    try:
        with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
            found = database.execute(query, [MAX_ROWS + 1]).fetchall()
    except sqlite3.Error as error:
        raise SaysoError(f"{path}: is a database, but not a gruut lexicon ({error}).") from None
    if len(found) > MAX_ROWS:
        raise SaysoError(f"{path}: has over {MAX_ROWS:,} entries.")
    return [
        Row(number, str(word), list(map(sys.intern, str(phonemes or "").split())))
        for number, (word, phonemes) in enumerate(found, 1)
    ]


def _festival_rows(lines: Sequence[str], path: str | os.PathLike[str]) -> list[Row]:
    found = [
        Row(number, match[1], [field for field in match.groups()[1:] if field])
        for number, line in enumerate(lines, 1)
        for match in _FESTIVAL.finditer(line.partition(";")[0])
    ]
    if not found:
        raise SaysoError(
            f"{path}: of Festival's lexicons, only those that give the stressed vowel's number "
            'are read, as in ("вода" n (2)).'
        )
    return found


def _word_rows(lines: Sequence[str]) -> list[Row]:
    """Without a spreadsheet's headings, and the phrases that a first column may hold."""
    found = list(rows("" if _is_phrase(line) else line for line in lines))
    is_heading = [any(map(_HEADING.fullmatch, row.fields)) for row in found[:5]]
    return found[is_heading.index(True) + 1 :] if any(is_heading) else found


def _word_and_pronunciation(line: str) -> str:
    """Of a table, without further columns. A title is left as a word with no pronunciation."""
    if "\t" not in line.strip():
        return "" if line.startswith(("#", ";;")) else "_".join(line.split())
    found = _FIRST_COLUMNS.match(line.strip())
    return found[0] if found else line


def _is_phrase(line: str) -> bool:
    word, _, rest = line.strip().partition("\t")
    return bool(rest) and " " in word.strip()


def _is_marked_word(row: Row) -> bool:
    """Whether the row is one word, or that word and then the same with its stress."""

    def bare(word: str) -> str:
        return re.sub("[+\u0300-\u036f]", "", unicodedata.normalize("NFD", word.lower()))

    if len(row.fields) != 1:
        return not row.fields
    marks = set(unicodedata.normalize("NFD", row.fields[0])) & {"+", ACUTE}
    return bool(marks) and bare(row.fields[0]) == bare(row.word)


def _bracketed_rows(lines: Sequence[str]) -> list[Row]:
    """As in ipa-dict: "ton  /tɔnː/, /tuːn/"."""
    found = []
    for number, line in enumerate(lines, 1):
        if (start := _FIRST_BRACKET.search(line)) and not line.startswith(("#", ";;")):
            word = line[: start.start()].strip().strip('",;')
            variants = _BRACKETED.findall(line, start.start())
            found += [Row(number, word, variant.split()) for variant in variants or [""]]
    return found
