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


def _mel(hz: Floats | float) -> Floats:
    return np.asarray(np.log1p(np.asarray(hz) / float(lib.SAYSO_MEL_CORNER_HZ)))


def _band_position(hz: Floats, sample_rate: int) -> Floats:
    """Where each frequency lies among the bands: band i is centred on i."""
    return _mel(hz) / _mel(min(_TOP_HZ, sample_rate / 2)) * (N_BANDS + 1) - 1


@functools.cache
def _filter_bank(sample_rate: int, n_fft: int) -> Floats:
    position = _band_position(fft.rfftfreq(n_fft, 1 / sample_rate), sample_rate)
    bank = np.maximum(0, 1 - np.abs(position[:, None] - np.arange(N_BANDS)))
    return np.asarray(bank / bank.sum(axis=0), np.float32)


def measure_spectrum(samples: Floats, sample_rate: int) -> tuple[Floats, Floats]:
    """Cepstra 1 to 16, and energy in dB under full scale, every FRAME_SECONDS.

    The cepstra are scaled so that their Euclidean distance is an RMS difference in dB.
    """
    width = round(_WINDOW_SECONDS * sample_rate)
    window = np.hanning(width + 2)[1:-1].astype(np.float32)
    window /= np.sqrt(np.square(window).sum())
    windowed = frames(samples, FRAME_SECONDS * sample_rate, width) * window
    n_fft = 1 << (width - 1).bit_length()
    spectrum = fft.rfft(windowed, n_fft)
    floor = 10 ** (_FLOOR_DB / 10)
    bands = (spectrum.real**2 + spectrum.imag**2) @ _filter_bank(sample_rate, n_fft)
    cepstra = fft.dct(10 * np.log10(bands + floor), norm="ortho")[:, 1 : N_CEPSTRA + 1]
    energy_db = 10 * np.log10(np.square(windowed).sum(axis=1) + floor)
    return (cepstra / np.sqrt(N_BANDS)).astype(np.float32), energy_db.astype(np.float32)
