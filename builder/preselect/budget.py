"""What each unit costs, and how much may be spent: in units for a share, or in bytes for a size."""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Floats
from sayso.builder.codec import PCM
from sayso.builder.encode import coded_kbps, default_kbps, suitable_kbps
from sayso.builder.options import ShrinkOptions
from sayso.builder.preselect.trim import left_out
from sayso.formats.errors import OptionError
from sayso.formats.payloads import Payloads
from sayso.formats.voice import VoiceData, file_bytes, fixed_bytes

_RECODING_SHARE = 0.8  # a second coding adds its error to the first, so it must save this much


def description_bytes(voice: VoiceData) -> float:
    """What the format spends on a unit besides its sound; near enough until the last step."""
    sound = float(_sound_bytes(voice, 0).sum())
    return (file_bytes(voice) - fixed_bytes(voice) - sound) / voice.n_units


def _sound_bytes(voice: VoiceData, kbps: float) -> Floats:
    """With `kbps`, an estimate for units that are yet to be coded."""
    sizes = voice.durations_ms * kbps / 8 if kbps else Payloads.of(voice.payloads).sizes
    return np.asarray(sizes, float)


def all_units_bytes(voice: VoiceData, options: ShrinkOptions) -> float:
    """At the rate that was asked for, or one that loses next to nothing."""
    is_coded_now = voice.codec == PCM and options.codec != "pcm"
    kbps = options.kbps or (default_kbps(voice.sample_rate) if is_coded_now else 0)
    return float(_sound_bytes(voice, kbps).sum() + description_bytes(voice) * voice.n_units)


def choose_kbps(voice: VoiceData, options: ShrinkOptions) -> float:
    """The rate to code the voice at, or 0 to leave its audio as it is."""
    present = coded_kbps(voice)
    if present and (options.codec == "pcm" or (options.kbps or 0) > present):
        raise OptionError(
            "This voice's audio is already coded, at {0} kbit/s, and what that lost cannot be "
            "put back. For a higher bit rate, start from a voice built with {codec:pcm}.",
            present,
        )
    if options.codec == "pcm" or options.kbps == present:
        return 0
    if options.kbps:
        return options.kbps
    if options.max_bytes is None:
        return default_kbps(voice.sample_rate) if options.codec and not present else 0
    room = options.max_bytes - fixed_bytes(voice)
    described = description_bytes(voice) * voice.n_units
    fits_as_it_is = _sound_bytes(voice, 0).sum() + described <= 0.98 * room
    if fits_as_it_is and (present or options.codec is None):
        return 0
    # Where the models gave up bytes, none should go unused: the least useful units overflow.
    audio_bytes = (1.15 if left_out(voice) else 0.95) * room - described
    kbps = suitable_kbps(room, audio_bytes, voice.durations_ms.sum() / 1000, voice.sample_rate)
    return kbps if not present or kbps <= _RECODING_SHARE * present else 0


@dataclass(frozen=True)
class Budget:
    amount: float
    in_bytes: bool
    overhead: float = 0  # bytes of each unit

    @classmethod
    def of(cls, voice: VoiceData, options: ShrinkOptions) -> "Budget":
        if options.max_bytes is not None:
            return cls(options.max_bytes - fixed_bytes(voice), True, description_bytes(voice))
        return cls(round((options.keep or 1) * voice.n_units), False)

    def costs(self, voice: VoiceData, kbps: float) -> Floats:
        return (
            _sound_bytes(voice, kbps) + self.overhead if self.in_bytes else np.ones(voice.n_units)
        )
