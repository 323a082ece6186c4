"""The check of the microphone and the room, in plain words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import signal

from sayso.builder.clean.measure import (
    HUMMING_DB,
    NOISY_SNR_DB,
    REVERBERANT_SECONDS,
    Silence,
    measure_silence,
)
from sayso.tools.record.checks import QUIET_DB, RETAKE_SNR_DB, is_clipped
from sayso.tools.record.sound import Sound

_GATED_DB = -100.0  # no microphone is so quiet, unless something mutes it between words
_VOICE_HZ, _TREBLE_HZ, _NO_TREBLE_DB = (300, 3400), (4500, 7000), -48.0


class Remark(NamedTuple):
    is_good: bool
    message: str


def _level(speech: Sound) -> Remark:
    if is_clipped(speech):
        advice = "Move back a little, or turn the microphone down in the computer's sound settings."
        return Remark(False, f"Your voice is too loud, and is distorted. {advice}")
    if speech.measured.speech_db < QUIET_DB:
        advice = "Bring the microphone closer, or turn it up in the computer's sound settings."
        return Remark(False, f"Your voice is very quiet. {advice}")
    return Remark(True, "Your voice is at a good level.")


def _noise(speech_db: float, room: Silence) -> Iterator[Remark]:
    advice = "Turn off fans, shut the window, or bring the microphone closer."
    if room.level_db < _GATED_DB:
        advice = "Turn off noise removal and other effects in the computer's sound settings."
        yield Remark(False, f"Something mutes the microphone between words. {advice}")
    elif speech_db - room.level_db < RETAKE_SNR_DB:
        yield Remark(False, f"The room is noisy. {advice}")
    elif speech_db - room.level_db < NOISY_SNR_DB:
        yield Remark(True, "There is a little noise. Sayso can remove it, but quieter is better.")
    else:
        yield Remark(True, "The room is quiet.")
    if speech_db - room.hum_db < HUMMING_DB:
        advice = "Unplug the computer's charger, and keep the microphone's cable from other cables."
        yield Remark(False, f"There is an electrical hum. {advice}")


def _lacks_treble(speech: Sound) -> bool:
    hz, power = signal.welch(speech.samples, speech.sample_rate, nperseg=speech.sample_rate // 50)
    voice, treble = (power[(hz > low) & (hz < high)].sum() for low, high in (_VOICE_HZ, _TREBLE_HZ))
    return bool(treble < voice * 10 ** (_NO_TREBLE_DB / 10))


def check_room(silence: Sound, speech: Sound) -> list[Remark]:
    if not speech.is_speech.any():
        advice = "See that the microphone is plugged in and not muted, or choose another."
        return [Remark(False, f"No speech was heard. {advice}")]
    room = measure_silence(silence.samples, silence.sample_rate)
    remarks = [_level(speech), *_noise(speech.measured.speech_db, room)]
    if (decay_seconds := speech.measured.decay_seconds) > REVERBERANT_SECONDS:
        advice = "Sit closer to the microphone, in a room with curtains, a bed or hanging clothes."
        remarks.append(Remark(False, f"The room echoes, and Sayso cannot remove that. {advice}"))
    elif np.isfinite(decay_seconds):
        remarks.append(Remark(True, "There is little echo."))
    if _lacks_treble(speech):
        advice = "Wireless headsets often do. Use one with a cable, or the computer's own."
        remarks.append(Remark(False, f"This microphone sounds like a telephone. {advice}"))
    return remarks
