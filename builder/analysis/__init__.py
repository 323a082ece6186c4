"""Measures each clip of one speaker: its spectrum, energy, F0 and pitch marks."""

import statistics
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from sayso.builder import workers
from sayso.builder.analysis.clip import Analysis, Treatment, prepare
from sayso.builder.analysis.pitch import PitchRange, speaker_range, track_f0
from sayso.builder.arrays import Floats
from sayso.builder.cache import digest, the_cache
from sayso.builder.clips import Clips, attempt, drop, steady_sample
from sayso.formats.corpus import Clip
from sayso.formats.dropped import Cause, DroppedClip, FileError
from sayso.formats.recording import read_recording

_CLIPS_FOR_PITCH_RANGE = 32
_NARROW_SHARE = 0.7  # of the band that most clips bring to the voice


class AnalysedClip(NamedTuple):
    clip: Clip
    analysis: Analysis
    recorded_hz: int


_Job = tuple[Clip, Treatment | None]


def _rough_f0(sample_rate: int, job: _Job) -> Floats:
    path, treatment = job[0].audio_path, job[1]
    try:
        samples = prepare(path, *read_recording(path), sample_rate, treatment)
    except FileError:
        return np.zeros(0)  # reported when the clip is measured
    return track_f0(samples, sample_rate, PitchRange())


def _measure(sample_rate: int, pitch_range: PitchRange, job: _Job) -> AnalysedClip | DroppedClip:
    clip, treatment = job

    def measure() -> AnalysedClip:
        content = digest(clip.audio_path.read_bytes())
        analysis = Analysis(
            clip.audio_path, sample_rate, the_cache(), pitch_range, content, treatment
        )
        return AnalysedClip(clip, analysis, int(analysis.load().recorded_hz))

    return attempt(clip, Cause.AUDIO, clip.audio_path, measure)


def _without_narrow_band(
    clips: Sequence[AnalysedClip], voice_hz: int
) -> Iterator[AnalysedClip | DroppedClip]:
    usual_hz = statistics.median_low([analysed.recorded_hz for analysed in clips] or [0])
    for analysed in clips:
        hz = analysed.recorded_hz
        reason = f"its sample rate is {hz:,} Hz, which sounds dull among clips of {usual_hz:,}."
        is_narrow = hz < _NARROW_SHARE * min(usual_hz, voice_hz)
        yield drop(analysed.clip, Cause.SAMPLE_RATE, reason) if is_narrow else analysed


def analyse(
    clips: Clips[Clip], sample_rate: int, treatments: Mapping[str, Treatment] | None = None
) -> Clips[AnalysedClip]:
    jobs = [(clip, (treatments or {}).get(clip.name)) for clip in clips.kept]
    sample = steady_sample(jobs, _CLIPS_FOR_PITCH_RANGE)
    tracks = workers.map("Finding the pitch range", partial(_rough_f0, sample_rate), sample)
    measure = partial(_measure, sample_rate, speaker_range(tracks))
    analysed: Clips[AnalysedClip] = clips.become(workers.each("Analysing", measure, jobs))
    return analysed.become(_without_narrow_band(analysed.kept, sample_rate))
