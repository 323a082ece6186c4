"""All that is measured of one clip, by way of the cache."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayso.builder.analysis.clipping import clipped_seconds
from sayso.builder.analysis.marks import place_marks
from sayso.builder.analysis.pitch import PitchRange, speaker_range, track_f0
from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.attempt import attempt
from sayso.builder.cache import Arrays, Cache, code_digest, digest
from sayso.builder.workshop import Workshop
from sayso.formats.errors import SaysoError
from sayso.formats.recording import read_recording

_MIN_SECONDS = 0.1
END_SECONDS, _TRIMMED_RMS, _SILENCE_RMS = 0.1, 0.005, 0.0001
_CLIPS_FOR_PITCH_RANGE = 40


@dataclass(frozen=True)
class Measurements:
    samples: NDArray[np.int16]
    cepstra: Floats
    energy_db: Floats
    f0_hz: Floats
    marks: Ints
    voiced: Bools
    clipped_seconds: Floats


@dataclass(frozen=True)
class Recording:
    """A small stand-in for a clip's measurements, to pass between processes."""

    path: Path
    sample_rate: int
    cache: Cache
    pitch_range: PitchRange
    content: str = ""  # a hash of the file

    @property
    def key(self) -> str:
        return digest(code_digest("analysis"), self.content, self.sample_rate, self.pitch_range)

    def load(self) -> Measurements:
        return Measurements(**self.cache.fetch(self.key, self._measure))

    def _conditioned(self, samples: Floats, rate: int) -> Floats:
        if len(samples) < _MIN_SECONDS * rate:
            raise SaysoError(f"{self.path}: too short to hold speech.")
        samples = condition(samples, rate, self.sample_rate)
        # A clip that was trimmed to its last sound gets the silence that a phrase needs to end in.
        n_samples = round(END_SECONDS * self.sample_rate)
        if samples[-n_samples // 2 :].std() > _TRIMMED_RMS:
            hiss = np.random.default_rng(0).normal(0, _SILENCE_RMS, n_samples)
            samples = np.concatenate([samples, hiss], dtype=np.float32)
        return samples

    def _measure(self) -> Arrays:
        raw = read_recording(self.path)
        samples = self._conditioned(*raw)
        cepstra, energy_db = measure_spectrum(samples, self.sample_rate)
        f0_hz = track_f0(samples, self.sample_rate, self.pitch_range)
        if not f0_hz.any():
            raise SaysoError(f"{self.path}: no voice can be heard in it.")
        marks, voiced = place_marks(samples, self.sample_rate, f0_hz)
        whole = np.round(samples * 32767).astype(np.int16)
        return vars(
            Measurements(whole, cepstra, energy_db, f0_hz, marks, voiced, clipped_seconds(*raw))
        )


def _rough_f0(recording: Recording) -> Floats:
    try:
        samples = recording._conditioned(*read_recording(recording.path))
        return track_f0(samples, recording.sample_rate, recording.pitch_range)
    except SaysoError:
        return np.zeros(0)  # reported when the clip is measured


def _measure(pitch_range: PitchRange, recording: Recording) -> Recording | str:
    def measure() -> Recording:
        content = digest(recording.path.read_bytes())
        measured = replace(recording, pitch_range=pitch_range, content=content)
        measured.load()
        return measured

    return attempt(recording.path, measure)


def analyse(
    paths: Sequence[Path], sample_rate: int, cache: Cache, workshop: Workshop
) -> list[Recording | str]:
    """For each of one speaker's clips, its recording or else what is wrong with it."""
    recordings = [Recording(path, sample_rate, cache, PitchRange()) for path in paths]
    sample = recordings[:: 1 + len(recordings) // _CLIPS_FOR_PITCH_RANGE]
    pitch_range = speaker_range(workshop.map("Finding the pitch range", _rough_f0, sample))
    return workshop.map("Analysing", functools.partial(_measure, pitch_range), recordings)
