"""Handles on the C voice and synthesiser, which free themselves in the right order."""

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from sayso.formats.errors import SaysoError
from sayso.runtime._native import ffi, lib
from sayso.runtime.controls import FACTORS, RANGES

if TYPE_CHECKING:  # `sayso say` loads this module, and neither of these
    from numpy.typing import NDArray

    from sayso.runtime.lexicon import Lexicon

TUNING_NAMES: tuple[str, ...] = tuple(ffi.string(lib.sayso_engine_tuning_fields()).decode().split())
ALL_TUNING_NAMES = (
    *TUNING_NAMES,
    *ffi.string(lib.sayso_engine_unstored_tuning_fields()).decode().split(),
)
COST_ONE = 64  # the integer cost of one standard deviation, at weight 1


class VoiceHandle:
    """A voice from a file or from its bytes, which lasts while a synthesiser uses it."""

    def __init__(self, source: str | os.PathLike[str] | bytes) -> None:
        made = ffi.new("sayso_voice **")
        if isinstance(source, bytes):
            self.path: str = getattr(source, "name", "the voice in memory")  # a FileCopy has one
            self._data = source  # which C reads in place; Python aligns a bytes object's contents
            status = lib.sayso_voice_from_memory(source, len(source), made)
        else:
            self.path = os.fspath(source)
            if b"\0" in (name := os.fsencode(source)):
                raise SaysoError(f"{self.path!r}: not a possible file name.")
            status = lib.sayso_voice_open(name, made)
        if status == lib.SAYSO_ERR_IO:
            raise SaysoError(f"{self.path}: cannot open: {os.strerror(ffi.errno)}.")
        self.check(status)
        self.pointer = ffi.gc(made[0], lib.sayso_voice_close)
        self.sample_rate: int = lib.sayso_voice_sample_rate(self.pointer)
        tag = ffi.string(lib.sayso_voice_language_tag(self.pointer))
        self.language_tag: str = tag.decode(errors="replace")

    def check(self, status: int) -> int:
        """Pass on a count, or raise the error that a negative `status` stands for."""
        if status < 0:
            raise SaysoError(f"{self.path}: {ffi.string(lib.sayso_status_text(status)).decode()}.")
        return status


class SynthHandle:
    """One synthesiser, for one thread at a time."""

    def __init__(
        self,
        voice: VoiceHandle,
        tuning: Mapping[str, float] | None = None,
        lexicon: "Lexicon | None" = None,
    ) -> None:
        self.voice, self._lexicon = voice, lexicon
        made = ffi.new("sayso_synth **")
        voice.check(lib.sayso_synth_new(voice.pointer, made))
        self.pointer = ffi.gc(made[0], lib.sayso_synth_free, lib.sayso_synth_bytes())
        for name, value in (tuning or {}).items():
            if name not in ALL_TUNING_NAMES:
                raise SaysoError(f'"{name}" cannot be tuned. Use {", ".join(ALL_TUNING_NAMES)}.')
            if lib.sayso_tune(self.pointer, name.encode(), value):
                raise SaysoError(f"{name}={value:g} is out of range; see docs/tuning.md.")
        if lexicon:
            voice.check(lib.sayso_use_lexicon(self.pointer, lexicon.handle))

    def set_controls(self, factors: Mapping[str, float], sample_rate: int) -> None:
        """`factors` has the rate, pitch and volume."""
        for name, value in {**factors, "sample_rate": sample_rate}.items():
            low, high = RANGES[name]
            if not low <= value <= high:
                what = name.replace("_", " ")
                raise SaysoError(f"A {what} of {value:g} is outside {low:g} to {high:g}.")
        self.voice.check(lib.sayso_set_sample_rate(self.pointer, sample_rate))
        for name, value in factors.items():
            self.voice.check(lib.sayso_set(self.pointer, FACTORS[name], value))

    def choose(self, text: str, *, regrets: bool = False) -> "NDArray[Any]":
        """The units that `text` would be spoken with, as choices.CHOICE. Makes no sound."""
        from sayso.runtime import choices

        return choices.choose(self, text, regrets)
