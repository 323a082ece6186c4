"""The Python way in: open a voice, and have it say or stream text."""

import itertools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal, NamedTuple, Self

import numpy as np

from sayso.formats.errors import SaysoError
from sayso.runtime import installed, markup, notices, steps
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.runtime.speech import Speech
from sayso.runtime.stream import Stream

BUNDLED = Path(installed.DEFAULT)

Punctuation = Literal["none", "some", "most", "all"]


class _Opened(NamedTuple):
    handle: VoiceHandle
    language: Language
    lexicon: Lexicon | None


class Voice:
    """A voice file, mapped into memory. Any number of threads may speak with it at once.

    `path` is by default the bundled voice. It may also be a name that `sayso voices` lists, or a
    voice file's bytes. `lexicon` has your own pronunciations (docs/text.md), as a file or as a dict
    such as {"SQL": "sequel"}. `tuning` overrides the voice's settings by name (docs/tuning.md).
    Bad input of any kind raises SaysoError.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | bytes | bytearray | memoryview | None = None,
        *,
        lexicon: str | os.PathLike[str] | Mapping[str, str] | Lexicon | None = None,
        tuning: Mapping[str, float] | None = None,
    ) -> None:
        # Bytes that could change under a speech are copied.
        source = bytes(path) if isinstance(path, bytearray | memoryview) else path
        source = source if isinstance(source, bytes) else installed.find(source)
        handle, language = VoiceHandle(source), Language(source)
        self._tuning = dict(tuning or {})
        SynthHandle(handle, self._tuning)  # a wrong tuning or a damaged codec is reported now
        if isinstance(lexicon, Mapping):
            own_words: Lexicon | None = Lexicon.from_mapping(lexicon, language)
        elif lexicon is None or isinstance(lexicon, Lexicon):
            own_words = lexicon
        else:
            own_words = Lexicon.read(lexicon, language)
        self._opened: _Opened | None = _Opened(handle, language, own_words)
        self._path, self._sample_rate = handle.path, handle.sample_rate
        self._language_tag = handle.language_tag

    @property
    def sample_rate(self) -> int:
        """The voice's own, in Hz."""
        return self._sample_rate

    @property
    def language(self) -> str:
        """The BCP 47 tag of the language that it reads, such as "en-US"."""
        return self._language_tag

    def stream(
        self,
        text: str | Iterable[str],
        *,
        rate: float = 1.0,
        pitch: float = 1.0,
        volume: float = 1.0,
        sample_rate: int | None = None,
        ssml: bool = False,
        punctuation: Punctuation = "none",
        spell: bool = False,
        line_by_line: bool = False,
        emoji: bool = True,
    ) -> Stream:
        """Speak `text` chunk by chunk. It may come in pieces, and speech starts before the last.

        `rate` (0.25 to 6), `pitch` (0.5 to 2) and `volume` (0 to 4) are factors. `sample_rate` is
        from 8000 to 48000 Hz. With `ssml`, the text is markup, and is read whole first.
        `punctuation` says which marks are named, `spell` names every character, `line_by_line`
        makes each line end a sentence, and `emoji` says whether they are named or skipped.
        """
        if (opened := self._opened) is None:
            raise SaysoError(f"{self._path}: the voice is closed.")
        if isinstance(text, bytes | bytearray):
            raise TypeError("text must be str, or pieces of str; decode it first")
        pieces = iter([text] if isinstance(text, str) else text)
        options = steps.options(
            punctuation=punctuation, spell=spell, line_by_line=line_by_line, emoji=emoji
        )
        script: Iterable[steps.Step]
        if ssml:
            script, offsets = passage = markup.parse("".join(pieces), opened.language)
            if passage.names_other_language:
                notices.warn_of_other_language(self._language_tag)
        else:
            offsets = steps.OffsetMap()
            script = (steps.Feed(offsets.add(piece)) for piece in pieces)
        return Stream(
            SynthHandle(opened.handle, self._tuning, opened.lexicon),
            itertools.chain(options, script),
            offsets,
            {"rate": rate, "pitch": pitch, "volume": volume},
            self._sample_rate if sample_rate is None else sample_rate,
        )

    def say(
        self,
        text: str,
        *,
        rate: float = 1.0,
        pitch: float = 1.0,
        volume: float = 1.0,
        sample_rate: int | None = None,
        ssml: bool = False,
        punctuation: Punctuation = "none",
        spell: bool = False,
        line_by_line: bool = False,
        emoji: bool = True,
    ) -> Speech:
        """Speak all of `text`. The options are those of `stream`."""
        stream = self.stream(
            text,
            rate=rate,
            pitch=pitch,
            volume=volume,
            sample_rate=sample_rate,
            ssml=ssml,
            punctuation=punctuation,
            spell=spell,
            line_by_line=line_by_line,
            emoji=emoji,
        )
        chunks = list(stream)
        return Speech(
            np.concatenate([np.zeros(0, np.int16), *(chunk.samples for chunk in chunks)]),
            stream.sample_rate,
            tuple(itertools.chain.from_iterable(chunk.words for chunk in chunks)),
            tuple(itertools.chain.from_iterable(chunk.phones for chunk in chunks)),
            tuple(itertools.chain.from_iterable(chunk.marks for chunk in chunks)),
            sum(chunk.n_skipped for chunk in chunks),
        )

    def close(self) -> None:
        """Let go of the file. Streams that have begun run to their end."""
        self._opened = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Voice({self._path!r})"
