"""Quick measures of one recording: its level, noise, hum, reverberation and colour."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from sayso.builder.arrays import Bools, Floats
from sayso.builder.clean.bands import (
    CENTRES_HZ,
    HOP_SECONDS,
    N_BANDS,
    band_powers,
    decibels,
    hop_samples,
)
from sayso.builder.clean.hum import find_hum

NOISY_SNR_DB = 32.0  # under this, a voice gains from having the noise removed
HUMMING_DB = 40.0  # hum that is further under the speech is not worth removing
REVERBERANT_SECONDS = 0.27  # a studio gives about 0.16, and a bare room 0.3
MAX_FRAMES = 96  # of a clip, kept for its colour
COLOUR_TERMS = 8  # cosines across the bands; with more, a colour would follow the formants

_ACTIVE_RANGE_DB = 25.0  # under the loudest stretch
_PAUSE_FRAMES, _PAUSE_RANGE_DB = 7, 4.0  # the quietest stretch is a pause if it is this long
_DIGITAL_SILENCE_DB = -100.0
_SPEECH_OVER_NOISE_DB = 8.0
_DIP_FRAMES, _DIP_DB = 3, 3.0
_DEEPEST_DB = 80.0  # under the speech; nothing lower is heard
_HEARD_SHARE = 0.9  # of a file's band, before its filter sets in
_DECAY_BANDS = (CENTRES_HZ > 300) & (CENTRES_HZ < 4000)
_DECAY_STEP, _DECAY_HEADROOM_DB, _DECAY_PERCENTILE, _MIN_DECAYS = 2, 6.0, 95, 40


@dataclass(frozen=True)
class Silence:
    """What is heard when nobody speaks. Levels are in dB under full scale, from 70 Hz to 8 kHz."""

    level_db: float
    bands_db: Floats
    hum_hz: int  # 50 or 60; 0 if no mains hum stands out
    hum_db: float  # -inf if none does


@dataclass(frozen=True)
class ClipSound:
    speech_db: float
    noise: Silence | None  # None if the clip has no pause in which to hear it
    decay_seconds: float  # how long its briskest endings take to fall by 60 dB; NaN if unknown
    least_snr_db: float  # `snr_db`; or with no pause, the least that it can be
    floor_db: Floats  # by band: the noise, or with no pause the most that the noise can be
    frames_db: Floats  # [frame, band]: some frames of its speech, against `speech_db`

    @property
    def snr_db(self) -> float:
        """NaN if the clip has no pause."""
        return self.speech_db - self.noise.level_db if self.noise else math.nan

    @property
    def colour_db(self) -> Floats:
        """The smooth shape of its mean spectrum, by band. Its words sway this by about 2 dB."""
        return smooth_colour(self.frames_db.mean(axis=0, dtype=float))


def smooth_colour(bands_db: Floats, n_terms: int = COLOUR_TERMS) -> Floats:
    """Without their mean or their detail, along the last axis."""
    terms = fft.dct(bands_db, norm="ortho")[..., : n_terms + 1]
    terms[..., 0] = 0
    return np.asarray(fft.idct(terms, n=N_BANDS, norm="ortho"))


def colour_distance_db(colour_db: Floats, other_db: Floats) -> float:
    return float(np.sqrt(np.mean(np.square(colour_db - other_db))))


def pause_frames(powers: Floats) -> Bools:
    """The frames that hold only noise. Padding with zeros, and the fade beside it, do not."""
    levels_db = decibels(powers.sum(axis=1))
    is_padding = ndimage.maximum_filter1d(levels_db < _DIGITAL_SILENCE_DB, 5)
    # The median keeps a fade or a lull of a frame or two from passing for the floor.
    steady_db = np.where(is_padding, np.inf, ndimage.median_filter(levels_db, 5, mode="mirror"))
    floor_db = np.sort(steady_db)[min(_PAUSE_FRAMES // 2, len(steady_db) - 1)]
    if floor_db > levels_db.max() - _SPEECH_OVER_NOISE_DB:
        return np.zeros(len(powers), bool)
    near = np.abs(levels_db - floor_db) <= _PAUSE_RANGE_DB
    return np.asarray(ndimage.binary_opening(near & ~is_padding, np.ones(_PAUSE_FRAMES, bool)))


def _silence(samples: Floats, sample_rate: int, powers: Floats, quiet: Bools) -> Silence:
    edges = np.flatnonzero(np.diff(quiet, prepend=False, append=False)).reshape(-1, 2)
    hop = hop_samples(sample_rate)
    pauses = [samples[first * hop : (last + 1) * hop] for first, last in edges]
    mean = powers[quiet].mean(axis=0)
    return Silence(float(decibels(mean.sum())), decibels(mean), *find_hum(pauses, sample_rate))


def measure_silence(samples: Floats, sample_rate: int) -> Silence:
    """Of a second or more of a room in which nobody speaks. A click or a cough is left out."""
    powers = band_powers(samples, sample_rate)
    levels_db = decibels(powers.sum(axis=1))
    quiet = levels_db <= np.median(levels_db) + 2 * _PAUSE_RANGE_DB
    return _silence(samples, sample_rate, powers, quiet)


def _deepest_dips_db(powers: Floats) -> Floats:
    """Each band's lowest power over a few frames, raised by as much as steady noise dips."""
    heard = powers[decibels(powers.sum(axis=1)) >= _DIGITAL_SILENCE_DB]
    if not len(heard):
        return decibels(powers[0])
    smooth = ndimage.correlate1d(heard, np.ones(_DIP_FRAMES) / _DIP_FRAMES, axis=0)
    return decibels(smooth.min(axis=0)) + _DIP_DB


