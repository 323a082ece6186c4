"""Faults of the recording itself: clipping, noise, and pitch that was tracked wrongly."""

import numpy as np
from scipy import ndimage

from sayso.builder.analysis.clip import END_SECONDS, Measurements
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import members_of
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.formats import features

_CLIPPED_MS = 2.5  # in one phone; a flat crest or two is not heard
# The quietest level is the noise's only if the clip stays near it so long; else it is a dip.
_FLOOR_RANGE_DB, _FLOOR_SECONDS = 5.0, 0.06
_MARGIN_SECONDS = 0.2  # around the speech; further out there may be fades or padding
# A clip is noisy if it is both under this, and so far under the corpus's usual ratio.
_CLEAN_SNR_DB, _SNR_DROP_DB = 30.0, 10.0
# A denoised clip is still worse than a clean one, but better than too few, unless it was this bad.
_ENOUGH_MINUTES, _HOPELESS_SNR_DB = 20, 10.0
_NEIGHBOURS = 7
_STRAY_SEMITONES, _LEAP_SEMITONES = 9.0, 7.0  # an octave error is 12, and speech seldom leaps so


def clipped_ms(measured: Measurements, spans_seconds: Floats) -> Ints:
    return np.asarray(np.diff(np.searchsorted(measured.clipped_seconds, spans_seconds))[:, 0])


def signal_to_noise_db(measured: Measurements, spans_seconds: Floats) -> float:
    """The speech's level over that of the quietest frames, or NaN if there is no telling."""
    energy_db = measured.energy_db
    middles = np.round(spans_seconds.mean(axis=1) / FRAME_SECONDS).astype(int)
    speech_db = 10 * np.log10(np.mean(10 ** (np.take(energy_db, middles, mode="clip") / 10)))
    seconds = np.arange(len(energy_db)) * FRAME_SECONDS
    start = max(spans_seconds[0, 0] - _MARGIN_SECONDS, 2 * FRAME_SECONDS)
    end = min(spans_seconds[-1, 1] + _MARGIN_SECONDS, seconds[-1] - END_SECONDS - 2 * FRAME_SECONDS)
    inside = energy_db[(start <= seconds) & (seconds <= end)]
    floor_db = inside[inside <= inside.min(initial=0) + _FLOOR_RANGE_DB]
    if len(floor_db) * FRAME_SECONDS < _FLOOR_SECONDS or len(floor_db) > len(inside) / 1.5:
        return np.nan
    return float(speech_db - np.median(floor_db))


def score_clipping(clipped: Ints, ids: Ints) -> Scores:
    """Where a whole corpus was recorded too loud, each phone keeps its less clipped half."""
    limits_ms = np.zeros(len(clipped))
    for rows in members_of(ids):
        limits_ms[rows] = max(_CLIPPED_MS, float(np.median(clipped[rows])))
    return Scores(
        "clipping",
        "phone",
        np.sqrt(clipped / limits_ms),
        lambda row: f"is clipped for {clipped[row]} ms",
    )


def score_noise(snr_db: Floats, is_denoised: Bools, durations_ms: Floats) -> Scores:
    known = snr_db[np.isfinite(snr_db)]
    usual_db = float(np.median(known)) if len(known) else _CLEAN_SNR_DB
    limit_db = np.full(len(snr_db), min(_CLEAN_SNR_DB, usual_db - _SNR_DROP_DB))
    if durations_ms[~(snr_db < limit_db)].sum() < _ENOUGH_MINUTES * 60_000:
        limit_db[is_denoised] = np.minimum(limit_db[is_denoised], _HOPELESS_SNR_DB)
    return Scores(
        "noise",
        "clip",
        np.nan_to_num(1 + (limit_db - snr_db) / _SNR_DROP_DB).clip(0),
        lambda row: f"its speech is {snr_db[row]:.0f} dB over the noise; {usual_db:.0f} is usual",
    )


def score_pitch(spoken: PhoneTable) -> Scores:
    semitones: Floats = spoken.values[:, POINT_SIZE - 1 :: POINT_SIZE] * 12 / features.PER_F0_OCTAVE
    is_voiced = spoken.voiced[:, 1, 0] & spoken.voiced[:, 1, 1]
    strays = np.zeros(len(semitones))
    for rows in members_of(spoken.clips):
        middles = semitones[rows[is_voiced[rows]], 2]
        around = ndimage.median_filter(middles, _NEIGHBOURS, mode="mirror")
        strays[rows[is_voiced[rows]]] = np.abs(middles - around)
    leaps = np.abs(np.diff(semitones)).max(axis=1) * is_voiced

    def reason(row: int) -> str:
        if strays[row] > _STRAY_SEMITONES:
            return f"its pitch is {strays[row]:.0f} semitones from its neighbours'"
        return f"its pitch leaps by {leaps[row]:.0f} semitones"

    severity = np.maximum(strays / _STRAY_SEMITONES, leaps / _LEAP_SEMITONES)
    return Scores("pitch", "phone", severity, reason)
