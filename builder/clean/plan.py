"""Decides what each clip needs, from what was measured of it and of its sitting."""

import math
import statistics
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Floats, Ints
from sayso.builder.clean.bands import N_BANDS
from sayso.builder.clean.colour import find_colours
from sayso.builder.clean.measure import (
    HUMMING_DB,
    MAX_FRAMES,
    NOISY_SNR_DB,
    ClipSound,
    colour_distance_db,
    smooth_colour,
)
from sayso.builder.clean.sittings import find_sittings
from sayso.builder.clean.treatment import Treatment
from sayso.builder.clips import steady_sample

_SAMPLE_CLIPS = 64  # that a colour or the typical sounds are learned from
_FEWEST_CLIPS = 8  # to tell what is usual from what a few sentences happen to say
_MOST = 0.6
_SNR_WEIGHT = 0.3  # a change in noise against one in colour, in telling sittings apart
_QUIET_SNR_DB = NOISY_SNR_DB + 6  # beyond which all rooms are alike
_AUDIBLE_DB = 1.3  # a sitting that is nearer to the usual colour is left alone
STRAY_DB = 4.0  # from its sitting's colour; its words and delivery take a clip less far
_STRAY_TERMS = 4  # one clip cannot tell the finer detail of its colour from its vowels
_MANY_STRAYS_DB = 1.7  # the median clip is this far out only if the sittings are shuffled
_MOST_GAIN_DB, _GAIN_STEP_DB = 12.0, 0.5
_SURE_SNR_DB = NOISY_SNR_DB - 4  # for one clip to be cleaned although its sitting is quiet


@dataclass(frozen=True)
class Sitting:
    """The medians of its clips."""

    names: Sequence[str]
    speech_db: float
    is_trimmed: bool  # so that what seems a clip's pause may be a long S
    snr_db: float
    hum_hz: int  # 0 unless most of its pauses hum enough to matter
    hum_under_speech_db: float
    decay_seconds: float  # NaN if noise hides it
    colour_db: Floats  # against the corpus's usual colour

    @property
    def colour_offset_db(self) -> float:
        return colour_distance_db(self.colour_db, np.zeros(N_BANDS))

    @property
    def is_coloured(self) -> bool:
        return self.colour_offset_db > _AUDIBLE_DB

    @property
    def is_noisy(self) -> bool:
        return self.snr_db < NOISY_SNR_DB


@dataclass(frozen=True)
class Cleaning:
    sittings: Sequence[Sitting] = ()
    treatments: Mapping[str, Treatment] = field(default_factory=dict)  # none for a clean clip
    # The clips that need more than the rest of their sitting.
    noisy_strays: Sequence[str] = ()
    coloured_strays: Sequence[str] = ()


def _median(values: Sequence[float]) -> float:
    """Of those that are known, if most are."""
    known = [value for value in values if not math.isnan(value)]
    return statistics.median(known) if len(known) >= _MOST * len(values) else math.nan


def _hum(sound: ClipSound) -> tuple[int, float]:
    """Its frequency, and how far it is under the speech; or 0 and infinity if it is harmless."""
    if sound.noise and sound.speech_db - sound.noise.hum_db < HUMMING_DB:
        return sound.noise.hum_hz, sound.speech_db - sound.noise.hum_db
    return 0, math.inf


def _sitting(names: Sequence[str], sounds: Sequence[ClipSound], colour_db: Floats) -> Sitting:
    hums = [_hum(sound) for sound in sounds if sound.noise] or [(0, math.inf)]
    snr_db = _median([sound.snr_db for sound in sounds])
    if is_trimmed := math.isnan(snr_db):  # the deepest dips come nearest to the noise
        snr_db = float(np.percentile([sound.least_snr_db for sound in sounds], 75))
        snr_db = snr_db if len(sounds) >= _FEWEST_CLIPS else math.nan
    return Sitting(
        names,
        speech_db=_median([sound.speech_db for sound in sounds]),
        is_trimmed=is_trimmed,
        snr_db=snr_db,
        hum_hz=statistics.median_low(hz for hz, _ in hums),
        hum_under_speech_db=statistics.median_low(under_db for _, under_db in hums),
        decay_seconds=_median([sound.decay_seconds for sound in sounds]),
        colour_db=colour_db,
    )


