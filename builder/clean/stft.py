"""Short-time spectra that add back up to the signal."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from sayso.builder.arrays import Floats

Spectra = NDArray[np.complex64]
OVERLAP = 4


def _window(hop: int) -> Floats:
    return np.hanning(OVERLAP * hop + 1)[:-1].astype(np.float32)


def to_spectra(samples: Floats, hop: int) -> Spectra:
    """[frame, bin]; frame i is centred on hop i."""
    padded = np.pad(samples.astype(np.float32), (2 * hop, 3 * hop), "reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, OVERLAP * hop)[::hop]
    return np.asarray(fft.rfft(frames * _window(hop)))


def from_spectra(spectra: Spectra, hop: int, n_samples: int) -> Floats:
    window = _window(hop)
    pieces = (fft.irfft(spectra) * window).reshape(len(spectra), OVERLAP, hop)
    total, weight = np.zeros((2, len(spectra) + OVERLAP, hop), np.float32)
    for part, squares in enumerate(np.square(window).reshape(OVERLAP, hop)):
        total[part : part + len(spectra)] += pieces[:, part]
        weight[part : part + len(spectra)] += squares
    kept = slice(2 * hop, 2 * hop + n_samples)
    return np.asarray(total.ravel()[kept] / weight.ravel()[kept])
