"""The units that a text would be spoken with, as an array."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats.records import record_type
from sayso.runtime._engine import SynthHandle
from sayso.runtime._native import ffi, lib

CHOICE = record_type("sayso_engine_choice", ffi)
_BATCH = 8192


def choose(synth: SynthHandle, text: str, regrets: bool) -> NDArray[Any]:
    data = text.encode(errors="replace")
    synth.voice.check(lib.sayso_feed(synth.pointer, data, len(data)))
    lib.sayso_finish(synth.pointer)
    batch = np.zeros(_BATCH, CHOICE)
    out = ffi.cast("sayso_engine_choice *", ffi.from_buffer(batch))
    batches = [np.zeros(0, CHOICE)]
    while count := synth.voice.check(lib.sayso_engine_choose(synth.pointer, out, _BATCH, regrets)):
        batches.append(batch[:count].copy())
    return np.concatenate(batches)
