"""Measures each clip of one speaker: its spectrum, energy, F0 and pitch marks."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sayso.builder import workers
from sayso.builder.analysis.clip import Analysis, prepare
from sayso.builder.analysis.pitch import PitchRange, speaker_range, track_f0
from sayso.builder.arrays import Floats
from sayso.builder.cache import digest, the_cache
from sayso.builder.clips import Clips, attempt
from sayso.formats.corpus import Clip
from sayso.formats.dropped import Cause, DroppedClip, FileError
from sayso.formats.recording import read_recording

_CLIPS_FOR_PITCH_RANGE = 40


class AnalysedClip(NamedTuple):
    clip: Clip
    analysis: Analysis


def _rough_f0(sample_rate: int, path: Path) -> Floats:
    try:
        samples = prepare(path, *read_recording(path), sample_rate)
    except FileError:
        return np.zeros(0)  # reported when the clip is measured
    return track_f0(samples, sample_rate, PitchRange())


def _measure(sample_rate: int, pitch_range: PitchRange, clip: Clip) -> AnalysedClip | DroppedClip:
    def measure() -> AnalysedClip:
        content = digest(clip.audio_path.read_bytes())
        analysis = Analysis(clip.audio_path, sample_rate, the_cache(), pitch_range, content)
        analysis.load()
        return AnalysedClip(clip, analysis)

    return attempt(clip, Cause.AUDIO, clip.audio_path, measure)


def analyse(clips: Clips[Clip], sample_rate: int) -> Clips[AnalysedClip]:
    step = 1 + len(clips.kept) // _CLIPS_FOR_PITCH_RANGE
    sample = [clip.audio_path for clip in clips.kept[::step]]
    tracks = workers.map("Finding the pitch range", partial(_rough_f0, sample_rate), sample)
    measure = partial(_measure, sample_rate, speaker_range(tracks))
    return clips.become(workers.map("Analysing", measure, clips.kept))
