"""Finds the hum of the mains, and removes it."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage

from sayso.builder.arrays import Floats

MAINS_HZ = (50, 60)
_N_HARMONICS = 12  # that are looked for
_GRID_HZ = 5  # every harmonic of either lies on it, and so does each point between two
_MIN_SECONDS = 0.1  # of a pause; a shorter one blurs the harmonics together
_PROMINENCE, _CHANCE_PROMINENCE = 3.0, 9.0  # the second counts in full for a single short pause
_TOP_HZ = 1500  # of those that are removed; higher ones are left to the denoiser
_HOP_SECONDS, _WINDOW_HOPS = 0.02, 4
_QUIET_SHARE, _STEADY_SECONDS = 0.15, 1.0
_DRIFTS_HZ = np.linspace(-0.25, 0.25, 51)  # of the mains from their name


def find_hum(pauses: Sequence[Floats], sample_rate: int) -> tuple[int, float]:
    """The frequency of the mains and the level of their hum in dB; or 0 and -inf."""
    width = sample_rate // _GRID_HZ
    pieces = [p[at : at + width] for p in pauses for at in range(0, len(p), width // 2)]
    pieces = [piece for piece in pieces if len(piece) >= _MIN_SECONDS * sample_rate]
    if not pieces:
        return 0, -math.inf
    windows = [np.hanning(len(piece)) for piece in pieces]
    spectra = [fft.rfft((p - p.mean()) * w, width) for p, w in zip(pieces, windows, strict=True)]
    # Scaled so that a steady tone's bin holds its mean square.
    power = 2 * np.square(np.abs(spectra)).sum(axis=0) / sum(w.sum() ** 2 for w in windows)
    needed = _PROMINENCE + _CHANCE_PROMINENCE / len(pieces)
    found = {}
    for hz in MAINS_HZ:
        step = hz // _GRID_HZ
        bins = step * np.arange(1, _N_HARMONICS + 1)
        sides = np.array([-1, 0, 1]) + step // 2
        around = np.maximum(*(power[bins[:, None] + side].mean(axis=1) for side in (sides, -sides)))
        found[hz] = float((power[bins] - around)[power[bins] > needed * around].sum())
    hz = max(found, key=found.__getitem__)
    return (hz, 10 * math.log10(found[hz])) if found[hz] > 0 else (0, -math.inf)


def remove_hum(samples: Floats, sample_rate: int, mains_hz: int) -> Floats:
    """Subtracts each harmonic as a tone, which unlike a notch leaves the voice at that pitch.

    A tone's level and phase are a mean over a few seconds, in which a moment counts for less the
    louder the speech is at that frequency.
    """
    hop = round(_HOP_SECONDS * sample_rate)
    window = np.hanning(_WINDOW_HOPS * hop)
    harmonics = np.arange(1, _TOP_HZ // mains_hz + 1)
    if len(samples) < 2 * len(window):
        return samples
    frames = np.lib.stride_tricks.sliding_window_view(samples, len(window))[::hop]
    starts = np.arange(len(frames)) * hop / sample_rate

    def turns(seconds: Floats, hz: float) -> NDArray[np.complex128]:
        return np.exp(-2j * np.pi * hz * seconds[:, None] * harmonics)

    within = (np.arange(len(window)) - len(window) / 2) / sample_rate
    probes = (turns(within, mains_hz) * (2 * window / window.sum())[:, None]).astype(np.complex64)
    heard = frames @ probes.real + 1j * (frames @ probes.imag)
    power = ndimage.uniform_filter1d(np.abs(heard) ** 2, _WINDOW_HOPS, axis=0).clip(1e-20)
    # Squared, since speech at a harmonic is no less steady than hum over a few frames.
    weights = (np.quantile(power, _QUIET_SHARE, axis=0) / power).clip(0, 1) ** 2
    weights *= frames.any(axis=1, keepdims=True)
    centres = starts + len(window) / 2 / sample_rate
    span = _STEADY_SECONDS / _HOP_SECONDS

    def steady(values: Floats) -> Floats:
        return np.asarray(ndimage.gaussian_filter1d(values, span, axis=0, mode="constant"))

    def coherence(hz: float) -> float:
        return float(np.square(np.abs((weights * heard * turns(centres, hz)).sum(axis=0))).sum())

    hz = max(mains_hz + _DRIFTS_HZ, key=coherence)
    tones = steady(weights * heard * turns(centres, hz)) / (steady(weights) + 1e-12)
    seconds = np.arange(len(samples)) / sample_rate
    nearest = np.interp(seconds, centres, np.arange(len(centres))).round().astype(int)
    turn, hum = np.exp(2j * np.pi * hz * seconds).astype(np.complex64), np.complex64(0)
    for tone in tones.T[::-1].astype(np.complex64):  # Horner's rule
        hum = (hum + tone[nearest]) * turn
    return np.asarray(samples - hum.real, np.float32)
