"""Brings a recording to the voice's rate and level, and cuts it into frames."""

import functools
import math

import numpy as np

from sayso.builder._native import lib
from sayso.builder.arrays import Floats, as_floats

SPEECH_RMS = 0.1  # of active speech; leaves 20 dB for peaks
_PEAK_LIMIT = 0.98
_RUMBLE_HZ = 45.0
# The usual filter for resampling is 6 dB down well inside the band, which dulls fricatives.
_ZERO_CROSSINGS, _BAND_SHARE, _KAISER_BETA = 32, 0.975, 7.0


@functools.lru_cache(maxsize=16)
def _phases(up: int, down: int, n_crossings: int) -> tuple[Floats, int]:
    """A windowed sinc as [phase, tap], and how many of the taps come before its centre."""
    half = n_crossings * max(up, down)
    sinc = np.sinc(np.arange(-half, half + 1) * _BAND_SHARE / max(up, down))
    sinc *= np.kaiser(len(sinc), _KAISER_BETA)
    n_before = half // up
    n_taps = math.ceil((2 * n_before + 2) / lib.SAYSO_TAP_BLOCK) * lib.SAYSO_TAP_BLOCK
    places = half + (np.arange(n_taps) - n_before) * up - np.arange(up)[:, None]
    taps = np.pad(sinc * up / sinc.sum(), 1).take(places + 1, mode="clip")
    return taps.astype(np.float32), n_before


def resample(
    samples: Floats, from_hz: int, to_hz: int, n_crossings: int = _ZERO_CROSSINGS
) -> Floats:
    """Fewer crossings of the sinc are quicker, and leave less of the top of the band."""
    if from_hz == to_hz:
        return samples
    common = math.gcd(from_hz, to_hz)
    up, down = to_hz // common, from_hz // common
    phases, n_before = _phases(up, down, n_crossings)
    padded = _padded(np.asarray(samples, np.float32), n_before, phases.shape[1])
    out = np.empty(-(-len(samples) * up // down), np.float32)
    lib.sayso_polyphase(
        as_floats(padded), as_floats(phases), phases.shape[1], up, down, as_floats(out), len(out)
    )
    return out


def butterworth(samples: Floats, corner_hz: float, sample_rate: int, *, high: bool) -> Floats:
    """Passes the high side or the low. It is of second order, run both ways so as not to delay."""
    k = math.tan(math.pi * corner_hz / sample_rate)
    zeros = (1, -2, 1) if high else (k * k, 2 * k * k, k * k)
    terms = (*zeros, 2 * (k * k - 1), 1 - math.sqrt(2) * k + k * k)
    biquad = [term / (1 + math.sqrt(2) * k + k * k) for term in terms]
    filtered = np.array(samples, np.float32)
    lib.sayso_filter_both_ways(as_floats(filtered), len(filtered), biquad)
    return filtered


def _padded(samples: Floats, n_before: int, n_after: int) -> Floats:
    return np.concatenate(
        [np.zeros(n_before, samples.dtype), samples, np.zeros(n_after, samples.dtype)]
    )


def frames(samples: Floats, hop_samples: float, width_samples: int) -> Floats:
    """Read-only rows of `width_samples`, the i-th centred on sample `i * hop_samples`."""
    padded = _padded(samples, width_samples // 2, width_samples)
    rows = np.lib.stride_tricks.sliding_window_view(padded, width_samples)
    if hop_samples == int(hop_samples):
        return np.asarray(rows[: len(samples) + 1 : int(hop_samples)])
    starts = np.round(np.arange(int(len(samples) / hop_samples) + 1) * hop_samples).astype(int)
    return np.asarray(rows[starts])


def condition(samples: Floats, from_hz: int, to_hz: int) -> Floats:
    """Resample, remove rumble, and bring the active speech to SPEECH_RMS."""
    samples = resample(samples, from_hz, to_hz)
    samples = butterworth(samples, _RUMBLE_HZ, to_hz, high=True)
    power = np.square(frames(samples, to_hz / 50, to_hz // 50)).mean(axis=1) + 1e-20
    # Frames within 25 dB of the loudest stretch are speech, however long the silences are.
    active = power[power >= np.sort(power)[-min(5, len(power))] * 10**-2.5]
    gain = min(SPEECH_RMS / np.sqrt(active.mean()), _PEAK_LIMIT / (np.abs(samples).max() + 1e-20))
    return samples * np.float32(gain)
