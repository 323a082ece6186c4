"""A compiled language, and the C front end on its own: text in, words with phones out."""

import os
import unicodedata
import zlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from sayso.formats import container, phoneset, spelling_text
from sayso.formats.errors import SaysoError
from sayso.formats.spelling import SpellingRules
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
    is_exclaimed: bool = False

    @property
    def is_weak(self) -> bool:
        """Whether it is a function word, which takes no accent."""
        return bool(self.word_class >= lib.SAYSO_CLASS_DETERMINER)


class Language:
    """The bundled English, or the language in a language file or a voice, by path or as bytes."""

    def __init__(self, source: str | os.PathLike[str] | bytes | None = None) -> None:
        if isinstance(source, bytes):
            self._origin = source.name if isinstance(source, container.FileCopy) else "the language"
            self._file = container.unpack(source, self._origin, verify=False)
        else:
            self._origin = str(ENGLISH if source is None else source)
            self._file = container.read(self._origin, verify=False)
        self.sections: dict[str, bytes | memoryview] = {
            name: data for name, data in self._file.items() if name.startswith("lang.")
        }
        if "lang.phoneset" not in self.sections:
            raise SaysoError(f"{self._origin}: holds no language.")
        self._data = ffi.from_buffer(self._file["lang.phoneset"].obj)
        handle = ffi.new("sayso_text_language **")
        status = lib.sayso_text_language_new(self._data, len(self._data), handle)
        if status == lib.SAYSO_ERR_VERSION:
            raise SaysoError(f"{self._origin}: made by a newer Sayso; upgrade to open it.")
        if status != lib.SAYSO_OK:
            raise container.damaged(self._origin, "its language")
        self.handle: Any = ffi.gc(handle[0], lib.sayso_text_language_free)
        self.tag: str = ffi.string(lib.sayso_text_language_tag(self.handle)).decode(
            errors="replace"
        )
        self.phones = phoneset.parse(self._text("lang.phoneset"), self._origin)

    def __reduce__(self) -> tuple[type["Language"], tuple[bytes] | tuple[()]]:
        return Language, () if self._origin == str(ENGLISH) else (self.to_bytes(),)

    def to_bytes(self) -> bytes:
        """A language file, even if this came from a voice."""
        variants = {name: data for name, data in self._file.items() if name == "build.variants"}
        return container.pack(self.sections | variants)

    @property
    def is_english(self) -> bool:
        """Whether English's own module reads it."""
        return "lang.spelling" not in self.sections

    @cached_property
    def rules(self) -> SpellingRules | None:
        """English has none."""
        if self.is_english:
            return None
        return spelling_text.parse(self._text("lang.spelling"), self._origin)

    def _text(self, section: str) -> str:
        return bytes(self.sections[section]).decode(errors="replace")

    def read(self, text: str, lexicon: Lexicon | None = None) -> list[SpokenWord]:
        return list(FrontEnd(self, lexicon).read(steps.plain(text)))

    def variants(self, word: SpokenWord) -> list[Pronunciation]:
        """The dictionary's other pronunciations of `word`. A voice file has none."""
        if word.word_class == lib.SAYSO_CLASS_LETTER:
            return []
        key = unicodedata.normalize("NFD", word.spelling).replace("ς", "σ")
        found = [
            (tuple(codes[0::2]), tuple(codes[1::2]))
            for codes in map(bytes.fromhex, self._variants.get(key, "").split())
        ]
        return [variant for variant in found if variant != (word.phones, word.stress)]

    @cached_property
    def _variants(self) -> dict[str, str]:
        if "build.variants" not in self._file:
            return {}
        lines = zlib.decompress(self._file["build.variants"]).decode().splitlines()
        return dict(line.split("\t") for line in lines)


_INPUTS = steps.Inputs(
    lib.sayso_text_feed,
    lib.sayso_text_substitute,
    lib.sayso_text_phonemes,
    lib.sayso_text_pause,
    lib.sayso_text_say_as,
    lib.sayso_text_option_set,
)


class FrontEnd:
    """Reads one passage after another, for one thread. Marks and styles change no word."""

    def __init__(self, language: Language, lexicon: Lexicon | None = None) -> None:
        self._kept_alive = language, lexicon
        made = lib.sayso_text_frontend_new(language.handle, lexicon.handle if lexicon else ffi.NULL)
        if made == ffi.NULL:
            raise MemoryError
        self.handle: Any = ffi.gc(made, lib.sayso_text_frontend_free)
        self._batch = ffi.new("sayso_word[]", _BATCH_WORDS)

    @property
    def n_skipped(self) -> int:
        """Characters of the last passage that could not be read."""
        return int(lib.sayso_text_n_skipped(self.handle))

    def read(self, passage: steps.Passage) -> Iterator[SpokenWord]:
        lib.sayso_text_reset(self.handle)
        for step in passage.steps:
            if (status := _INPUTS.take(self.handle, step)) != lib.SAYSO_OK:
                raise SaysoError(f"{step}: {ffi.string(lib.sayso_status_text(status)).decode()}.")
            yield from self._pull(passage.offsets)
        lib.sayso_text_finish(self.handle)
        yield from self._pull(passage.offsets)

    def _pull(self, offsets: steps.OffsetMap) -> Iterator[SpokenWord]:
        while count := lib.sayso_text_pull(self.handle, self._batch, _BATCH_WORDS):
            for word in self._batch[0:count]:
                yield SpokenWord(
                    ffi.string(word.spelling).decode(errors="replace"),
                    tuple(word.phones[0 : word.n_phones]),
                    tuple(word.stress[0 : word.n_phones]),
                    word.word_class,
                    word.boundary,
                    *offsets.span(word.text_start, word.text_end),
                    word.pause_ms,
                    bool(word.is_exclaimed),
                )
