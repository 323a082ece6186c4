"""The Python way in: open a voice, and have it say or stream text."""

import itertools
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np

from sayso.formats.errors import SaysoError
from sayso.runtime import steps
from sayso.runtime._engine import SynthHandle, VoiceHandle
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.runtime.speech import Speech
from sayso.runtime.stream import Stream

BUNDLED = Path(__file__).parent / "data" / "default.voice"


class _Opened(NamedTuple):
    handle: VoiceHandle
    language: Language
    lexicon: Lexicon | None


class Voice:
    """A voice file, mapped into memory. Any number of threads may speak with it at once.

    `path` is by default the bundled voice. `lexicon` names a file of your own pronunciations
    (docs/text.md), and `tuning` overrides the voice's settings by name (docs/tuning.md).
    Bad input of any kind raises SaysoError.
    """

    def __init__(
        self,
        path: str | os.PathLike[str] | None = None,
        *,
        lexicon: str | os.PathLike[str] | None = None,
        tuning: Mapping[str, float] | None = None,
    ) -> None:
        handle = VoiceHandle(BUNDLED if path is None else path)
        language = Language(handle.path)
        self._tuning = dict(tuning or {})
        SynthHandle(handle, self._tuning)  # a wrong tuning or a damaged codec is reported now
        own_words = None if lexicon is None else Lexicon.read(lexicon, language)
        self._opened: _Opened | None = _Opened(handle, language, own_words)
        self._path, self._sample_rate = handle.path, handle.sample_rate

    @property
    def sample_rate(self) -> int:
        """The voice's own, in Hz."""
        return self._sample_rate

    def stream(
        self,
        text: str | Iterable[str],
        *,
        rate: float = 1.0,
        pitch: float = 1.0,
        volume: float = 1.0,
        sample_rate: int | None = None,
        ssml: bool = False,
    ) -> Stream:
        """Speak `text` chunk by chunk. It may come in pieces, and speech starts before the last.

        `rate` (0.5 to 4), `pitch` (0.5 to 2) and `volume` (0 to 4) are factors. `sample_rate` is
        from 8000 to 48000 Hz. With `ssml`, the text is markup, and is read whole first.
        """
        if (opened := self._opened) is None:
            raise SaysoError(f"{self._path}: the voice is closed.")
        if isinstance(text, bytes | bytearray):
            raise TypeError("text must be str, or pieces of str; decode it first")
        pieces = iter([text] if isinstance(text, str) else text)
        script: Iterable[steps.Step]
        if ssml:
            from sayso.runtime.ssml import parse

            script, offsets = parse("".join(pieces), opened.language.phones)
        else:
            offsets = steps.OffsetMap()
            script = (steps.Text(offsets.add(piece)) for piece in pieces)
        synth = SynthHandle(opened.handle, self._tuning, opened.lexicon)
        output_rate = self._sample_rate if sample_rate is None else sample_rate
        return Stream(synth, script, offsets, steps.Style(rate, pitch, volume), output_rate)

    def say(
        self,
        text: str,
        *,
        rate: float = 1.0,
        pitch: float = 1.0,
        volume: float = 1.0,
        sample_rate: int | None = None,
        ssml: bool = False,
    ) -> Speech:
        """Speak all of `text`. The options are those of `stream`."""
        stream = self.stream(
            text, rate=rate, pitch=pitch, volume=volume, sample_rate=sample_rate, ssml=ssml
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
