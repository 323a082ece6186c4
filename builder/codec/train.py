"""Fits the codec to a voice: codes a sample, learns from what came out, and repeats."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.builder._native import ffi, lib
from sayso.builder.arrays import Floats, Ints
from sayso.builder.codec import model as layout
from sayso.builder.codec.encode import PackedRuns
from sayso.builder.codec.unit import MAX_PERIOD_SAMPLES, UnitAudio

Record = NDArray[np.void]

MIN_KBPS, MAX_KBPS = 6, 64
_STRIDES = (4, 4, 4, 4, 2, 1)  # each pass codes one run in so many; early ones need few
_MIN_PASS_SECONDS = 15
_NOISE_CENTIBELS = (-700, 500)  # the least and the most error to try
_RATE_TOLERANCE = 0.015
_MAX_EXTRA_PASSES = 5  # to meet that tolerance
_SET_SECONDS = 0.04  # per envelope at the least detail; the encoder may halve it twice
_SPECTRUM_STEP = 0.014  # of the Nyquist frequency; finer costs more than it saves in pulses
_TYPE_PRIOR = 2  # units' worth of the voice's mean in each type's, for types seldom seen


def _whole_counts(weights: Floats, total: int, least: Ints | int) -> Ints:
    """Rows of integers in proportion to `weights`, each adding up to `total`."""
    shares = weights / weights.sum(axis=1, keepdims=True)
    counts = np.maximum(np.round(shares * total), least).astype(np.int64)
    for row, share in zip(counts, shares, strict=True):
        while excess := int(row.sum() - total):
            if excess < 0:
                row[np.argmax(share / (row + 0.5))] += 1
            else:
                row[np.argmin(np.where(row > 1, share / (row - 0.5), np.inf))] -= 1
    return np.asarray(counts)


def _set_tables(model: Record, symbols: Floats, pairs: Floats) -> None:
    """Entropy tables from counts, with priors that keep unseen values affordable."""
    prior = 1 / (1 + np.arange(layout.SYMBOLS))
    counts = _whole_counts(symbols + prior, layout.SYMBOL_TOTAL, 1)
    model["cumulative"] = np.cumsum(counts, axis=1) - counts

    # Geometric magnitudes, from sparse to dense.
    ratios = np.array([0.015, 0.04, 0.08, 0.14, 0.22, 0.32, 0.45, 0.62, 0.82])[:, None]
    single = ratios ** np.array([0, 1, 2.4, 4]) * [1, 2, 2, 2]
    single[:, 3] /= 1 - ratios[:, 0] ** 1.5
    single /= single.sum(axis=1, keepdims=True)
    weights = pairs[1:] + 200 * (single[:, :, None] * single[:, None, :]).reshape(-1, layout.PAIRS)
    least = np.zeros(weights.shape, np.int64)
    least[:, [0, 1, 4]] = least[-3:] = 1  # the dense levels can code anything
    model["pair_counts"] = _whole_counts(weights, layout.PAIR_TOTAL, least)


def _first_taps() -> Floats:
    """Pitch filters of several delays, bandwidths and gains, and one that predicts nothing."""
    shapes = [(shift, 0.85, 0.9) for shift in np.linspace(-1, 1, 9)]
    shapes += [(shift, 0.45, gain) for shift in np.linspace(-1.2, 1.2, 5) for gain in (0.75, 1.05)]
    shapes += [(shift, 0.2, gain) for shift in (-2, 0, 2) for gain in (0.5, 0.9, 1.3)]
    shapes += [(-2, 0.6, 0.7), (2, 0.6, 0.7), (0, 0.85, 0.5), (0, 1, 0)]
    shift, band, gain = np.array(shapes).T[:, :, None]
    time = np.arange(layout.TAPS) - layout.TAPS // 2 - shift
    taps = np.sinc(band * time) * np.exp(-((time / 3) ** 2))
    return np.asarray(gain * taps / taps.sum(axis=1, keepdims=True))


def _spectra(unit: UnitAudio, set_samples: int) -> Floats:
    n_sets = max(1, (len(unit.samples) + set_samples // 2) // set_samples)
    spectra = np.empty((n_sets, layout.ORDER), np.float32)
    samples = ffi.from_buffer("int16_t[]", np.ascontiguousarray(unit.samples, np.int16))
    lib.sayso_measure_spectra(samples, len(samples), n_sets, ffi.from_buffer("float[]", spectra))
    return spectra


def _fit_spectra(model: Record, types: Record, units: Sequence[UnitAudio]) -> None:
    """Each type's mean at its start, and the principal axes of what is left to code."""
    spectra = [_spectra(unit, int(model["set_samples"])) for unit in units]
    firsts = np.array([sets[0] for sets in spectra], np.float64)
    unit_types = np.array([unit.unit_type for unit in units])
    sums = np.tile(_TYPE_PRIOR * firsts.mean(axis=0), (len(types), 1))
    np.add.at(sums, unit_types, firsts)
    means = sums / (_TYPE_PRIOR + np.bincount(unit_types, minlength=len(types)))[:, None]
    types["spectrum"] = np.clip(np.round(256 * means), 0, 255)
    moves = np.concatenate([firsts - means[unit_types], *(np.diff(s, axis=0) for s in spectra)])
    axes = np.linalg.eigh(np.einsum("ni,nj->ij", moves, moves))[1].T[::-1]
    axes *= np.sign(axes[np.arange(layout.ORDER), np.abs(axes).argmax(axis=1)])[:, None]
    model["basis"] = np.clip(np.round(128 * axes), -127, 127)


