"""A compiled language, and the C reader on its own: text in, words with phones out."""

import os
import zlib
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from sayso._native import ffi, lib
from sayso.formats import container, phoneset
from sayso.formats.errors import SaysoError

ENGLISH = Path(__file__).parent / "data" / "english.lang"
_BATCH_WORDS = 64

Pronunciation = tuple[tuple[int, ...], tuple[int, ...]]  # phones, and the stress of each


class Word(NamedTuple):
    """A spoken word, as in text/word.h. `start` and `end` count characters of the text."""

    spelling: str
    phones: tuple[int, ...]
    stress: tuple[int, ...]
    word_class: int
    boundary: int
    start: int
    end: int


class Language:
    """The bundled English, or the language in a language file or a voice."""

    def __init__(self, path: str | os.PathLike[str] | None = None) -> None:
        self._origin = str(ENGLISH if path is None else path)
        self._file = container.read(self._origin, verify=False)
        self.sections: dict[str, bytes | memoryview] = {
            name: data for name, data in self._file.items() if name.startswith("lang.")
        }
        if "lang.phoneset" not in self.sections:
            raise SaysoError(f"{self._origin}: holds no language.")
        self._data = ffi.from_buffer(self._file["lang.phoneset"].obj)
        handle = ffi.new("sayso_text_language **")
        if lib.sayso_text_language_new(self._data, len(self._data), handle) != lib.SAYSO_OK:
            raise container.damaged(self._origin, "its language")
        self._handle = ffi.gc(handle[0], lib.sayso_text_language_free)
        listing = bytes(self.sections["lang.phoneset"]).decode(errors="replace")
        self.phones = phoneset.parse(listing, self._origin)

    def __reduce__(self) -> tuple[type["Language"], tuple[str]]:
        return Language, (self._origin,)

    def read(self, text: str, lexicon: Any = None) -> list[Word]:
        data = text.encode(errors="replace")
        reader = ffi.gc(
            lib.sayso_text_reader_new(self._handle, ffi.NULL), lib.sayso_text_reader_free
        )
        lib.sayso_text_feed(reader, data, len(data))
        lib.sayso_text_finish(reader)
        batch = ffi.new("sayso_word[]", _BATCH_WORDS)
        words: list[Word] = []
        while count := lib.sayso_text_pull(reader, batch, _BATCH_WORDS):
            words += [
                Word(
                    ffi.string(word.spelling).decode(),
                    tuple(word.phones[0 : word.n_phones]),
                    tuple(word.stress[0 : word.n_phones]),
                    word.word_class,
                    word.boundary,
                    len(data[: word.text_start].decode(errors="ignore")),
                    len(data[: word.text_end].decode(errors="ignore")),
                )
                for word in batch[0:count]
            ]
        return words

    def variants(self, word: Word) -> list[Pronunciation]:
        """The dictionary's other pronunciations of `word`. A voice file has none."""
        found = [
            (tuple(codes[0::2]), tuple(codes[1::2]))
            for codes in map(bytes.fromhex, self._variants.get(word.spelling, "").split())
        ]
        return [variant for variant in found if variant != (word.phones, word.stress)]

    @cached_property
    def _variants(self) -> dict[str, str]:
        if "build.variants" not in self._file:
            return {}
        lines = zlib.decompress(self._file["build.variants"]).decode().splitlines()
        return dict(line.split("\t") for line in lines)
