"""Reads a recording of any format that libsndfile knows. Never writes to it."""

from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from sayso.formats.errors import SaysoError

SUFFIXES = (".wav", ".flac", ".ogg", ".mp3", ".opus", ".aiff", ".aif")
MAX_CLIP_SECONDS = 120
MIN_SAMPLE_RATE, MAX_SAMPLE_RATE = 8_000, 384_000


def read_recording(path: Path) -> tuple[NDArray[np.float32], int]:
    """Mono samples with full scale at 1, and their rate in Hz."""
    try:
        with open(path, "rb") as stream, soundfile.SoundFile(stream) as sound:
            rate = int(sound.samplerate)
            if not MIN_SAMPLE_RATE <= rate <= MAX_SAMPLE_RATE:
                raise SaysoError(f"{path}: a sample rate of {rate} Hz is outside 8 to 384 kHz.")
            if sound.frames > MAX_CLIP_SECONDS * rate:
                raise SaysoError(f"{path}: longer than {MAX_CLIP_SECONDS} seconds; split it.")
            channels = sound.read(dtype="float32", always_2d=True)
    except OSError as error:
        raise SaysoError(f"{path}: cannot read: {error.strerror}.") from error
    except soundfile.LibsndfileError as error:
        raise SaysoError(f"{path}: cannot read as audio: {error.error_string}") from error
    if not np.isfinite(channels).all():
        raise SaysoError(f"{path}: holds samples that are not numbers.")
    if not channels.any():
        raise SaysoError(f"{path}: holds no sound.")
    mixed = channels.mean(axis=1)
    power = np.square(channels).sum(axis=0)
    # Channels wired in opposite phase cancel in a mix.
    if np.square(mixed).sum() < 0.1 * power.max():
        mixed = channels[:, power.argmax()]
    return np.ascontiguousarray(mixed, np.float32), rate
