"""Codes the audio of a voice, and chooses the bit rate that suits a size."""

import functools
import io
import itertools
from dataclasses import dataclass, replace

import numpy as np

from sayso.builder import workers
from sayso.builder.arrays import Bools, Ints
from sayso.builder.codec import PCM, UnitAudio, decode_units, encode_runs, train_codec
from sayso.builder.codec.model import rates
from sayso.builder.options import MAX_KBPS, MIN_KBPS
from sayso.formats.payloads import Payloads
from sayso.formats.voice import CONTINUES, VoiceData

_DEFAULT_KBPS = 24  # when no size is asked for
# The rates here are for 16 kHz. At 24 kHz, a third more keeps the band under 8 kHz as clean.
_MORE_FOR_BAND = ((16_000, 24_000), (1, 4 / 3))
# Bytes for units, and the bit rate to use there: a higher one is cleaner, but leaves fewer units.
_BALANCE = ((0.15e6, 0.7e6, 4e6, 20e6), (14, 20, 24, 32))
_TRAINING_UNITS = 2000
_JOB_UNITS = 400


@dataclass(frozen=True)
class _Runs:
    """Whole runs of units that were spoken one after another."""

    types: Ints
    starts_run: Bools
    codec: bytes
    payloads: Payloads

    def take(self, rows: Bools | slice) -> "_Runs":
        return _Runs(self.types[rows], self.starts_run[rows], self.codec, self.payloads.take(rows))

    def decoded(self) -> list[list[UnitAudio]]:
        units = decode_units(self.codec, list(map(bytes, self.payloads)), self.types.tolist())
        edges = [*np.flatnonzero(self.starts_run).tolist(), len(units)]
        return [units[start:end] for start, end in itertools.pairwise(edges)]


def default_kbps(sample_rate: int) -> int:
    return round(_DEFAULT_KBPS * float(np.interp(sample_rate, *_MORE_FOR_BAND)))


def suitable_kbps(room_bytes: float, audio_bytes: float, seconds: float, sample_rate: int) -> int:
    """For `room_bytes` of units, of which `audio_bytes` would be sound if all were kept."""
    more = np.interp(sample_rate, *_MORE_FOR_BAND)
    balanced = more * np.interp(room_bytes / more, *_BALANCE)
    return int(np.clip(max(round(balanced), audio_bytes / seconds / 125), MIN_KBPS, MAX_KBPS))


def coded_kbps(voice: VoiceData) -> int:
    """The rate that its codec was trained for, or 0 if it is uncoded."""
    return 0 if voice.codec == PCM else rates(voice.codec)[1]


def _train(runs: _Runs, sample_rate: int, n_types: int, kbps: float) -> bytes:
    return train_codec(runs.decoded(), sample_rate, n_types, kbps)


def _encode(codec: bytes, runs: _Runs) -> Payloads:
    return Payloads.of(encode_runs(codec, runs.decoded()))


def encode(voice: VoiceData, kbps: float) -> VoiceData:
    """A voice that is already coded is decoded first, and keeps the error of that coding."""
    starts_run = np.r_[True, voice.contexts[:-1, 0] & CONTINUES == 0]
    runs = _Runs(voice.unit_types, starts_run, voice.codec, Payloads.of(voice.payloads))
    sample = runs.take((np.cumsum(starts_run) - 1) % (1 + voice.n_units // _TRAINING_UNITS) == 0)
    codec = workers.run(
        "Training the codec", _train, sample, voice.sample_rate, len(voice.types), kbps
    )
    starts = np.flatnonzero(starts_run)
    edges = [*starts[:: 1 + _JOB_UNITS * len(starts) // voice.n_units].tolist(), voice.n_units]
    jobs = [runs.take(slice(start, end)) for start, end in itertools.pairwise(edges)]
    coded = workers.each("Coding audio", functools.partial(_encode, codec), jobs)
    return replace(voice, codec=codec, payloads=Payloads.join(coded, io.BytesIO()))
