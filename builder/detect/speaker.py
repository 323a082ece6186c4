"""Clips by someone else: their phones all lie to one side of the corpus's."""

import numpy as np

from sayso.builder.arrays import Bools, Floats
from sayso.builder.clean.plan import STRAY_DB
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import MAD_TO_DEVIATION, mean_within
from sayso.builder.phone_table import POINT_SIZE, PhoneTable
from sayso.formats import features

_MIN_CLIPS = 8
_CHANCE_PHONES = 20  # at this length, a clip's words sway its mean as much as its delivery does
_TYPICAL_SHARE = 0.7  # of the clips, which must be the speaker's own
_ROUNDS = 3
_THRESHOLD = 2.1  # times the median clip's distance; about one own clip in a thousand is further
_UNSURE_CLIPS = 10  # with so few, the usual voice is ill known, and the threshold is doubled
# A microphone's place tilts and bows the spectrum. Cleaning undoes that only beyond STRAY_DB.
_TILT_CEPSTRA = 3
_DENOISED_LEEWAY = 2.0  # among clean clips, since denoising dulls the weakest sounds


def _untilted(offsets: Floats) -> Floats:
    tilts = offsets[:, :_TILT_CEPSTRA]
    sizes = np.linalg.norm(tilts, axis=1, keepdims=True) + 1e-9
    left = np.maximum(1 - STRAY_DB * features.PER_DB / sizes, 0)
    return np.hstack([tilts * left, offsets[:, _TILT_CEPSTRA:]])


def score(spoken: PhoneTable, is_denoised: Bools | bool = False) -> Scores:
    middles = spoken.values[:, 2 * POINT_SIZE : 3 * POINT_SIZE]
    _, clips, sizes = np.unique(spoken.clips, return_inverse=True, return_counts=True)
    ratios = np.zeros(len(sizes))
    if len(sizes) >= _MIN_CLIPS:
        trust = 1 / np.sqrt(1 + _CHANCE_PHONES / sizes)
        sums = [np.bincount(clips, v - mean_within(spoken.ids, v)) for v in middles.T]
        offsets = np.column_stack(sums) / sizes[:, None]
        offsets -= np.median(offsets, axis=0)
        spreads = MAD_TO_DEVIATION * np.median(np.abs(offsets) * trust[:, None], axis=0)
        scales = trust[:, None] / np.maximum(spreads, 1)
        points = offsets * scales
        distances = np.linalg.norm(points, axis=1)
        for _ in range(_ROUNDS):
            typical = points[distances <= np.quantile(distances, _TYPICAL_SHARE)]
            prior = POINT_SIZE * np.eye(POINT_SIZE)
            covariance = (typical.T @ typical + prior) / (len(typical) + POINT_SIZE)
            whitening = np.linalg.inv(np.linalg.cholesky(covariance)).T
            distances = np.linalg.norm(points @ whitening, axis=1)
        untilted = np.linalg.norm(_untilted(offsets) * scales @ whitening, axis=1)
        ratios = np.minimum(distances, untilted) / max(float(np.median(distances)), 1)
    leeway = np.where(is_denoised & (np.mean(is_denoised) < _TYPICAL_SHARE), _DENOISED_LEEWAY, 1)
    return Scores(
        "speaker",
        "clip",
        ratios[clips] / (_THRESHOLD * leeway * (1 + _UNSURE_CLIPS / len(sizes))),
        lambda row: (
            f"sounds like another speaker, microphone or room: {ratios[clips[row]]:.1f} times as "
            "far from the usual voice as most clips"
        ),
    )
