"""Sharpens formants, because cross-fades and coding noise both fill the valleys between them.

Speech decoders do this as they play, with a post-filter. Done here, it costs the runtime nothing.
"""

import functools

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

_MAX_GAIN = 1.4
_LOWEST_HZ = 850  # below it the error is small, and harmonics would pass for formants
_HOP_SECONDS = 0.004
_FORMANT_BINS, _SURROUND_BINS = 5, 21  # of 62.5 Hz, whatever the sample rate


@functools.cache
def _smoothers(n_bins: int) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
    """Matrices that sum a formant's bins, and that take away their surroundings."""
    same = np.eye(n_bins, dtype=np.float32)
    formants = ndimage.correlate1d(same, np.ones(_FORMANT_BINS))
    return formants, same - ndimage.uniform_filter1d(same, _SURROUND_BINS)


def sharpen(samples: NDArray[np.int16], sample_rate: int, strength: float) -> NDArray[np.int16]:
    """`strength` is dB of gain per dB of contrast; more is crisper, and less like the recording."""
    if strength == 0:
        return samples
    hop = round(_HOP_SECONDS * sample_rate)
    width = 4 * hop
    # An odd reflection has no corner, which would put treble at the ends of a run.
    padded = np.pad(samples.astype(np.float32), width, "reflect", reflect_type="odd")
    window = np.hanning(width + 1)[:-1].astype(np.float32)
    spectra = fft.rfft(np.lib.stride_tricks.sliding_window_view(padded, width)[::hop] * window)
    formants, contrast = _smoothers(spectra.shape[1])
    level = np.log(np.square(np.abs(spectra)) @ formants + 1)
    gain = np.exp(level @ (np.float32(strength) * contrast))
    change = np.clip(gain, 1 / _MAX_GAIN, _MAX_GAIN) - 1
    change[:, : round(_LOWEST_HZ * width / sample_rate)] = 0
    pieces = fft.irfft(spectra * change, width) * (window / 1.5)  # its squares add up to 1.5
    for start in range(0, width, hop):
        padded[start : start + len(pieces) * hop] += pieces[:, start : start + hop].ravel()
    return np.clip(np.round(padded[width:-width]), -32768, 32767).astype(np.int16)
