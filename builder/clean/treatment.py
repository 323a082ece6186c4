"""What is done to one clip. The analysis applies it, and caches the result."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from sayso.builder.arrays import Floats
from sayso.builder.cache import code_digest, digest
from sayso.builder.clean.bands import CENTRES_HZ
from sayso.builder.clean.denoise import remove_noise
from sayso.builder.clean.hum import remove_hum

_RING_SECONDS = 0.05  # room for the equaliser's tail


def equalise(samples: Floats, sample_rate: int, gains_db: tuple[float, ...]) -> Floats:
    """With minimum phase, as a microphone has, so that the waveforms match too at a join."""
    n_fft = 2 * fft.next_fast_len(round(len(samples) + _RING_SECONDS * sample_rate) // 2 + 1)
    hz = fft.rfftfreq(n_fft, 1 / sample_rate)
    cepstrum = fft.irfft(np.interp(hz, CENTRES_HZ, gains_db).astype(np.float32) * np.log(10) / 20)
    cepstrum[1 : n_fft // 2] *= 2
    spectrum = fft.rfft(samples, n_fft) * np.exp(fft.rfft(cepstrum[: n_fft // 2 + 1], n_fft))
    return np.asarray(fft.irfft(spectrum)[: len(samples)], np.float32)


@dataclass(frozen=True)
class Treatment:
    hum_hz: int = 0  # of the mains, if their hum is to go
    noisy_snr_db: float | None = None  # as recorded, if the noise is to go
    gains_db: tuple[float, ...] = ()  # for each band, if the colour is to change

    @property
    def key(self) -> str:
        return digest(code_digest("builder/clean/*.py"), self)

    def apply(self, samples: Floats, sample_rate: int) -> Floats:
        """No sound moves in time, so labels and reviews still fit."""
        if self.hum_hz:
            samples = remove_hum(samples, sample_rate, self.hum_hz)
        if self.noisy_snr_db is not None:
            samples = remove_noise(samples, sample_rate)
        return equalise(samples, sample_rate, self.gains_db) if self.gains_db else samples
