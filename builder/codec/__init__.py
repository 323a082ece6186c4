"""Codes each unit's sound so that it decodes alone. See docs/voice-format.md."""

from collections.abc import Sequence

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.codec.encode import PackedRun
from sayso.builder.codec.model import DAMAGED, rates
from sayso.builder.codec.train import train_codec
from sayso.builder.codec.unit import MAX_PERIODS, MAX_SAMPLES, UnitAudio, check_unit
from sayso.formats.errors import SaysoError

__all__ = ["PCM", "UnitAudio", "decode_unit", "describe", "encode_run", "train_codec"]

PCM = b"\0"  # the codec section of an uncoded voice


def _pcm_payload(unit: UnitAudio) -> bytes:
    check_unit(unit)
    periods = unit.period_samples.astype(np.int32) | unit.voiced.astype(np.int32) << 15
    head = bytes([len(periods)]) + periods.astype("<u2").tobytes()
    return head + unit.samples.astype("<i2").tobytes()


def encode_run(codec: bytes, run: Sequence[UnitAudio]) -> list[bytes]:
    """One payload for each of some consecutive units of one recording."""
    if codec == PCM or not run:
        return [_pcm_payload(unit) for unit in run]
    return PackedRun(run).encode(codec)


def decode_unit(codec: bytes, payload: bytes, unit_type: int) -> UnitAudio:
    """What the runtime hears in a payload, rounded to 16 bits."""
    samples = np.empty(MAX_SAMPLES, np.int16)
    periods = np.empty(MAX_PERIODS, np.int32)
    voiced = np.empty(MAX_PERIODS, np.bool_)
    n_periods = lib.sayso_codec_decode(
        codec, len(codec), payload, len(payload), unit_type,
        ffi.from_buffer("int16_t[]", samples),
        ffi.from_buffer("int32_t[]", periods),
        ffi.from_buffer("uint8_t[]", voiced),
    )  # fmt: skip
    if n_periods < 0:
        raise SaysoError(DAMAGED)
    periods, voiced = periods[:n_periods].copy(), voiced[:n_periods].copy()
    return UnitAudio(unit_type, samples[: periods.sum()].copy(), periods, voiced)


def describe(codec: bytes) -> str:
    """The codec's name and rate, for people."""
    return "pcm" if codec == PCM else f"lpc {rates(codec)[1]} kbit/s"
