"""Pitch marks: one at each glottal closure, and evenly spaced ones where there is no voice.

Marks follow the phase of the fundamental, not peaks of the waveform. They then have no jitter,
and fall at the same point of the cycle in every unit, which is what makes joins smooth.
"""

import numpy as np
from scipy import fft, linalg, ndimage

from sayso.builder.analysis.pitch import F0_FRAME_SECONDS
from sayso.builder.analysis.signal import frames
from sayso.builder.arrays import Bools, Floats, Ints

UNVOICED_PERIOD_SECONDS = 0.005
_LPC_ORDER = 14
_WEAK_FUNDAMENTAL = 0.01  # share of voiced power, as on a telephone line


def _residual_power(samples: Floats, sample_rate: int) -> Floats:
    """The square of the linear-prediction residual, which peaks at glottal closures."""
    hop = sample_rate // 100
    windowed = frames(samples, hop, 3 * hop) * np.hanning(3 * hop)
    lags = fft.irfft(np.abs(fft.rfft(windowed, 4 * hop)) ** 2)[:, : _LPC_ORDER + 1]
    lags[:, 0] = lags[:, 0] * (1 + 1e-7) + 1e-9
    matrices = lags[:, linalg.toeplitz(np.arange(_LPC_ORDER))]
    predictors = np.linalg.solve(matrices, lags[:, 1:, None])[:, ::-1, 0]
    padded = np.pad(samples, (_LPC_ORDER + hop // 2, hop))[: len(lags) * hop + _LPC_ORDER - 1]
    history = np.lib.stride_tricks.sliding_window_view(padded, _LPC_ORDER)
    predicted = np.einsum("fsk,fk->fs", history.reshape(len(lags), hop, -1), predictors)
    predicted = np.pad(predicted.ravel()[hop // 2 :], (0, hop))[: len(samples)]
    return np.asarray(np.square(samples - predicted))


def _fundamental(wave: Floats, cycles: Floats) -> tuple[Floats, Floats]:
    """The phase in cycles and the power of the component of `wave` that follows `cycles`."""
    grid = np.arange(0, cycles[-1], 1 / 8)
    total = np.cumsum(wave * np.exp(-2j * np.pi * cycles))
    # Averaging over exactly one cycle cancels every other harmonic; doing so twice smooths it.
    one_cycle = np.interp(grid + 0.5, cycles, total) - np.interp(grid - 0.5, cycles, total)
    smooth = ndimage.convolve1d(one_cycle, np.r_[0.5, np.ones(7), 0.5] / 8)
    phase = cycles + np.interp(cycles, grid, np.unwrap(np.angle(smooth)) / (2 * np.pi))
    amplitude = np.interp(cycles, grid, np.abs(smooth)) * np.gradient(cycles)
    return np.maximum.accumulate(phase), 2 * amplitude**2


def _glottal_closures(samples: Floats, sample_rate: int, f0_hz: Floats) -> Ints:
    hop = F0_FRAME_SECONDS * sample_rate
    times = np.arange(len(samples))
    known = np.flatnonzero(f0_hz)
    voiced = np.interp(times, np.arange(len(f0_hz)) * hop, (f0_hz > 0).astype(float)) >= 0.5
    cycles = np.cumsum(np.interp(times, known * hop, f0_hz[known])) / sample_rate
    pulses = _residual_power(samples, sample_rate)
    phase, power = _fundamental(samples, cycles)
    if power[voiced].sum() < _WEAK_FUNDAMENTAL * np.square(samples[voiced]).sum():
        phase, _ = _fundamental(np.sqrt(pulses), cycles)
    # One offset for the clip moves the marks to the closures, whatever its polarity.
    pulses /= ndimage.uniform_filter1d(pulses, round(2 * hop)) + 1e-12
    offset = np.angle((pulses**2 * power * np.exp(2j * np.pi * phase))[voiced].sum())
    count = np.floor(phase - offset / (2 * np.pi))
    closures = np.flatnonzero(np.diff(count)) + 1
    return np.asarray(closures[voiced[closures]])


def place_marks(samples: Floats, sample_rate: int, f0_hz: Floats) -> tuple[Ints, Bools]:
    """Marks from 0 to len(samples), and whether each period between two of them is voiced."""
    closures = _glottal_closures(samples, sample_rate, f0_hz) if f0_hz.any() else np.zeros(0, int)
    frame = np.round(closures / (F0_FRAME_SECONDS * sample_rate)).astype(int)
    expected = sample_rate / np.maximum(f0_hz[np.minimum(frame, len(f0_hz) - 1)], 1)
    filler = UNVOICED_PERIOD_SECONDS * sample_rate
    marks, voiced = [0], []
    for closure, period in [*zip(closures, expected, strict=True), (len(samples), 0.0)]:
        gap = closure - marks[-1]
        if len(marks) > 1 and 0.65 * period <= gap <= min(1.45 * period, sample_rate / 50):
            marks.append(closure)
            voiced.append(True)
        elif gap >= max(0.65 * min(period, 2 * filler), filler / 2):
            n_periods = max(1, round(gap / filler))
            marks += list(marks[-1] + gap * np.arange(1, n_periods + 1) // n_periods)
            voiced += [False] * n_periods
    marks[-1] = len(samples)
    return np.array(marks, np.int32), np.array(voiced, bool)
