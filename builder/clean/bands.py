"""A recording's power in each of a few bands, frame by frame. The bands suit any sample rate."""

import functools

import numpy as np
from scipy import fft

from sayso.builder.arrays import Floats

HOP_SECONDS = 0.016  # half a frame
N_BANDS = 24
FLOOR_POWER = 1e-14
# Evenly spaced in mels, from above a room's rumble to below where a 16 kHz file falls away.
_EDGES_HZ = np.geomspace(700 + 70, 700 + 7800, N_BANDS + 2) - 700
CENTRES_HZ = _EDGES_HZ[1:-1]


def decibels(power: Floats | float) -> Floats:
    return np.asarray(10 * np.log10(power + FLOOR_POWER))


def hop_samples(sample_rate: int) -> int:
    return round(HOP_SECONDS * sample_rate)


@functools.cache
def _filter_bank(sample_rate: int, n_fft: int) -> Floats:
    hz = fft.rfftfreq(n_fft, 1 / sample_rate)
    bank = [np.interp(hz, _EDGES_HZ[band : band + 3], [0, 1, 0]) for band in range(N_BANDS)]
    return np.asarray(np.array(bank, np.float32).T[hz < _EDGES_HZ[-1]])


def band_powers(samples: Floats, sample_rate: int) -> Floats:
    """[frame, band]. A frame's bands add up to its mean square; frame i starts at hop i."""
    hop = hop_samples(sample_rate)
    n_fft = fft.next_fast_len(2 * hop, real=True)
    window = np.hanning(2 * hop).astype(np.float32)
    window /= np.sqrt(np.square(window).sum() * n_fft / 2)
    padded = np.pad(samples.astype(np.float32), (0, max(0, 2 * hop - len(samples))))
    frames = np.lib.stride_tricks.sliding_window_view(padded - padded.mean(), 2 * hop)[::hop]
    bank = _filter_bank(sample_rate, n_fft)
    spectra = fft.rfft(frames * window, n_fft)[:, : len(bank)]
    return np.asarray((spectra.real**2 + spectra.imag**2) @ bank)
