"""A user's lexicon, compiled for a language. docs/text.md describes the format."""

import os
import re
import unicodedata
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Self

from sayso.formats import textfile
from sayso.formats.errors import SaysoError
from sayso.runtime._native import ffi, lib

if TYPE_CHECKING:
    from sayso.runtime.language import Language

MAX_BYTES = 16_000_000


class Lexicon:
    """`handle` is a `sayso_lexicon *` for any voice with the language's phones.

    It lasts as long as this object does. `text` is the source, for cache keys.
    """

    def __init__(self, text: str, language: "Language", origin: str = "lexicon") -> None:
        self.text, self._language, self._origin = text, language, origin
        data = text.encode(errors="surrogatepass")
        made, bad_line = ffi.new("sayso_lexicon **"), ffi.new("size_t *")
        status = lib.sayso_text_lexicon_new(language.handle, data, len(data), made, bad_line)
        if status == lib.SAYSO_ERR_SYNTAX:
            line = text.split("\n")[bad_line[0] - 1].strip()
            raise SaysoError(f"{origin}, line {bad_line[0]}: {self._fault(line)}")
        if status != lib.SAYSO_OK:
            raise SaysoError(f"{origin}: {ffi.string(lib.sayso_status_text(status)).decode()}.")
        self.handle: Any = ffi.gc(made[0], lib.sayso_lexicon_free)

    @classmethod
    def read(
        cls, path: str | os.PathLike[str], language: "Language", encoding: str | None = None
    ) -> Self:
        text = textfile.read_text(path, max_bytes=MAX_BYTES, encoding=encoding)
        return cls(text, language, textfile.display_name(path))

    @classmethod
    def from_mapping(cls, entries: Mapping[str, str], language: "Language") -> Self:
        """Each value is what would follow "=" in a file."""
        for key, value in entries.items():
            if not (isinstance(key, str) and isinstance(value, str)):
                raise TypeError(f"a lexicon maps str to str, not {key!r} to {value!r}")
            if re.search(r"[\r\n]|(^|\s)#", f"{key} {value}") or "=" in key:
                raise SaysoError(f'lexicon, entry {key!r}: has a line end, "=" or "#".')
        return cls("".join(f"{key} = {value}\n" for key, value in entries.items()), language)

    def __reduce__(self) -> tuple[type[Self], tuple[str, "Language", str]]:
        return type(self), (self.text, self._language, self._origin)

    def _fault(self, line: str) -> str:
        names = {phone.name.upper() for phone in self._language.phones[1:]}
        fields = (line.partition("=")[2] or " ".join(line.split()[1:])).partition(" #")[0].split()
        unknown = [field for field in fields if field.rstrip("012").upper() not in names]
        cause = ""
        if not line.isprintable() and "\t" not in line:
            cause = "It has a control character. "
        elif not all(unicodedata.normalize("NFKD", c)[0].isascii() for c in line):
            cause = "It may have a character that cannot be spoken. "
        elif unknown and ("=" not in line or len(unknown) < len(fields)):
            cause = f'"{unknown[0][:20]}" is not a phone. '
        return (
            f'cannot read "{line[:60]}". {cause}Write a word and its phones, as in '
            '"tomato T AH0 M AA1 T OW2", or a respelling, as in "SQL = sequel".'
        )
