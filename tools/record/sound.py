"""A recording as the page sends it, and where in it the speech lies."""

import io
import wave
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Bools, Floats
from sayso.builder.clean.measure import ClipSound, measure_clip
from sayso.formats.recording import MAX_CLIP_SECONDS, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE

MAX_BYTES = 48_000_000  # the page stops a take at a minute, and this holds that at any rate
FRAME_SECONDS = 0.01
_SPEECH_RANGE_DB, _OVER_FLOOR_DB = 25.0, 8.0
_CLICK_FRAMES = 7  # a key or a switch is over sooner than any syllable
_MARGIN_FRAMES = 30  # holds a weak consonant, which may not pass for speech
_AUDIBLE_DB = -70.0
_FULL_SCALE, _CLIPPED_SECONDS = 0.999, 0.0005


@dataclass(frozen=True)
class Sound:
    samples: Floats
    sample_rate: int

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.sample_rate

    @cached_property
    def measured(self) -> ClipSound:
        return measure_clip(self.samples, self.sample_rate)

    @cached_property
    def levels_db(self) -> Floats:
        """Of each frame, without any constant offset."""
        width = round(FRAME_SECONDS * self.sample_rate)
        padded = np.pad(self.samples, (0, max(0, width - len(self.samples))))
        frames = padded[: len(padded) // width * width].reshape(-1, width)
        return np.asarray(10 * np.log10(frames.var(axis=1) + 1e-12))

    @cached_property
    def is_speech(self) -> Bools:
        """For each frame."""
        steady_db = ndimage.median_filter(self.levels_db, 2 * _CLICK_FRAMES + 1, mode="mirror")
        floor_db = np.percentile(self.levels_db, 3)
        least_db = max(steady_db.max() - _SPEECH_RANGE_DB, floor_db + _OVER_FLOOR_DB, _AUDIBLE_DB)
        return np.asarray(
            ndimage.binary_opening(self.levels_db > least_db, np.ones(_CLICK_FRAMES, bool))
        )

    @property
    def speech_seconds(self) -> float:
        """Without its pauses."""
        return float(self.is_speech.sum() * FRAME_SECONDS)

    @property
    def trimmed(self) -> Floats:
        """The samples from just before the speech to just after it."""
        if not len(frames := np.flatnonzero(self.is_speech)):
            return self.samples
        width = round(FRAME_SECONDS * self.sample_rate)
        first, last = max(0, frames[0] - _MARGIN_FRAMES), frames[-1] + _MARGIN_FRAMES
        return self.samples[first * width : last * width]

    @property
    def is_at_full_scale(self) -> bool:
        n_samples = np.count_nonzero(np.abs(self.samples) >= _FULL_SCALE)
        return bool(n_samples > _CLIPPED_SECONDS * self.sample_rate)


def decode(wav: bytes) -> Sound:
    """Raises ValueError unless it is whole, mono and of 16 bits."""
    try:
        with wave.open(io.BytesIO(wav)) as file:
            form, data = file.getparams(), file.readframes(len(wav))
    except (wave.Error, EOFError, RuntimeError) as error:
        raise ValueError("That is not a WAV file.") from error
    if (form.nchannels, form.sampwidth) != (1, 2) or not 0 < len(data) == 2 * form.nframes:
        raise ValueError("Send a whole WAV file, with one channel of 16 bits.")
    if not MIN_SAMPLE_RATE <= form.framerate <= MAX_SAMPLE_RATE:
        raise ValueError("The sample rate must be from 8 to 384 kHz.")
    if form.nframes > MAX_CLIP_SECONDS * form.framerate:
        raise ValueError(f"A take may last {MAX_CLIP_SECONDS} seconds.")
    return Sound(np.frombuffer(data, "<i2").astype(np.float32) / 32768, form.framerate)
