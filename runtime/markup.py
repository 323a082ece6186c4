"""SSML as steps, from the C library's parser. docs/ssml.md lists the elements and the limits."""

from typing import Any

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import printable
from sayso.runtime import steps
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import Language


class _Source:
    """Finds the characters of the markup that the parser's bytes are. Offsets only ever rise."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._byte = self._character = 0

    def character(self, byte: int) -> int:
        self._character += steps.count_characters(self._data[self._byte : byte])
        self._byte = byte
        return self._character


def parse(markup: str, language: Language, origin: str = "SSML") -> steps.Passage:
    """The steps of `markup`. `origin` names it in errors, which give a line and a column."""
    data = markup.encode(errors="surrogatepass")
    made = lib.sayso_text_ssml_new(language.handle, data, len(data))
    if made == ffi.NULL:
        raise MemoryError
    parser = ffi.gc(made, lib.sayso_text_ssml_free)
    step, error = ffi.new("sayso_ssml_step *"), ffi.new("sayso_ssml_error *")
    source, offsets = _Source(data), steps.OffsetMap()
    # A break may yet change the pause after a sentence, so a sentence waits for what follows it.
    found: list[steps.Step] = [steps.Option(lib.SAYSO_TEXT_HOLD, 1)]
    while (status := lib.sayso_text_ssml_next(parser, step, error)) > 0:
        found.append(_convert(step, source, offsets))
    if status:
        cause = printable(ffi.string(error.message).decode(errors="replace"))
        raise SaysoError(f"{origin}, line {error.line}, column {error.column}: {cause}.")
    return steps.Passage(found, offsets)


def _convert(step: Any, source: _Source, offsets: steps.OffsetMap) -> steps.Step:
    data = ffi.unpack(step.text, step.size)
    text = data.decode(errors="surrogatepass")

    def standing_for_source(shown: str) -> bytes:
        return offsets.add(shown, source.character(step.start), source.character(step.end))

    match step.kind:
        case lib.SAYSO_SSML_TEXT:
            return steps.Feed(offsets.add(text, source.character(step.start)))
        case lib.SAYSO_SSML_CHARACTER:
            return steps.Feed(standing_for_source(text))
        case lib.SAYSO_SSML_END_WORD:
            return steps.Substitute(b"", 0)
        case lib.SAYSO_SSML_SUBSTITUTE:
            return steps.Substitute(data, len(standing_for_source(" ")))
        case lib.SAYSO_SSML_PHONEMES:
            phones = ffi.unpack(step.phones, step.phones_size)
            return steps.Phonemes(standing_for_source(text or " "), phones)
        case lib.SAYSO_SSML_PAUSE:
            return steps.Pause(step.strength, step.ms)
        case lib.SAYSO_SSML_MARK:
            return steps.PlaceMark(text)
        case lib.SAYSO_SSML_STYLE:
            style = step.style
            return steps.Style(style.rate, style.pitch, style.volume, style.emphasis)
        case lib.SAYSO_SSML_SAY_AS:
            return steps.SayAs(step.reading)
    return steps.OtherLanguage(text)
