"""F0 by windowed autocorrelation and a best path through its peaks (Boersma, 1993)."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import fft, signal

from sayso.builder.analysis.signal import frames
from sayso.builder.arrays import Floats

F0_FRAME_SECONDS = 0.01
_RATE_HZ = 8_000
_N_PEAKS = 5
_VOICING_THRESHOLD = 0.42  # lower keeps creak and voiced fricatives, but also invents pitch
_SILENCE_SHARE = 0.025  # of the loudest frame's amplitude; below it nothing is voiced
_OCTAVE_BONUS = 0.02  # for the higher of two peaks that fit alike
_OCTAVE_JUMP_COST = 0.6
_VOICING_CHANGE_COST = 0.2


@dataclass(frozen=True)
class PitchRange:
    low_hz: float = 55.0
    high_hz: float = 600.0


def speaker_range(tracks: Iterable[Floats]) -> PitchRange:
    """A range around the quartiles of a first, wide pass.

    It is rounded to whole tones, so that adding a clip seldom changes it and spoils the cache.
    """
    f0_hz = np.concatenate([np.zeros(0), *tracks])
    widest = PitchRange()
    if not f0_hz.any():
        return widest
    quartiles = np.percentile(f0_hz[f0_hz > 0], [25, 75]) * [0.6, 1.9]
    low_hz, high_hz = 2 ** (np.round(6 * np.log2(quartiles)) / 6)
    return PitchRange(max(widest.low_hz, float(low_hz)), min(widest.high_hz, float(high_hz)))


def _peaks(samples: Floats, limits: PitchRange) -> tuple[Floats, Floats]:
    """Each frame's candidates as (F0, strength). Column 0 is "unvoiced", with an F0 of 0."""
    width = round(3 * _RATE_HZ / limits.low_hz)
    first, last = int(_RATE_HZ / limits.high_hz), int(_RATE_HZ / limits.low_hz) + 1
    n_fft = fft.next_fast_len(width + last + 2, real=True)
    window = np.hanning(width).astype(np.float32)
    windowed = frames(samples, F0_FRAME_SECONDS * _RATE_HZ, width) * window
    correlation = fft.irfft(np.abs(fft.rfft(windowed, n_fft)) ** 2, n_fft)[:, : last + 2]
    taper = fft.irfft(np.abs(fft.rfft(window, n_fft)) ** 2, n_fft)[: last + 2]
    amplitude = np.sqrt(np.maximum(correlation[:, 0], 1e-12))
    correlation = correlation / amplitude[:, None] ** 2 / (taper / taper[0])

    before, here, after = (correlation[:, first + i : last + 1 + i] for i in (-1, 0, 1))
    shift = np.clip(0.5 * (after - before) / np.maximum(2 * here - before - after, 1e-9), -1, 1)
    f0_hz = _RATE_HZ / (np.arange(first, last + 1) + shift)
    height = np.minimum(here + 0.25 * (after - before) * shift, 1)
    height += _OCTAVE_BONUS * np.log2(f0_hz / limits.high_hz)
    strength = np.where((here > before) & (here >= after), height, -9)
    best = np.argsort(-strength, axis=1, kind="stable")[:, :_N_PEAKS]
    quiet = np.maximum(0, 1 - amplitude / (_SILENCE_SHARE * amplitude.max()))
    return (
        np.column_stack([np.zeros(len(best)), np.take_along_axis(f0_hz, best, 1)]),
        np.column_stack([_VOICING_THRESHOLD + 2 * quiet, np.take_along_axis(strength, best, 1)]),
    )


def track_f0(samples: Floats, sample_rate: int, limits: PitchRange) -> Floats:
    """F0 in Hz every F0_FRAME_SECONDS, and 0 where there is no voice."""
    narrow = signal.resample_poly(samples, _RATE_HZ, sample_rate)
    band = signal.butter(2, (0.8 * limits.low_hz, 1500), "bandpass", fs=_RATE_HZ, output="sos")
    f0_hz, strength = _peaks(signal.sosfiltfilt(band, narrow, padlen=0).astype(np.float32), limits)
    octave = np.log2(np.maximum(f0_hz, 1))
    step_cost = _OCTAVE_JUMP_COST * np.abs(octave[1:, :, None] - octave[:-1, None, :])
    step_cost[:, 0, 1:] = step_cost[:, 1:, 0] = _VOICING_CHANGE_COST
    cost = -strength
    for t in range(1, len(cost)):
        cost[t] += (step_cost[t - 1] + cost[t - 1]).min(axis=1)
    path = [int(cost[-1].argmin())]
    for t in range(len(cost) - 2, -1, -1):
        path.append(int((step_cost[t, path[-1]] + cost[t]).argmin()))
    return np.asarray(f0_hz[np.arange(len(cost)), path[::-1]], np.float32)
