"""Sayso: small, fast, unit-selection text to speech. The names here are the whole public API.

import sayso

sayso.build("my-recordings", "mine.voice")
speech = sayso.Voice("mine.voice").say("Hello there.")
speech.save("hello.wav")
"""

# Nothing is loaded until it is used, not even `typing`: the command line comes through here, and a
# program that only speaks never needs the builder.
TYPE_CHECKING = False
_ON_FIRST_USE = {
    "SaysoError": "formats.errors",
    "c_sources": "runtime.sources",
    "Mark": "runtime.speech",
    "Phone": "runtime.speech",
    "Speech": "runtime.speech",
    "Word": "runtime.speech",
    "Stream": "runtime.stream",
    "Voice": "runtime.voice",
    "build": "builder.api",
    "shrink": "builder.api",
    "BuildReport": "builder.report",
    "ShrinkReport": "builder.report",
    "Finding": "builder.detect.findings",
    "Cause": "formats.dropped",
    "DroppedClip": "formats.dropped",
}

if TYPE_CHECKING:
    from sayso.builder.api import build, shrink
    from sayso.builder.detect.findings import Finding
    from sayso.builder.report import BuildReport, ShrinkReport
    from sayso.formats.dropped import Cause, DroppedClip
    from sayso.formats.errors import SaysoError
    from sayso.runtime.sources import c_sources
    from sayso.runtime.speech import Mark, Phone, Speech, Word
    from sayso.runtime.stream import Stream
    from sayso.runtime.voice import Voice
else:

    def __getattr__(name: str) -> object:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module 'sayso' has no attribute {name!r}")
        import importlib

        module = importlib.import_module(f"sayso.{_ON_FIRST_USE[name]}")
        return globals().setdefault(name, getattr(module, name))

    def __dir__() -> list[str]:
        return [*{*globals(), *_ON_FIRST_USE}]


__all__ = [
    "BuildReport",
    "Cause",
    "DroppedClip",
    "Finding",
    "Mark",
    "Phone",
    "SaysoError",
    "ShrinkReport",
    "Speech",
    "Stream",
    "Voice",
    "Word",
    "build",
    "c_sources",
    "shrink",
]
