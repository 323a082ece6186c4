"""The shipped model of English: one Gaussian for each tied state of each phone in its context.

recipes/aligner_model.py makes it from PocketSphinx's, which was trained on many speakers. Another
language uses its nearest sounds.
"""

import functools
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayso.builder.analysis.spectrum import COSINES, N_BANDS, band_position
from sayso.builder.arrays import Floats, Ints

MODEL_PATH = Path(__file__).parents[1] / "data" / "triphones.npz"
MEAN_STEPS, VARIANCE_STEPS = 12, 6  # stored integers to a deviation, and to a unit of log variance
N_PLACES = 4  # of a phone in its word: 1 if it is the first, plus 2 if it is the last
N_STATIC = 13
# The features that the model was trained on: cepstra of these mel bands, and their differences.
_N_BANDS, _LOW_HZ, _HIGH_HZ, _MEL_CORNER_HZ = 25, 130, 6800, 700
_SLOPE_FRAMES, _CURVE_FRAMES = 4, 2


@dataclass(frozen=True)
class Triphones:
    """Features are on a scale where speech has a mean of 0 and a variance of 1."""

    phones: list[str]
    choices: Ints  # [phone, state, place, before, after]: counts from the state's first tied one
    firsts: Ints  # [phone, state]
    means: Floats  # [tied state, feature]
    variances: Floats

    def tied(self, phone: Ints, state: Ints, place: Ints, before: Ints, after: Ints) -> Ints:
        own = self.choices[phone, state, place, before, after]
        return np.asarray(self.firsts[phone, state] + own)


@functools.cache
def shipped() -> Triphones:
    with np.load(MODEL_PATH) as stored:
        choices, n_tied = stored["choices"], stored["n_tied"]
        return Triphones(
            stored["phones"].tolist(),
            choices,
            (np.cumsum(n_tied) - n_tied).reshape(choices.shape[:2]),
            np.ascontiguousarray(stored["means"].T / MEAN_STEPS, np.float32),
            np.ascontiguousarray(np.exp(stored["log_variances"].T / VARIANCE_STEPS), np.float32),
        )


@functools.cache
def _conversion(sample_rate: int) -> tuple[Floats, Floats]:
    """From the analysis's cepstra to the model's, and the width of each of the analysis's bands."""
    ends = np.log(np.array([_LOW_HZ, _HIGH_HZ]) + _MEL_CORNER_HZ)
    centres_hz = np.exp(np.linspace(ends[0], ends[1], _N_BANDS + 2)[1:-1]) - _MEL_CORNER_HZ
    positions = band_position(centres_hz, sample_rate)
    shapes = np.array([np.interp(positions, np.arange(N_BANDS), shape) for shape in COSINES.T])
    cosines = np.cos(np.pi / _N_BANDS * np.outer(np.arange(_N_BANDS) + 0.5, np.arange(N_STATIC)))
    hz = np.linspace(0, sample_rate / 2, 1000)
    widths = np.gradient(np.interp(np.arange(N_BANDS), band_position(hz, sample_rate), hz))
    return (shapes @ cosines / _N_BANDS).astype(np.float32), widths.astype(np.float32)


def _difference(features: Floats, n_frames: int) -> Floats:
    padded = features.take(np.arange(-n_frames, len(features) + n_frames), axis=0, mode="clip")
    return np.asarray(padded[2 * n_frames :] - padded[: -2 * n_frames])


def triphone_features(cepstra: Floats, energy_db: Floats, sample_rate: int) -> Floats:
    """The model's features, worked out from the analysis's, but not yet on the model's scale."""
    conversion, widths = _conversion(sample_rate)
    static = cepstra @ conversion
    # The first is the mean level of the bands, which is the energy less what their shape adds.
    shapes = np.exp(cepstra @ (COSINES.T * np.float32(np.log(10) / 10)))
    static[:, 0] += energy_db - 10 * np.log10(shapes @ widths)
    slope = _difference(static, _SLOPE_FRAMES)
    return np.hstack([static, slope, _difference(slope, _CURVE_FRAMES)])