def _first_model(units: Sequence[UnitAudio], sample_rate: int, kbps: float) -> Record:
    model = np.zeros((), layout.MODEL)
    model["kind"], model["kbps"], model["sample_rate"] = layout.LPC, round(kbps), sample_rate
    model["noise_centibels"] = round(20 - 70_000 * kbps / sample_rate)
    model["set_samples"] = round(_SET_SECONDS * sample_rate)
    model["spectrum_step"] = round(65536 * _SPECTRUM_STEP)
    periods = np.concatenate([unit.period_samples for unit in units])
    voiced = np.concatenate([unit.voiced for unit in units]).astype(bool)
    typical = [np.median(p) if len(p) else 80 for p in (periods[~voiced], periods[voiced])]
    model["typical_period"] = np.minimum(
        typical, [lib.CODEC_MAX_TYPICAL_UNVOICED, MAX_PERIOD_SAMPLES]
    )
    model["taps"] = np.round(64 * _first_taps())
    _set_tables(
        model, np.ones((layout.TABLES, layout.SYMBOLS)), np.zeros((layout.LEVELS, layout.PAIRS))
    )
    return model


def _learn(model: Record, types: Record, tally: Any) -> None:
    def array(name: str, *shape: int) -> Floats:
        return np.frombuffer(ffi.buffer(getattr(tally, name)), np.float64).reshape(shape)

    _set_tables(model, array("symbols", -1, layout.SYMBOLS), array("pairs", -1, layout.PAIRS))

    # One step of Lloyd's algorithm. The ridge leaves a filter that nothing chose where it was.
    products = array("filter_products", layout.FILTERS, layout.TAPS + 1, layout.TAPS + 1)
    normal = products[:, :-1, :-1] + 2 * np.eye(layout.TAPS)
    target = products[:, :-1, -1] + 2 * model["taps"] / 64
    taps = np.linalg.solve(normal, target[:, :, None])[:, :, 0]
    model["taps"] = np.clip(np.round(64 * taps), -127, 127)

    total, count = array("first_step", -1, 2)[: len(types)].T
    mean = total.sum() / count.sum()
    types["step"] = np.round((total + _TYPE_PRIOR * mean) / (count + _TYPE_PRIOR))


def train_codec(
    runs: Sequence[Sequence[UnitAudio]], sample_rate: int, n_unit_types: int, kbps: float
) -> bytes:
    """The codec section under which material like `runs` takes about `kbps` kbit/s."""
    units = [unit for run in runs for unit in run]
    if not units or not max(unit.unit_type for unit in units) < n_unit_types <= 256:
        raise ValueError("training needs at least one unit, and at most 256 types that cover them")
    if not MIN_KBPS <= kbps <= MAX_KBPS:
        raise ValueError(f"the bit rate must be from {MIN_KBPS} to {MAX_KBPS} kbit/s")
    runs = [run for run in runs if run]
    seconds = sum(len(unit.samples) for unit in units) / sample_rate
    max_stride = max(1, int(seconds / _MIN_PASS_SECONDS))
    samples = {stride: PackedRuns(runs[:: min(stride, max_stride)]) for stride in set(_STRIDES)}
    model = _first_model(units, sample_rate, kbps)
    model["n_types"] = n_unit_types
    types = np.zeros(n_unit_types, layout.UNIT_TYPE)
    _fit_spectra(model, types, units)

    too_fine, too_coarse = _NOISE_CENTIBELS
    for n_done, stride in enumerate([*_STRIDES, *[1] * _MAX_EXTRA_PASSES], 1):
        sample = samples[stride]
        section, tally = model.tobytes() + types.tobytes(), ffi.new("sayso_codec_tally *")
        n_bytes = sum(map(len, sample.encode(section, tally)))
        ratio = 8 * n_bytes * sample_rate / sample.n_samples / (1000 * kbps)
        centibels = int(model["noise_centibels"])
        if n_done < len(_STRIDES):
            _learn(model, types, tally)
        elif abs(ratio - 1) < _RATE_TOLERANCE:
            break
        elif ratio > 1:  # from here on only the rate moves, between limits that close in
            too_fine = centibels
        else:
            too_coarse = centibels
        # A bit per sample buys about 6 dB, and more where many frames have no pulses.
        centibels += round(60 * (1000 * kbps / sample_rate + 0.4) * np.log(ratio))
        inside = too_fine < centibels < too_coarse
        model["noise_centibels"] = centibels if inside else (too_fine + too_coarse) // 2
    return section
