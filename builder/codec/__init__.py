"""Codes each unit's sound so that it decodes alone. See docs/voice-format.md."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.codec.encode import PackedRuns
from sayso.builder.codec.model import DAMAGED, rates
from sayso.builder.codec.train import train_codec
from sayso.builder.codec.unit import MAX_PERIODS, MAX_SAMPLES, UnitAudio, check_units
from sayso.formats.errors import SaysoError

__all__ = [
    "PCM",
    "UnitAudio",
    "decode_unit",
    "decode_units",
    "describe",
    "encode_run",
    "encode_runs",
    "train_codec",
]

PCM = b"\0"  # the codec section of an uncoded voice


def _pcm_payload(unit: UnitAudio) -> bytes:
    periods = unit.period_samples.astype(np.int32) | unit.voiced.astype(np.int32) << 15
    head = bytes([len(periods)]) + periods.astype("<u2").tobytes()
    return head + unit.samples.astype("<i2").tobytes()


def encode_runs(codec: bytes, runs: Sequence[Sequence[UnitAudio]]) -> list[bytes]:
    """One payload for each unit. A run is some consecutive units of one recording."""
    units = [unit for run in runs for unit in run]
    if not units:
        return []
    if codec != PCM:
        return PackedRuns(runs).encode(codec)
    check_units(units)
    return [_pcm_payload(unit) for unit in units]


def encode_run(codec: bytes, run: Sequence[UnitAudio]) -> list[bytes]:
    return encode_runs(codec, [run])


def decode_units(codec: bytes, payloads: Sequence[bytes], types: Sequence[int]) -> list[UnitAudio]:
    """What the runtime hears in each payload, rounded to 16 bits."""
    n_units = len(payloads)
    samples = np.empty(n_units * MAX_SAMPLES, np.int16)
    n_periods = np.empty(n_units, np.int32)
    periods = np.empty(n_units * MAX_PERIODS, np.int32)
    voiced = np.empty(n_units * MAX_PERIODS, np.bool_)
    if lib.sayso_codec_decode(
        codec, len(codec), n_units, b"".join(payloads), list(map(len, payloads)), list(types),
        ffi.from_buffer("int16_t[]", samples),
        ffi.from_buffer("int32_t[]", n_periods),
        ffi.from_buffer("int32_t[]", periods),
        ffi.from_buffer("uint8_t[]", voiced),
    ):  # fmt: skip
        raise SaysoError(DAMAGED)
    edges = np.r_[0, np.cumsum(n_periods)]
    periods, voiced = periods[: edges[-1]].copy(), voiced[: edges[-1]].copy()
    marks = np.r_[0, np.cumsum(periods)][edges]
    samples = samples[: marks[-1]].copy()
    spans = zip(types, pairwise(marks.tolist()), pairwise(edges.tolist()), strict=True)
    return [
        UnitAudio(kind, samples[a:b], periods[c:d], voiced[c:d]) for kind, (a, b), (c, d) in spans
    ]


def decode_unit(codec: bytes, payload: bytes, unit_type: int) -> UnitAudio:
    return decode_units(codec, [payload], [unit_type])[0]


def describe(codec: bytes) -> str:
    """The codec's name and rate, for people."""
    return "pcm" if codec == PCM else f"lpc {rates(codec)[1]} kbit/s"