def _decay_seconds(powers: Floats, noise: Silence | None) -> float:
    """No sound can die away faster than its room does, so the steepest lasting falls tell."""
    merged = ndimage.uniform_filter1d(powers[:, _DECAY_BANDS], 3, axis=1)
    levels_db = decibels(np.maximum(merged, 0))
    floor_db = noise.bands_db[_DECAY_BANDS] if noise else levels_db.min(axis=0)
    step = _DECAY_STEP
    falls_db = levels_db[:-step] - levels_db[step:]
    lasting_db = np.minimum(falls_db[:-step], falls_db[step:])
    known = lasting_db[(lasting_db > 0) & (levels_db[2 * step :] > floor_db + _DECAY_HEADROOM_DB)]
    if len(known) < _MIN_DECAYS:
        return math.nan
    return float(60 * step * HOP_SECONDS / np.percentile(known, _DECAY_PERCENTILE))


def measure_clip(samples: Floats, sample_rate: int) -> ClipSound:
    """Of about a sentence, in mono with full scale at 1. It takes a few milliseconds."""
    powers = band_powers(samples, sample_rate)
    quiet = pause_frames(powers)
    noise = _silence(samples, sample_rate, powers, quiet) if quiet.any() else None
    totals = powers.sum(axis=1)
    levels_db = decibels(totals)
    loudest_db = np.sort(levels_db)[-min(5, len(levels_db))]
    least_db = loudest_db - _ACTIVE_RANGE_DB
    if noise:
        least_db = min(max(least_db, noise.level_db + _SPEECH_OVER_NOISE_DB), loudest_db)
    active = np.flatnonzero(levels_db >= least_db)
    speech_db = float(decibels(totals[active].mean()))
    some = active[np.linspace(0, len(active) - 1, min(len(active), MAX_FRAMES)).astype(int)]
    floor_db = noise.bands_db if noise else _deepest_dips_db(powers)
    least_snr_db = speech_db - float(decibels(np.sum(10 ** (floor_db / 10))))
    floor_db = np.maximum(floor_db, speech_db - _DEEPEST_DB)
    frames_db = np.maximum(decibels(powers[some]) - speech_db, -_DEEPEST_DB).astype(np.float16)
    # What the file cannot hold is as unknown as what loud noise hides.
    unheard = _HEARD_SHARE * sample_rate / 2 < CENTRES_HZ
    floor_db[unheard], frames_db[:, unheard] = speech_db, 0
    is_noisy = noise and speech_db - noise.level_db < NOISY_SNR_DB  # which hides the decays
    decay_seconds = math.nan if is_noisy else _decay_seconds(powers, noise)
    return ClipSound(speech_db, noise, decay_seconds, least_snr_db, floor_db, frames_db)