def _usual_colour(colours_db: Floats, sizes: Sequence[int]) -> Floats:
    """That of a sitting with most of the clips; else the mean, in which faults tend to cancel."""
    if 2 * max(sizes) > sum(sizes):
        return np.asarray(colours_db[np.argmax(sizes)])
    # By their orders of size, so that a few more clips seldom change what is done to the rest.
    weights = 2 ** np.floor(np.log2(sizes) + 0.5)
    return np.asarray(np.average(colours_db, axis=0, weights=weights))


def _undoing(colour_db: Floats) -> tuple[float, ...]:
    gains_db = np.clip(-colour_db, -_MOST_GAIN_DB, _MOST_GAIN_DB)
    return tuple((np.round(gains_db / _GAIN_STEP_DB) * _GAIN_STEP_DB).tolist())


def _are_strays(sounds: Sequence[ClipSound], offsets_db: Floats) -> list[bool]:
    """`offsets_db` are from their sitting's colour. The fewer the frames, the less they say."""
    shares = np.array([len(sound.frames_db) / MAX_FRAMES for sound in sounds])
    distances_db = np.sqrt(np.square(offsets_db).mean(axis=1)) * np.sqrt(shares)
    is_shuffled = np.median(distances_db) > _MANY_STRAYS_DB
    return list(distances_db > (_AUDIBLE_DB if is_shuffled else STRAY_DB))


def _colours_and_groups(sounds: Sequence[ClipSound]) -> tuple[Floats, list[Ints]]:
    """Each clip's colour, and the clips of each sitting."""
    if len(sounds) < _FEWEST_CLIPS:
        return np.zeros((len(sounds), N_BANDS)), [np.arange(len(sounds))]
    colours_db = find_colours(sounds, steady_sample(sounds, _SAMPLE_CLIPS))
    # A median of three, since a clip's own figure is low if it has no pause or one loud noise.
    snrs_db = ndimage.median_filter([sound.least_snr_db for sound in sounds], 3, mode="mirror")
    noise = _SNR_WEIGHT * np.minimum(snrs_db, _QUIET_SNR_DB)
    return colours_db, find_sittings(np.c_[colours_db / np.sqrt(N_BANDS), noise])


def plan(measured: Mapping[str, ClipSound], always_denoise: bool) -> Cleaning:
    names, sounds = list(measured), list(measured.values())
    colours_db, groups = _colours_and_groups(sounds)
    centres_db = np.array([np.median(colours_db[rows[:_SAMPLE_CLIPS]], axis=0) for rows in groups])
    centres_db = smooth_colour(centres_db)
    usual_db = _usual_colour(centres_db, [len(rows) for rows in groups])
    sittings, treatments, noisy, coloured = [], {}, [], []
    for rows, centre_db in zip(groups, centres_db, strict=True):
        own = [sounds[row] for row in rows]
        sitting = _sitting([names[row] for row in rows], own, centre_db - usual_db)
        sittings.append(sitting)
        offsets_db = smooth_colour(colours_db[rows] - centre_db, _STRAY_TERMS)
        for row, offset_db, is_stray in zip(
            rows, offsets_db, _are_strays(own, offsets_db), strict=True
        ):
            sound, hum_hz, is_noisy = (
                sounds[row],
                sitting.hum_hz,
                always_denoise or sitting.is_noisy,
            )
            if sound.snr_db < _SURE_SNR_DB and not sitting.is_trimmed and not is_noisy:
                hum_hz, is_noisy = hum_hz or _hum(sound)[0], True
                noisy.append(names[row])
            gains_db = _undoing(sitting.colour_db) if sitting.is_coloured else ()
            if is_stray:
                gains_db = _undoing(sitting.colour_db + offset_db)
                coloured.append(names[row])
            if hum_hz or is_noisy or gains_db:
                snr_db = round(sound.least_snr_db, 1) if is_noisy else None
                treatments[names[row]] = Treatment(hum_hz, snr_db, gains_db)
    return Cleaning(sittings, treatments, noisy, coloured)
