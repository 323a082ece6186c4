"""All that is measured of one clip, by way of the cache."""

from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from sayso.builder.analysis.clipping import clipped_seconds
from sayso.builder.analysis.marks import place_marks
from sayso.builder.analysis.pitch import PitchRange, track_f0
from sayso.builder.analysis.signal import condition, resample
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.cache import Arrays, Cache, code_digest, digest
from sayso.formats.dropped import FileError
from sayso.formats.recording import read_recording

_MIN_SECONDS = 0.1
END_SECONDS, _TRIMMED_RMS, _SILENCE_RMS = 0.1, 0.005, 0.0001
CODE = (
    "builder/analysis/*.py",
    "builder/native/analysis*.[ch]",
    "builder/native/analysis/*.h",
    "formats/recording.py",
    "formats/decoders.py",
)


@dataclass(frozen=True)
class Measurements:
    samples: NDArray[np.int16]
    cepstra: Floats
    energy_db: Floats
    f0_hz: Floats
    marks: Ints
    voiced: Bools
    clipped_seconds: Floats
    recorded_hz: Ints  # the file's own sample rate


class Treatment(Protocol):
    """The cleaning that a clip needs."""

    @property
    def key(self) -> str: ...

    @property
    def noisy_snr_db(self) -> float | None: ...

    def apply(self, samples: Floats, sample_rate: int) -> Floats: ...


def prepare(
    path: Path, samples: Floats, from_hz: int, to_hz: int, treatment: Treatment | None = None
) -> Floats:
    """The samples of `path` at the voice's rate and level."""
    if len(samples) < _MIN_SECONDS * from_hz:
        raise FileError(path, "too short to hold speech.")
    if treatment:
        samples, from_hz = treatment.apply(resample(samples, from_hz, to_hz), to_hz), to_hz
    samples = condition(samples, from_hz, to_hz)
    # A clip that was trimmed to its last sound gets the silence that a phrase needs to end in.
    n_samples = round(END_SECONDS * to_hz)
    if samples[-n_samples // 2 :].std() > _TRIMMED_RMS:
        hiss = np.random.default_rng(0).normal(0, _SILENCE_RMS, n_samples)
        samples = np.concatenate([samples, hiss], dtype=np.float32)
    return samples


@dataclass(frozen=True)
class Analysis:
    """A small stand-in for a clip's measurements, to pass between processes."""

    path: Path
    sample_rate: int
    cache: Cache
    pitch_range: PitchRange
    content: str  # a hash of the file
    treatment: Treatment | None = None

    @property
    def key(self) -> str:
        settings = self.sample_rate, self.pitch_range, self.treatment and self.treatment.key
        return digest(code_digest(*CODE), self.content, *settings)

    def load(self) -> Measurements:
        return Measurements(**self.cache.fetch(self.key, self._measure))

    def _measure(self) -> Arrays:
        raw = read_recording(self.path)
        if digest(self.path.read_bytes()) != self.content:
            raise FileError(self.path, "changed during the build.")
        samples = prepare(self.path, *raw, self.sample_rate, self.treatment)
        cepstra, energy_db = measure_spectrum(samples, self.sample_rate)
        f0_hz = track_f0(samples, self.sample_rate, self.pitch_range)
        if not f0_hz.any():
            raise FileError(self.path, "no voice can be heard in it.")
        marks, voiced = place_marks(samples, self.sample_rate, f0_hz)
        whole = np.round(samples * 32767).astype(np.int16)
        return vars(
            Measurements(
                whole,
                cepstra,
                energy_db,
                f0_hz,
                marks,
                voiced,
                clipped_seconds(*raw),
                np.array(raw[1]),
            )
        )
