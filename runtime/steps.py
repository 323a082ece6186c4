"""Input to the engine as a list of steps, one for each call of the C API."""

import bisect
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from sayso.runtime import controls

_BLOCK_CHARACTERS = 256  # a look-up decodes at most this much
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))


@dataclass(frozen=True)
class Feed:
    data: bytes


@dataclass(frozen=True)
class Substitute:
    alias: bytes
    source_size: int


@dataclass(frozen=True)
class Phonemes:
    text: bytes
    phones: bytes  # the language's own names: b"T AH0 M EY1 T OW2"


@dataclass(frozen=True)
class Pause:
    strength: int  # a sayso_break
    ms: int = -1  # -1 for the usual length


@dataclass(frozen=True)
class PlaceMark:
    name: str


@dataclass(frozen=True)
class Style:
    """Relative to the caller's settings: the first three multiply them, and emphasis adds."""

    rate: float = 1.0
    pitch: float = 1.0
    volume: float = 1.0
    emphasis: float = 0.0


@dataclass(frozen=True)
class SayAs:
    reading: int  # a sayso_reading


@dataclass(frozen=True)
class Option:
    option: int  # a sayso_text_option
    value: int


@dataclass(frozen=True)
class OtherLanguage:
    """Only a notice: SSML has named a language that is not the voice's."""

    tag: str


Step = Feed | Substitute | Phonemes | Pause | PlaceMark | Style | SayAs | Option | OtherLanguage


def options(*, punctuation: str, spell: bool, line_by_line: bool, emoji: bool) -> list[Step]:
    """The steps that say how the text after them is to be read."""
    values = controls.text_options(
        punctuation=punctuation, spell=spell, line_by_line=line_by_line, emoji=emoji
    )
    return [Option(option, value) for option, value in values.items()]


class Inputs(NamedTuple):
    """The C calls that take text. The synthesiser has one set, and the front end another."""

    feed: Callable[..., int]
    substitute: Callable[..., int]
    phonemes: Callable[..., int]
    pause: Callable[..., int]
    say_as: Callable[..., int]
    option: Callable[..., int]

    def take(self, handle: object, step: Step) -> int:
        """Make the call for `step`, and return its status. Marks and styles are not text."""
        match step:
            case Feed(data):
                return self.feed(handle, data, len(data))
            case Substitute(alias, source_size):
                return self.substitute(handle, alias, len(alias), source_size)
            case Phonemes(text, phones):
                return self.phonemes(handle, text, len(text), phones, len(phones))
            case Pause(strength, ms):
                return self.pause(handle, strength, ms)
            case SayAs(reading):
                return self.say_as(handle, reading)
            case Option(option, value):
                return self.option(handle, option, value)
        return 0


def count_characters(data: bytes) -> int:
    """How many start in this piece of UTF-8."""
    return len(data.translate(None, _CONTINUATION_BYTES))


class _Piece(NamedTuple):
    start: int  # in characters of the source
    end: int
    verbatim: bool
    data: bytes | None  # kept only where a byte is not a character


class OffsetMap:
    """From the engine's byte offsets back to characters of the source text or markup."""

    def __init__(self) -> None:
        self._offsets: list[int] = []
        self._pieces: list[_Piece] = []
        self._n_bytes = self._source_end = 0

    def add(self, text: str, start: int | None = None, end: int | None = None) -> bytes:
        """Note that `text` is fed next, and return its bytes.

        It lies in the source at `start`, by default straight after the last text. With `end`,
        it stands as a whole for the source up to there, as an entity does.
        """
        start = self._source_end if start is None else start
        # Lone surrogates become invalid bytes, which the engine skips and counts.
        data = text.encode(errors="surrogatepass")
        if end is not None:
            self._append(_Piece(start, end, False, None), len(data))
        elif len(data) == len(text):
            self._append(_Piece(start, start + len(text), True, None), len(data))
        else:
            for at in range(0, len(text), _BLOCK_CHARACTERS):
                block = text[at : at + _BLOCK_CHARACTERS]
                encoded = block.encode(errors="surrogatepass")
                self._append(
                    _Piece(start + at, start + at + len(block), True, encoded), len(encoded)
                )
        return data

    def span(self, start: int, end: int) -> tuple[int, int]:
        """The characters of the source that the bytes [start, end) came from."""
        if start >= self._n_bytes:
            return self._source_end, self._source_end
        first = self._character(start)[0]
        return first, self._character(min(end, self._n_bytes) - 1)[1] if end > start else first

    def forget(self, before: int) -> None:
        """Drop what only bytes before `before` need, so that an endless stream stays small."""
        count = max(bisect.bisect_right(self._offsets, before) - 1, 0)
        if 2 * count >= len(self._offsets):  # deleting seldom keeps the time linear
            del self._offsets[:count], self._pieces[:count]

    def _append(self, piece: _Piece, n_bytes: int) -> None:
        if n_bytes:
            self._offsets.append(self._n_bytes)
            self._pieces.append(piece)
            self._n_bytes += n_bytes
            self._source_end = piece.end

    def _character(self, offset: int) -> tuple[int, int]:
        index = max(bisect.bisect_right(self._offsets, offset) - 1, 0)
        piece, inside = self._pieces[index], offset - self._offsets[index]
        if not piece.verbatim:
            return piece.start, piece.end
        if piece.data is not None:
            inside = count_characters(piece.data[: inside + 1]) - 1
        return piece.start + inside, piece.start + inside + 1


class Passage(NamedTuple):
    steps: list[Step]
    offsets: OffsetMap

    @property
    def names_other_language(self) -> bool:
        return any(isinstance(step, OtherLanguage) for step in self.steps)


def plain(text: str) -> Passage:
    """Text with no markup. For a stream, take `Feed(offsets.add(piece))` for each piece."""
    offsets = OffsetMap()
    return Passage([Feed(offsets.add(text))], offsets)
