"""Spectral outliers, after Barnard and Davel (2006): a phone whose mean spectrum is far from those
of its kind has a wrong label or wrong boundaries."""

import functools

import numpy as np
from scipy import fft, linalg

from sayso.builder.arrays import Floats, Ints
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import members_of, robust_z

N_BANDS = 64
_TOP_HZ = 8_000.0
_HOP_SECONDS, _WINDOW_SECONDS = 0.008, 0.016
_FLOOR_POWER = 1e-8
_PRIOR_PHONES = 2 * N_BANDS  # pull a rare phone's covariance toward the pooled one
_MIN_PHONES = 10  # of one kind; with fewer, nothing is known to be typical
_THRESHOLD = 3.5  # robust deviations of the log distance; lower catches more, and costs more


def _bark(hz: Floats | float) -> Floats:
    return np.asarray(6 * np.arcsinh(np.asarray(hz) / 600))


@functools.cache
def _filter_bank(sample_rate: int, n_fft: int) -> Floats:
    hz = fft.rfftfreq(n_fft, 1 / sample_rate)
    hz = hz[hz <= _TOP_HZ]
    position = _bark(hz) / _bark(min(_TOP_HZ, sample_rate / 2)) * N_BANDS - 0.5
    reach = np.maximum(np.gradient(position), 1)[:, None]  # the lowest are narrower than a bin
    bank = np.maximum(0, 1 - np.abs(position[:, None] - np.arange(N_BANDS)) / reach)
    return np.asarray(bank / bank.sum(axis=0), np.float32)


def mean_spectra(samples: Floats, sample_rate: int, spans_seconds: Floats) -> Floats:
    """[span, band]: the mean level in dB, in bands of equal width on the Bark scale."""
    width = round(_WINDOW_SECONDS * sample_rate)
    n_fft = fft.next_fast_len(width, real=True)
    bank, window = _filter_bank(sample_rate, n_fft), np.hanning(width).astype(np.float32)
    # Each span has frames of its own, evenly spaced, so none is spent on a pause.
    lengths = np.diff(spans_seconds)[:, 0]
    counts = np.maximum(np.round(lengths / _HOP_SECONDS), 1).astype(int)
    spans, starts = np.repeat(np.arange(len(counts)), counts), np.cumsum(counts) - counts
    shares = (np.arange(len(spans)) - starts[spans] + 0.5) / counts[spans]
    centres = np.round((spans_seconds[spans, 0] + shares * lengths[spans]) * sample_rate)
    rows = np.lib.stride_tricks.sliding_window_view(np.pad(samples, (width // 2, width)), width)
    spectra = fft.rfft(rows[centres.astype(int).clip(0, len(samples))] * window, n_fft)
    power = np.square(np.abs(spectra[:, : len(bank)])) @ bank / width
    totals = np.add.reduceat(np.log10(power + _FLOOR_POWER), starts)
    return np.asarray(10 * totals / counts[:, None], np.float32)


def distances(spectra: Floats, ids: Ints, covariance: str) -> Floats:
    """Each spectrum's Mahalanobis distance from its phone's mean."""
    kinds = members_of(ids)
    scatters = []
    for rows in kinds:
        centred = spectra[rows] - spectra[rows].mean(axis=0, dtype=float)
        scatters.append(centred.T @ centred)
    pooled = np.sum(scatters, axis=0) / len(spectra) + 0.05 * np.eye(N_BANDS)
    found = np.zeros(len(spectra))
    for rows, scatter in zip(kinds, scatters, strict=True):
        own = (scatter + _PRIOR_PHONES * pooled) / (len(rows) + _PRIOR_PHONES)
        root = linalg.cholesky(pooled if covariance == "pooled" else own, lower=True)
        centred = spectra[rows] - spectra[rows].mean(axis=0, dtype=float)
        found[rows] = np.linalg.norm(linalg.solve_triangular(root, centred.T, lower=True), axis=0)
    return found


def z_scores(spectra: Floats, ids: Ints, durations_ms: Floats, covariance: str) -> Floats:
    """Each distance against the spread of its own phone's, so that one threshold suits them all.

    A mean of few frames strays further by chance, so the trend with duration is taken out first.
    """
    log_distances = np.log(distances(spectra, ids, covariance) + 1e-3)
    found = np.zeros(len(ids))
    for rows in members_of(ids):
        if len(rows) >= _MIN_PHONES:
            brevity = 1 / np.sqrt(durations_ms[rows] + 10)
            brevity -= brevity.mean()
            slope = max(brevity @ log_distances[rows] / (brevity @ brevity + 1e-9), 0)
            found[rows] = robust_z(log_distances[rows] - slope * brevity, 0.05)
    return found


def score(z: Floats) -> Scores:
    return Scores(
        "spectrum",
        "phone",
        z / _THRESHOLD,
        lambda row: f"sounds unlike the speaker's others of its kind (z = {z[row]:.1f})",
    )
