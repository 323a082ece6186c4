"""Brings a recording to the voice's rate and level, and cuts it into frames."""

from typing import Any

import numpy as np
from scipy import signal

from sayso.builder.arrays import Floats

SPEECH_RMS = 0.1  # of active speech; leaves 20 dB for peaks
_PEAK_LIMIT = 0.98
_RUMBLE_HZ = 45.0


def resample(samples: Floats, from_hz: int, to_hz: int) -> Floats:
    if from_hz == to_hz:
        return samples
    # The default filter is 6 dB down well inside the band, which dulls fricatives.
    common = np.gcd(from_hz, to_hz)
    up, down = int(to_hz // common), int(from_hz // common)
    taps: Any = signal.firwin(64 * max(up, down) + 1, 0.975 / max(up, down), window=("kaiser", 7.0))
    return np.asarray(
        signal.resample_poly(samples.astype(float), up, down, window=taps), np.float32
    )


def frames(samples: Floats, hop_samples: float, width_samples: int) -> Floats:
    """Rows of `width_samples`, the i-th centred on sample `i * hop_samples`."""
    padded = np.pad(samples, (width_samples // 2, width_samples))
    starts = np.round(np.arange(int(len(samples) / hop_samples) + 1) * hop_samples).astype(int)
    return np.asarray(np.lib.stride_tricks.sliding_window_view(padded, width_samples)[starts])


def condition(samples: Floats, from_hz: int, to_hz: int) -> Floats:
    """Resample, remove rumble, and bring the active speech to SPEECH_RMS."""
    samples = resample(samples, from_hz, to_hz)
    high_pass = signal.butter(2, _RUMBLE_HZ, "highpass", fs=to_hz, output="sos")
    samples = signal.sosfiltfilt(high_pass, samples - samples.mean(), padlen=0)
    power = np.square(frames(samples, to_hz / 50, to_hz // 50)).mean(axis=1) + 1e-20
    # Frames within 25 dB of the loudest stretch are speech, however long the silences are.
    active = power[power >= np.sort(power)[-min(5, len(power))] * 10**-2.5]
    gain = min(SPEECH_RMS / np.sqrt(active.mean()), _PEAK_LIMIT / (np.abs(samples).max() + 1e-20))
    return np.asarray(samples * gain, np.float32)
