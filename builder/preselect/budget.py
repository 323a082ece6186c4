"""What each unit costs, and how much may be spent: in units for a share, or in bytes for a size."""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats
from sayso.builder.codec import PCM
from sayso.builder.encode import DEFAULT_KBPS, suitable_kbps
from sayso.builder.options import ShrinkOptions
from sayso.formats.errors import OptionError
from sayso.formats.payloads import Payloads
from sayso.formats.voice import VoiceData, fixed_bytes

_DESCRIPTION_BYTES = 42  # of each unit, besides its sound; near enough until the last step


def unit_bytes(voice: VoiceData, kbps: float) -> Floats:
    """With `kbps`, an estimate for units that are yet to be coded."""
    if kbps:
        return np.asarray(voice.durations_ms * kbps / 8 + _DESCRIPTION_BYTES)
    return np.asarray(Payloads.of(voice.payloads).sizes + _DESCRIPTION_BYTES, float)


def choose_kbps(voice: VoiceData, options: ShrinkOptions) -> float:
    """The rate to code the voice at, or 0 to leave its audio as it is."""
    if voice.codec != PCM:
        if options.codec == "pcm" or options.kbps:
            raise OptionError(
                "This voice's audio is already coded, and coding it again would only lose more. "
                "To change the bit rate, start from a voice built with {codec:pcm}."
            )
        return 0
    if options.codec == "pcm":
        return 0
    if options.kbps:
        return options.kbps
    if options.max_bytes is None:
        return DEFAULT_KBPS if options.codec else 0
    room = options.max_bytes - fixed_bytes(voice)
    if options.codec is None and unit_bytes(voice, 0).sum() <= 0.98 * room:
        return 0
    audio_bytes = 0.95 * room - _DESCRIPTION_BYTES * voice.n_units
    return suitable_kbps(room, audio_bytes, voice.durations_ms.sum() / 1000)


@dataclass(frozen=True)
class Budget:
    amount: float
    in_bytes: bool

    @classmethod
    def of(cls, voice: VoiceData, options: ShrinkOptions) -> "Budget":
        if options.max_bytes is not None:
            return cls(options.max_bytes - fixed_bytes(voice), True)
        return cls(round((options.keep or 1) * voice.n_units), False)

    def costs(self, voice: VoiceData, kbps: float) -> Floats:
        return unit_bytes(voice, kbps) if self.in_bytes else np.ones(voice.n_units)
