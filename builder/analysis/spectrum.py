"""Mel cepstra and energy."""

import functools

import numpy as np
from scipy import fft

from sayso.builder.analysis.signal import frames
from sayso.builder.arrays import Floats
from sayso.formats._layout import lib
from sayso.formats.features import N_CEPSTRA

FRAME_SECONDS = 0.005
N_BANDS: int = lib.SAYSO_MEL_BANDS
_WINDOW_SECONDS = 0.025
_TOP_HZ = float(lib.SAYSO_MEL_TOP_HZ)  # the band that carries the words; costs look no higher
_FLOOR_DB = -85.0  # keeps digital silence from looking unlike any other silence
_BLOCK_FRAMES = 128  # few enough to stay in the processor's cache
# [band, cepstrum]: the shape in dB that one unit of each cepstrum stands for.
COSINES = np.asarray(
    np.sqrt(2)
    * np.cos(np.pi / N_BANDS * np.outer(np.arange(N_BANDS) + 0.5, np.arange(N_CEPSTRA) + 1)),
    np.float32,
)


def _mel(hz: Floats | float) -> Floats:
    return np.asarray(np.log1p(np.asarray(hz) / float(lib.SAYSO_MEL_CORNER_HZ)))


def band_position(hz: Floats, sample_rate: int) -> Floats:
    """Where each frequency lies among the bands: band i is centred on i."""
    return _mel(hz) / _mel(min(_TOP_HZ, sample_rate / 2)) * (N_BANDS + 1) - 1


@functools.cache
def _filter_bank(sample_rate: int, n_fft: int) -> Floats:
    """[bin, band], with one more column that gives the frame's whole energy."""
    position = band_position(fft.rfftfreq(n_fft, 1 / sample_rate), sample_rate)
    bank = np.maximum(0, 1 - np.abs(position[:, None] - np.arange(N_BANDS)))
    energy = np.r_[1, np.full(len(bank) - 2, 2), 1] / n_fft  # Parseval's theorem
    return np.column_stack([bank / bank.sum(axis=0), energy]).astype(np.float32)


@functools.cache
def _window(sample_rate: int) -> Floats:
    window = np.hanning(round(_WINDOW_SECONDS * sample_rate) + 2)[1:-1]
    return np.asarray(window / np.sqrt(np.square(window).sum()), np.float32)


def measure_spectrum(samples: Floats, sample_rate: int) -> tuple[Floats, Floats]:
    """Cepstra 1 to 16, and energy in dB under full scale, every FRAME_SECONDS.

    The cepstra are scaled so that their Euclidean distance is an RMS difference in dB.
    """
    window = _window(sample_rate)
    rows = frames(samples, FRAME_SECONDS * sample_rate, len(window))
    n_fft = 1 << (len(window) - 1).bit_length()
    windowed = np.zeros((_BLOCK_FRAMES, n_fft), np.float32)
    bands = np.empty((len(rows), N_BANDS + 1), np.float32)
    for first in range(0, len(rows), _BLOCK_FRAMES):
        block = rows[first : first + _BLOCK_FRAMES]
        np.multiply(block, window, out=windowed[: len(block), : len(window)])
        power = np.square(np.abs(fft.rfft(windowed[: len(block)])))
        bands[first : first + len(block)] = power @ _filter_bank(sample_rate, n_fft)
    levels_db = 10 * np.log10(bands + np.float32(10 ** (_FLOOR_DB / 10)))
    return levels_db[:, :-1] @ COSINES / N_BANDS, levels_db[:, -1].copy()
