"""Calls the encoder in builder/native."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.codec.model import DAMAGED
from sayso.builder.codec.unit import UnitAudio, check_units
from sayso.formats.errors import SaysoError
from sayso.runtime._native import lib as runtime

_MAX_BYTES_PER_SAMPLE = 8  # the longest escape codes, and the side information of tiny units


class PackedRuns:
    """Runs in the arrays that C reads, so that training can code them many times."""

    def __init__(self, runs: Sequence[Sequence[UnitAudio]]) -> None:
        units = [unit for run in runs for unit in run]
        check_units(units)
        periods = np.concatenate([unit.period_samples for unit in units])
        voiced = np.concatenate([unit.voiced for unit in units])
        samples = np.concatenate([unit.samples for unit in units])
        self.n_samples = len(samples)
        self._fields = {  # these keep the arrays alive
            "n_units": len(units),
            "unit_types": ffi.new("int32_t[]", [int(unit.unit_type) for unit in units]),
            "n_periods": ffi.new("int32_t[]", [len(unit.voiced) for unit in units]),
            "starts_run": ffi.new("uint8_t[]", [i == 0 for run in runs for i in range(len(run))]),
            "period_samples": ffi.from_buffer("int32_t[]", periods.astype(np.int32)),
            "voiced": ffi.from_buffer("uint8_t[]", voiced.astype(np.uint8)),
            "samples": ffi.from_buffer("int16_t[]", samples),
        }
        self._runs = ffi.new("sayso_codec_runs *", self._fields)

    def encode(self, codec: bytes, tally: Any = ffi.NULL) -> list[bytes]:
        sizes = ffi.new("int32_t[]", self._runs.n_units)
        payloads = np.empty(_MAX_BYTES_PER_SAMPLE * self.n_samples + 64 * len(sizes), np.uint8)
        room = ffi.from_buffer("uint8_t[]", payloads)
        status = lib.sayso_encode_runs(codec, len(codec), self._runs, room, len(room), sizes, tally)
        if status == runtime.SAYSO_ERR_MEMORY:
            raise MemoryError
        if status == runtime.SAYSO_ERR_ARGUMENT:
            raise ValueError("a unit's type is beyond those that the codec was trained for")
        if status:
            raise SaysoError(DAMAGED)
        return [payloads[a:b].tobytes() for a, b in pairwise(np.cumsum([0, *sizes]))]
