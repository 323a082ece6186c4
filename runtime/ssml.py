"""SSML, parsed into steps. docs/text.md lists the elements and the limits."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NoReturn, TypeVar
from xml.parsers import expat

from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import Phone
from sayso.runtime import ssml_values as values
from sayso.runtime.steps import (
    Mark,
    OffsetMap,
    Pause,
    Phonemes,
    Reading,
    SayAs,
    Script,
    Step,
    Strength,
    Style,
    Substitute,
    Text,
)

MAX_DEPTH = 64
_BLOCKS = {"p": Strength.PARAGRAPH, "s": Strength.SENTENCE}
_TRANSPARENT = {"speak", "voice", "lang", "audio", "w", "token", "lookup"}
_UNSPOKEN = {"desc", "meta", "metadata", "lexicon"}
_ALPHABETS = {"ipa": "ipa"} | dict.fromkeys(
    ["cmu", "x-cmu", "cmudict", "x-cmudict", "arpabet", "x-arpabet", "cmu-arpabet"], "cmu"
)

_Value = TypeVar("_Value")


@dataclass
class _Element:
    name: str
    style: Style
    reading: Reading
    spoken: bool
    replacement: str | None = None  # the alias or the phones, for which the text is held back
    held: list[bytes] = field(default_factory=list)


def parse(markup: str, phone_set: Sequence[Phone], origin: str = "SSML") -> Script:
    """The steps of `markup`. `origin` names it in errors, which give a line and a column."""
    return _Parser(markup, phone_set, origin).run()


class _Parser:
    def __init__(self, markup: str, phone_set: Sequence[Phone], origin: str) -> None:
        self._markup, self._phone_set, self._origin = markup, phone_set, origin
        # XML allows nothing before its declaration, but a quoted string often starts with a blank.
        self._character = len(markup) - len(markup.lstrip("\ufeff \t\r\n"))
        self._data = markup[self._character :].encode(errors="surrogatepass")
        self._byte = 0
        self._steps: list[Step] = []
        self._offsets = OffsetMap()
        self._open = [_Element("", Style(), Reading.AUTO, spoken=True)]
        self._expat = expat.ParserCreate("utf-8")

    def run(self) -> Script:
        self._expat.StartElementHandler = self._start
        self._expat.EndElementHandler = self._end
        self._expat.CharacterDataHandler = self._text
        # Expat fetches nothing unless given a handler, and with no entities nothing can grow.
        self._expat.EntityDeclHandler = lambda *_: self._fail("entities cannot be declared")
        self._expat.SkippedEntityHandler = lambda name, _: self._fail(f"&{name}; is not defined")
        if not self._data.startswith(b"<"):
            self._fail("SSML starts with <speak>")
        try:
            self._expat.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if len(self._open) > 1 and cause in ("mismatched tag", "no element found"):
                cause = f"<{self._open[-1].name}> is not closed"
            elif "invalid token" in cause:
                cause = "not well-formed; write & as &amp; and < as &lt;, and quote attributes"
            self._fail(cause)
        return Script(self._steps, self._offsets)

    def _position(self) -> int:
        """The character at which the present event starts."""
        byte = max(self._expat.CurrentByteIndex, self._byte)
        self._character += len(self._data[self._byte : byte].decode(errors="ignore"))
        self._byte = byte
        return self._character

    def _fail(self, cause: str) -> NoReturn:
        lines = re.split(r"\r\n|\r|\n", self._markup[: self._position()])
        where = f"{self._origin}, line {len(lines)}, column {len(lines[-1]) + 1}"
        raise SaysoError(f"{where}: {cause}.") from None

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        prefix, _, name = tag.rpartition(":")
        parent = self._open[-1]
        if len(self._open) > MAX_DEPTH:
            self._fail(f"elements are nested more than {MAX_DEPTH} deep")
        if len(self._open) == 1 and name != "speak":
            self._fail(f"SSML starts with <speak>, not <{tag}>")
        if parent.replacement is not None:
            self._fail(f"<{parent.name}> can hold only text")
        element = _Element(name, parent.style, parent.reading, parent.spoken)
        element.spoken &= name not in _UNSPOKEN
        self._open.append(element)
        if element.spoken and not self._apply(element, attributes) and not prefix:
            self._fail(f"<{tag}> is not an SSML element")
        self._change(parent, element)

    def _apply(self, element: _Element, attributes: dict[str, str]) -> bool:
        """Act on an element's attributes. Returns whether the element is known."""

        def get(name: str, convert: Callable[[str], _Value], default: str | None = None) -> _Value:
            value = attributes.get(name, default)
            if value is None:
                self._fail(f'<{element.name}> needs the attribute "{name}"')
            try:
                return convert(value)
            except ValueError as error:
                self._fail(f'<{element.name} {name}="{value[:60]}">: {error}')

        style = element.style
        match element.name:
            case "p" | "s":
                self._steps.append(Pause(_BLOCKS[element.name]))
            case "break":
                strength = get("strength", lambda v: values.choice(v, values.STRENGTHS), "medium")
                ms = get("time", values.break_ms) if "time" in attributes else -1
                if strength is not None or ms > 0:
                    self._steps.append(Pause(strength or Strength.WEAK, ms))
            case "mark":
                self._steps.append(Mark(get("name", str)))
            case "prosody":
                element.style = Style(
                    get("rate", lambda v: values.rate(v, style.rate), "100%"),
                    get("pitch", lambda v: values.pitch(v, style.pitch), "100%"),
                    get("volume", lambda v: values.volume(v, style.volume), "100%"),
                    style.emphasis,
                )
            case "emphasis":
                level = get("level", lambda v: values.choice(v, values.EMPHASES), "moderate")
                element.style = replace(style, emphasis=level)
            case "say-as":
                element.reading = values.reading(get("interpret-as", str), get("format", str, ""))
            case "sub":
                element.replacement = get("alias", str)
            case "phoneme":
                alphabet = get("alphabet", lambda v: values.choice(v, _ALPHABETS), "ipa")
                if "alphabet" not in attributes and re.search("[A-Z]", get("ph", str)):
                    alphabet = "cmu"
                element.replacement = get(
                    "ph", lambda v: values.phones(v, alphabet, self._phone_set)
                )
            case _:
                return element.name in _TRANSPARENT
        return True

    def _change(self, old: _Element, new: _Element) -> None:
        if new.style != old.style:
            self._steps.append(new.style)
        if "say-as" in (old.name, new.name) and old.spoken and new.spoken:
            self._steps.append(SayAs(new.reading))

    def _text(self, text: str) -> None:
        element = self._open[-1]
        if not element.spoken:
            return
        start, end = self._position(), None
        if entity := re.compile(r"&#?\w+;").match(self._markup, start) if len(text) == 1 else None:
            end = entity.end()
        data = self._offsets.add(text, start, end)
        if element.replacement is None:
            self._steps.append(Text(data))
        else:
            element.held.append(data)

    def _end(self, _: str) -> None:
        element = self._open.pop()
        if element.replacement is not None:
            # An empty element still needs a place in the source for its words.
            at = self._position()
            text = b"".join(element.held) or self._offsets.add(" ", at, at)
            said = element.replacement.encode()
            self._steps.append(
                Substitute(said, len(text)) if element.name == "sub" else Phonemes(text, said)
            )
        if element.spoken and element.name in _BLOCKS:
            self._steps.append(Pause(_BLOCKS[element.name]))
        self._change(element, self._open[-1])
