"""Handles on the C voice and synthesiser, which free themselves in the right order."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats.container import FileCopy
from sayso.formats.errors import SaysoError
from sayso.runtime._native import ffi, lib
from sayso.runtime.lexicon import Lexicon

TUNING_NAMES: tuple[str, ...] = tuple(ffi.string(lib.sayso_engine_tuning_fields()).decode().split())
ALL_TUNING_NAMES = (
    *TUNING_NAMES,
    *ffi.string(lib.sayso_engine_unstored_tuning_fields()).decode().split(),
)
COST_ONE = 64  # the integer cost of one standard deviation, at weight 1

CHOICE = np.dtype(
    [
        *((name, "u4") for name in ("unit", "leaf")),
        *((name, "i4") for name in ("target_cost", "join_cost", "regret")),
        *((name, "u1") for name in ("phone", "half", "previous", "next", "flags", "is_natural")),
        *((name, "i2") for name in ("f0", "duration")),
    ],
    align=True,
)
_CHOICE_BATCH = 8192


class VoiceHandle:
    """A voice from a file or from its bytes, which lasts while a synthesiser uses it."""

    def __init__(self, source: str | os.PathLike[str] | bytes) -> None:
        made = ffi.new("sayso_voice **")
        if isinstance(source, bytes):
            self.path = source.name if isinstance(source, FileCopy) else "the voice in memory"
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
        lexicon: Lexicon | None = None,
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

    def _choose(self, data: bytes, regrets: bool) -> Iterator[NDArray[Any]]:
        self.voice.check(lib.sayso_feed(self.pointer, data, len(data)))
        lib.sayso_finish(self.pointer)
        batch = np.zeros(_CHOICE_BATCH, CHOICE)
        out = ffi.cast("sayso_engine_choice *", ffi.from_buffer(batch))
        while count := self.voice.check(
            lib.sayso_engine_choose(self.pointer, out, len(batch), regrets)
        ):
            yield batch[:count].copy()

    def choose(self, text: str, *, regrets: bool = False) -> NDArray[Any]:
        """The units that `text` would be spoken with, as CHOICE records. Makes no sound."""
        batches = list(self._choose(text.encode(errors="replace"), regrets))
        return np.concatenate([np.zeros(0, CHOICE), *batches])
