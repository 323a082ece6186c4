"""Sayso: small, fast, unit-selection text to speech. The names here are the whole public API.

import sayso

speech = sayso.Voice().say("Hello there.")
speech.save("hello.wav")
"""

from sayso.formats.errors import SaysoError
from sayso.runtime.speech import Mark, Phone, Speech, Word
from sayso.runtime.stream import Stream
from sayso.runtime.voice import Voice

__all__ = ["Mark", "Phone", "SaysoError", "Speech", "Stream", "Voice", "Word"]
