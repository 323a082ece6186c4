"""Codes the audio of an uncoded voice, and chooses the bit rate that suits a size."""

import functools
from dataclasses import replace

import numpy as np

from sayso.builder.codec import PCM, UnitAudio, decode_unit, encode_run, train_codec
from sayso.builder.workshop import Workshop
from sayso.formats.voice import CONTINUES, VoiceData

MIN_KBPS, MAX_KBPS = 8, 32
DEFAULT_KBPS = 24  # when no size is asked for
# Bytes for units, and the bit rate to use there: a higher one is cleaner, but leaves fewer units.
_BALANCE = ((1.3e6, 4e6, 20e6), (13, 24, 32))
_TRAINING_UNITS = 2000
_JOB_UNITS = 400

_Run = list[tuple[int, bytes]]  # the type and the PCM payload of consecutive units


def suitable_kbps(room_bytes: float, audio_bytes: float, seconds: float) -> int:
    """For `room_bytes` of units, of which `audio_bytes` would be sound if all were kept."""
    balanced = np.interp(room_bytes, *_BALANCE)
    return int(np.clip(max(round(balanced), audio_bytes / seconds / 125), MIN_KBPS, MAX_KBPS))


def _decoded(run: _Run) -> list[UnitAudio]:
    return [decode_unit(PCM, payload, unit_type) for unit_type, payload in run]


def _train(runs: list[_Run], sample_rate: int, n_types: int, kbps: float) -> bytes:
    return train_codec([_decoded(run) for run in runs], sample_rate, n_types, kbps)


def _encode(codec: bytes, runs: list[_Run]) -> list[bytes]:
    return [payload for run in runs for payload in encode_run(codec, _decoded(run))]


def encode(voice: VoiceData, kbps: float, workshop: Workshop) -> VoiceData:
    units = list(zip(voice.unit_types.tolist(), map(bytes, voice.payloads), strict=True))
    ends = (np.flatnonzero(voice.contexts[:, 0] & CONTINUES == 0) + 1).tolist()
    runs = [units[start:end] for start, end in zip([0, *ends], ends, strict=False)]
    sample = runs[:: 1 + len(units) // _TRAINING_UNITS]
    codec = workshop.run(
        "Training the codec", _train, sample, voice.sample_rate, len(voice.types), kbps
    )
    step = 1 + _JOB_UNITS * len(runs) // len(units)
    jobs = [runs[i : i + step] for i in range(0, len(runs), step)]
    coded = workshop.each("Coding audio", functools.partial(_encode, codec), jobs)
    return replace(voice, codec=codec, payloads=[payload for job in coded for payload in job])
