"""A compiled language, and the C front end on its own: text in, words with phones out."""

import os
import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from sayso.formats import container, phoneset
from sayso.formats.errors import SaysoError
from sayso.runtime import steps
from sayso.runtime._native import ffi, lib
from sayso.runtime.lexicon import Lexicon

ENGLISH = Path(__file__).parent / "data" / "english.lang"
_BATCH_WORDS = 64

Pronunciation = tuple[tuple[int, ...], tuple[int, ...]]  # phones, and the stress of each


class SpokenWord(NamedTuple):
    """A spoken word, as in frontend/word.h. `start` and `end` count characters of the text."""

    spelling: str
    phones: tuple[int, ...]
    stress: tuple[int, ...]
    word_class: int
    boundary: int
    start: int
    end: int
    pause_ms: int = -1

    @property
    def is_weak(self) -> bool:
        """Whether it is a function word, which takes no accent."""
        return bool(self.word_class >= lib.SAYSO_CLASS_DETERMINER)


Word = SpokenWord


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
        self.handle: Any = ffi.gc(handle[0], lib.sayso_text_language_free)
        listing = bytes(self.sections["lang.phoneset"]).decode(errors="replace")
        self.phones = phoneset.parse(listing, self._origin)

    def __reduce__(self) -> tuple[type["Language"], tuple[str]]:
        return Language, (self._origin,)

    def read(self, text: str, lexicon: Lexicon | None = None) -> list[SpokenWord]:
        return list(FrontEnd(self, lexicon).read(steps.plain(text)))

    def variants(self, word: SpokenWord) -> list[Pronunciation]:
        """The dictionary's other pronunciations of `word`. A voice file has none."""
        if word.word_class == lib.SAYSO_CLASS_LETTER:
            return []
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


_BOUNDARIES = (  # by steps.Strength
    lib.SAYSO_BOUNDARY_MINOR,
    lib.SAYSO_BOUNDARY_COMMA,
    lib.SAYSO_BOUNDARY_CLAUSE,
    lib.SAYSO_BOUNDARY_SENTENCE,
    lib.SAYSO_BOUNDARY_PARAGRAPH,
)
_INPUTS = steps.Inputs(
    lib.sayso_text_feed,
    lib.sayso_text_substitute,
    lib.sayso_text_phonemes,
    lambda handle, strength, ms: lib.sayso_text_pause(handle, _BOUNDARIES[strength], ms),
    lib.sayso_text_say_as,
)


class FrontEnd:
    """Reads one script after another, for one thread. Marks and styles change no word."""

    def __init__(self, language: Language, lexicon: Lexicon | None = None) -> None:
        self._kept_alive = language, lexicon
        made = lib.sayso_text_frontend_new(language.handle, lexicon.handle if lexicon else ffi.NULL)
        if made == ffi.NULL:
            raise MemoryError
        self.handle: Any = ffi.gc(made, lib.sayso_text_frontend_free)
        self._batch = ffi.new("sayso_word[]", _BATCH_WORDS)

    @property
    def n_skipped(self) -> int:
        """Characters of the last script that could not be read."""
        return int(lib.sayso_text_n_skipped(self.handle))

    def read(self, script: steps.Script) -> Iterator[SpokenWord]:
        lib.sayso_text_reset(self.handle)
        for step in script.steps:
            if (status := _INPUTS.take(self.handle, step)) != lib.SAYSO_OK:
                raise SaysoError(f"{step}: {ffi.string(lib.sayso_status_text(status)).decode()}.")
            yield from self._pull(script.offsets)
        lib.sayso_text_finish(self.handle)
        yield from self._pull(script.offsets)

    def _pull(self, offsets: steps.OffsetMap) -> Iterator[SpokenWord]:
        while count := lib.sayso_text_pull(self.handle, self._batch, _BATCH_WORDS):
            for word in self._batch[0:count]:
                yield SpokenWord(
                    ffi.string(word.spelling).decode(),
                    tuple(word.phones[0 : word.n_phones]),
                    tuple(word.stress[0 : word.n_phones]),
                    word.word_class,
                    word.boundary,
                    *offsets.span(word.text_start, word.text_end),
                    word.pause_ms,
                )
