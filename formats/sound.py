"""Writes speech as a sound file."""

import os
import wave

import numpy as np
from numpy.typing import NDArray

from sayso.formats.atomic import atomic_output


def save_sound(path: str | os.PathLike[str], samples: NDArray[np.int16], sample_rate: int) -> None:
    with atomic_output(path) as stream, wave.open(stream, "wb") as sound:
        sound.setparams((1, 2, sample_rate, len(samples), "NONE", ""))
        sound.writeframes(samples.astype("<i2").tobytes())
