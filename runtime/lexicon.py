"""A user's lexicon, compiled for a language. docs/text.md describes the format."""

import os
import re
import warnings
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from sayso.formats import textfile
from sayso.formats.errors import FileError, SaysoError
from sayso.formats.lexicon_table import read_table
from sayso.runtime._native import ffi, lib

if TYPE_CHECKING:
    from sayso.runtime.language import Language

MAX_BYTES = 16_000_000


def _heads_keys(cell: str) -> bool:
    return bool(lib.sayso_text_heads_keys(data := cell.encode(errors="replace"), len(data)))


def _heads_values(cell: str) -> bool:
    return bool(lib.sayso_text_heads_values(data := cell.encode(errors="replace"), len(data)))


def _line(key: str, separator: str, value: str) -> str:
    """In quotes, no character of either can be taken for a separator or a comment."""
    return separator.join('"' + cell.strip().replace('"', '""') + '"' for cell in (key, value))


class _BadLine(FileError):
    number: int


class Lexicon:
    """`handle` is a `sayso_lexicon *` for any voice with the language's phones.

    It lasts as long as this object does. `text` is the source, for cache keys.
    """

    def __init__(self, text: str, language: "Language", origin: str = "lexicon") -> None:
        self.text, self._language, self._origin = text, language, origin
        data = text.encode(errors="surrogatepass")
        made, bad_line, cause = ffi.new("sayso_lexicon **"), ffi.new("size_t *"), ffi.new("char **")
        status = lib.sayso_text_lexicon_new(language.handle, data, len(data), made, bad_line, cause)
        if status == lib.SAYSO_ERR_SYNTAX:
            line = text.split("\n")[bad_line[0] - 1].strip()
            advice = ffi.string(cause[0]).decode() if cause[0] else self._advice(line)
            shown = textfile.printable(line[:60])
            shown = shown if shown.startswith('"') else f'"{shown}"'
            reason = f"cannot read {shown}. {advice}"
            error = _BadLine(f"{origin}, line {bad_line[0]}", reason)
            error.number = bad_line[0]
            raise error
        if status != lib.SAYSO_OK:
            raise SaysoError(f"{origin}: {ffi.string(lib.sayso_status_text(status)).decode()}.")
        self.handle: Any = ffi.gc(made[0], lib.sayso_lexicon_free)

    @classmethod
    def read(
        cls, path: str | os.PathLike[str], language: "Language", encoding: str | None = None
    ) -> Self:
        """Warns of a table's columns that it does not read."""
        text = textfile.read_text(path, max_bytes=MAX_BYTES, encoding=encoding)
        origin = textfile.display_name(path)
        if table := read_table(text, origin, _heads_keys, _heads_values):
            lines = [""] * max(table.entries, default=0)  # each entry keeps its line, for errors
            for number, (key, value) in table.entries.items():
                lines[number - 1] = _line(key, ",", value)
            text = "\n".join(lines)
            if unread := ", ".join(f'"{textfile.printable(name)}"' for name in table.unread):
                warnings.warn(f"{origin}: these columns are not read: {unread}.", stacklevel=2)
        return cls(text, language, origin)

    @classmethod
    def from_mapping(cls, entries: Mapping[str, str], language: "Language") -> Self:
        """Each value is what would follow "=" in a file."""
        for key, value in entries.items():
            if not (isinstance(key, str) and isinstance(value, str)):
                raise TypeError(f"a lexicon maps str to str, not {key!r} to {value!r}")
            if re.search(r"[\r\n]", key + value):
                raise FileError(f"lexicon, entry {key!r}", "has a line end.")
        try:
            return cls("\n".join(_line(k, " = ", v) for k, v in entries.items()), language)
        except _BadLine as error:
            key = list(entries)[error.number - 1]
            raise FileError(f"lexicon, entry {key!r}", error.reason) from None

    def __reduce__(self) -> tuple[type[Self], tuple[str, "Language", str]]:
        return type(self), (self.text, self._language, self._origin)

    def _advice(self, line: str) -> str:
        names = {phone.name.upper() for phone in self._language.phones[1:]}
        _, *value = re.split(r"[=\t,;]" if re.search(r"[=\t,;]", line) else " ", line, maxsplit=1)
        fields = "".join(value).partition(" #")[0].replace('"', " ").split()
        unknown = [field for field in fields if field.rstrip("012").upper() not in names]
        cause = ""
        if unknown and ("=" not in line or len(unknown) < len(fields)):
            cause = f'"{textfile.printable(unknown[0][:20])}" is not a phone. '
        return (
            f'{cause}Write a word and its phones, as in "tomato T AH0 M AA1 T OW2", or a '
            'respelling, as in "SQL = sequel".'
        )
