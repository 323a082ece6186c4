"""A voice's F0 and durations beside its speaker's, on sentences that it was not built from.

    python recipes/intonation.py mine.voice sentences.txt recordings

Line i is the i-th file of the folder. Only sentences of several phrases count. Each recording is
time-warped to the voice's speech, which pairs their frames and carries the phones' edges over.
"""

import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from distortion import warping_path
from scipy.spatial import distance

import sayso
from sayso.builder.analysis.pitch import PitchRange, track_f0
from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import FRAME_SECONDS, measure_spectrum
from sayso.builder.arrays import Floats
from sayso.formats.recording import read_recording
from sayso.formats.textfile import read_text

_RATE_HZ = 16_000
_SPEECH_RANGE_DB = 30
_MAX_SEMITONES = 9  # from the sentence's median; further is creak, or an error of the tracker


class _Frames(NamedTuple):
    first: int
    cepstra: Floats
    semitones: Floats  # NaN where there is no F0


def _frames(samples: Floats, sample_rate: int) -> _Frames:
    samples = condition(samples, sample_rate, _RATE_HZ)
    cepstra, energy_db = measure_spectrum(samples, _RATE_HZ)
    first, last = np.flatnonzero(energy_db > energy_db.max() - _SPEECH_RANGE_DB)[[0, -1]]
    f0_hz = track_f0(samples, _RATE_HZ, PitchRange())
    f0_hz = f0_hz[np.arange(len(cepstra)) * len(f0_hz) // len(cepstra)]
    semitones = 12 * np.log2(np.where(f0_hz > 0, f0_hz, np.nan))
    semitones[np.abs(semitones - np.nanmedian(semitones)) > _MAX_SEMITONES] = np.nan
    return _Frames(first, cepstra[first:last], semitones[first:last])


def compare(speech: sayso.Speech, recording: Path) -> tuple[float, float, float, float]:
    """F0's correlation, the RMS error of phone durations in ms, and F0's two spreads."""
    ours = _frames(speech.samples.astype(np.float32) / 32768, speech.sample_rate)
    theirs = _frames(*read_recording(recording))
    path = warping_path(distance.cdist(ours.cepstra, theirs.cepstra))
    pairs = np.column_stack([ours.semitones, theirs.semitones[path]])
    correlation = np.corrcoef(pairs[~np.isnan(pairs).any(axis=1)].T)[0, 1]
    edges = np.array([(phone.start, phone.end) for phone in speech.phones])
    frames = (
        (edges / speech.sample_rate / FRAME_SECONDS - ours.first).astype(int).clip(0, len(path) - 1)
    )
    error_ms = 1000 * FRAME_SECONDS * np.sqrt(np.mean(np.diff(path[frames] - frames) ** 2))
    return correlation, error_ms, np.nanstd(ours.semitones), np.nanstd(theirs.semitones)


if __name__ == "__main__":
    voice, lines = sayso.Voice(sys.argv[1]), read_text(sys.argv[2]).splitlines()
    recordings = zip(lines, sorted(Path(sys.argv[3]).iterdir()), strict=True)
    figures = [
        compare(voice.say(line), path) for line, path in recordings if set(line) & set(",;:")
    ]
    correlation, error_ms, spread, own_spread = np.mean(figures, axis=0)
    print(
        f"{len(figures)} sentences: F0 correlation {correlation:.2f}, duration error "
        f"{error_ms:.0f} ms, F0 spread {spread:.1f} semitones (the speaker's: {own_spread:.1f})"
    )
