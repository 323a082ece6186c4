"""Removes steady noise: from between the harmonics by a gain, and from under them by averaging."""

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Floats
from sayso.builder.clean.bands import HOP_SECONDS, band_powers
from sayso.builder.clean.measure import pause_frames
from sayso.builder.clean.periods import average_periods
from sayso.builder.clean.stft import from_spectra, to_spectra

_HOPS_A_BAND_FRAME = 2  # so a frame is 32 ms, and a bin 31 Hz, at any sample rate
_SMOOTH_BINS, _TONE_RATIO = 9, 2.0
_DIP_FRAMES, _DIP_RATIO = 7, 2.5  # with no pause: the noise is this far over its deepest dips
# Deviations in (frames, bins) of two views: one resolves harmonics, and one is sure of speech.
_FINE, _BROAD = (1.2, 0.6), (2.5, 5.0)
_OVERSUBTRACTION = 2.0  # more leaves less noise, and less of the weakest sounds
_LEAST_GAIN = 0.01
_AVERAGING_SNR = 12.0  # under this ratio of powers, periods are averaged in full


def _noise_power(power: Floats, samples: Floats, sample_rate: int) -> Floats:
    """In each bin."""
    centres = _HOPS_A_BAND_FRAME * (
        1 + np.flatnonzero(pause_frames(band_powers(samples, sample_rate)))
    )
    if not len(centres):
        heard = power[power.any(axis=1)]
        dips = ndimage.uniform_filter(heard, (_DIP_FRAMES, _SMOOTH_BINS)).min(axis=0)
        return np.asarray(_DIP_RATIO * ndimage.uniform_filter1d(dips, _SMOOTH_BINS))
    mean = power.take(np.r_[centres - 1, centres], axis=0, mode="clip").mean(axis=0)
    smooth = ndimage.uniform_filter1d(mean, _SMOOTH_BINS)
    is_tone = mean > _TONE_RATIO * ndimage.median_filter(mean, _SMOOTH_BINS)
    return np.where(is_tone, np.maximum(mean, smooth), smooth)


def _gains(fine: Floats, broad: Floats) -> Floats:
    """Wiener's, from two views of the power over the noise's.

    A peak in the fine view counts only where the broad one finds speech, since noise has chance
    peaks too, which would be left as chirps. Weak speech shows only in the broad one.
    """
    strong = np.maximum(fine - 1.6, 0) * np.clip(broad - 1.25, 0, 1)
    weak = np.clip(broad - 1.15, 0, np.minimum(fine / 2, 1))
    snr = np.maximum(strong, weak)
    return np.asarray(np.maximum(snr / (snr + _OVERSUBTRACTION), _LEAST_GAIN))


def remove_noise(samples: Floats, sample_rate: int) -> Floats:
    if not samples.any():
        return samples
    hop = round(HOP_SECONDS / _HOPS_A_BAND_FRAME * sample_rate)
    spectra = to_spectra(samples, hop)
    power = spectra.real**2 + spectra.imag**2
    ratios = power / np.maximum(_noise_power(power, samples, sample_rate), 1e-14)
    fine, broad = (ndimage.gaussian_filter(ratios, view, truncate=2.5) for view in (_FINE, _BROAD))
    gains = _gains(fine, broad)
    guide = from_spectra(spectra * gains, hop, len(samples))
    averaged = to_spectra(average_periods(samples, guide, sample_rate), hop)
    share = _AVERAGING_SNR / np.maximum(broad, _AVERAGING_SNR)
    return from_spectra(gains * (spectra + share * (averaged - spectra)), hop, len(samples))
