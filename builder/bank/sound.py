"""A phrase's sound: all of its speech, with a little silence each side, in pieces for the codec."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sayso.builder.analysis.clip import Analysis, prepare
from sayso.builder.analysis.marks import place_marks
from sayso.builder.analysis.pitch import PitchRange, track_f0
from sayso.builder.arrays import Bools, Ints
from sayso.builder.codec.unit import MAX_PERIODS, UnitAudio
from sayso.formats._layout import lib
from sayso.formats.corpus import Clip
from sayso.formats.errors import FileError
from sayso.formats.recording import read_recording, recording_seconds

MAX_SECONDS = 40  # of a clip, with its silences
_FRAME_SECONDS = 0.01
# Sound is what rises this far over the room's noise, and comes within this of the loudest frame.
_OVER_NOISE_DB, _UNDER_PEAK_DB = 8, 55
_SURELY_SOUND_DB = 25  # under the loudest frame, for a clip with no silence to measure
_GAP_SECONDS = 0.3  # no closure of a stop lasts so long
_FADE_SECONDS = 0.02

_Samples = NDArray[np.int16]


@dataclass(frozen=True)
class Recording:
    pieces: list[UnitAudio]
    start_seconds: float  # in the clip
    speech_seconds: tuple[float, float]  # where the speech starts and ends, in the clip too


def _marked(clip: Clip, analysis: Analysis | None, rate: int) -> tuple[_Samples, Ints, Bools]:
    if analysis:
        measured = analysis.load()
        return measured.samples, measured.marks, measured.voiced
    # It was no use for units: a whisper, say, or a call from a telephone.
    samples = prepare(clip.audio_path, *read_recording(clip.audio_path), rate)
    marks, voiced = place_marks(samples, rate, track_f0(samples, rate, PitchRange()))
    return np.round(samples * 32767).astype(np.int16), marks, voiced


def speech_span(samples: _Samples, voiced_marks: Ints, rate: int) -> tuple[int, int] | None:
    """In samples. It trusts no aligner. A click or a breath that stands apart is left out."""
    hop = round(_FRAME_SECONDS * rate)
    frames = samples[: len(samples) // hop * hop].reshape(-1, hop).astype(float)
    level_db = 10 * np.log10(np.square(frames).mean(axis=1) + 1e-3)
    peak_db = level_db.max()
    if peak_db < 0:
        return None
    floor_db = np.percentile(level_db, 10) + _OVER_NOISE_DB
    least_db = np.clip(floor_db, peak_db - _UNDER_PEAK_DB, peak_db - _SURELY_SOUND_DB)
    loud = np.flatnonzero(level_db >= least_db)
    islands = np.split(loud, np.flatnonzero(np.diff(loud) > _GAP_SECONDS / _FRAME_SECONDS) + 1)
    spoken = [island for island in islands if np.isin(voiced_marks // hop, island).any()]
    spoken = spoken or islands
    return int(spoken[0][0]) * hop, (int(spoken[-1][-1]) + 1) * hop


def _faded(samples: _Samples, n_in: int, n_out: int) -> _Samples:
    gain = np.ones(len(samples))
    gain[:n_in] = np.linspace(0, 1, n_in, endpoint=False)
    gain[len(gain) - n_out :] = np.linspace(1, 0, n_out)
    return np.asarray(np.round(samples * gain), np.int16)


def _pieces(samples: _Samples, marks: Ints, voiced: Bools, rate: int) -> list[UnitAudio]:
    pieces, first = [], 0
    while first < len(voiced):
        reach = marks[first] + lib.SAYSO_BANKED_PIECE_MS * rate // 1000
        end = min(int(np.searchsorted(marks, reach, "right")) - 1, first + MAX_PERIODS)
        periods = np.diff(marks[first : end + 1])
        pieces.append(UnitAudio(0, samples[marks[first] : marks[end]], periods, voiced[first:end]))
        first = end
    return pieces


def cut_recording(clip: Clip, analysis: Analysis | None, rate: int) -> Recording:
    if recording_seconds(clip.audio_path) > MAX_SECONDS:
        raise FileError(clip.audio_path, f"lasts over {MAX_SECONDS} seconds.")
    samples, marks, voiced = _marked(clip, analysis, rate)
    if not (span := speech_span(samples, marks[:-1][voiced], rate)):
        raise FileError(clip.audio_path, "is silent.")
    margin, n_fade = lib.SAYSO_BANKED_MARGIN_MS * rate // 1000, round(_FADE_SECONDS * rate)
    first = max(int(np.searchsorted(marks, span[0] - margin, "right")) - 1, 0)
    last = min(int(np.searchsorted(marks, span[1] + margin)), len(voiced))
    start, end = int(marks[first]), int(marks[last])
    fades = min(n_fade, span[0] - start), min(n_fade, end - span[1])
    kept = _faded(samples[start:end], *fades)
    pieces = _pieces(kept, marks[first : last + 1] - start, voiced[first:last], rate)
    return Recording(pieces, start / rate, (span[0] / rate, span[1] / rate))
