"""Changes the spectral envelope of a stretch of speech, by an amount that varies along it."""

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from sayso.builder.analysis.spectrum import COSINES, band_position
from sayso.builder.arrays import Floats

_MARGIN_SECONDS = 0.0125  # half of the window in which energy is measured


def change_envelope(
    samples: NDArray[np.int16], sample_rate: int, start: int, end: int, changes_db: Floats
) -> NDArray[np.int16]:
    """`samples[start:end]`, changed. `changes_db` is [point, (cepstra, energy)], for points that
    run evenly from `start` to `end`."""
    margin, n = round(_MARGIN_SECONDS * sample_rate), end - start
    stretch = samples.take(np.arange(start - margin, end + margin), mode="clip").astype(np.float32)
    n_fft = fft.next_fast_len(len(stretch), real=True)
    bands = band_position(fft.rfftfreq(n_fft, 1 / sample_rate), sample_rate)
    curves_db = [np.interp(bands, range(len(COSINES)), COSINES @ row) for row in changes_db[:, :-1]]
    versions = fft.irfft(fft.rfft(stretch, n_fft) * 10 ** (np.array(curves_db) / 20), n_fft)
    changed, window = np.zeros(n), np.hanning(2 * margin)
    centres = np.linspace(0, n, len(versions)).round().astype(int)
    for version, centre, gain_db, own in zip(
        versions, centres, changes_db[:, -1], np.eye(len(versions)), strict=True
    ):
        before, after = (
            np.linalg.norm(sound[centre : centre + 2 * margin] * window) + 1
            for sound in (stretch, version)
        )
        gain = 10 ** (gain_db / 20) * before / after
        changed += gain * version[margin : margin + n] * np.interp(np.arange(n), centres, own)
    return np.asarray(changed.round().clip(-32768, 32767), np.int16)
