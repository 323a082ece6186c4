"""Clips by someone else: their phones all lie to one side of the corpus's."""

import numpy as np
from scipy import linalg

from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import mean_within, robust_z
from sayso.builder.phone_table import POINT_SIZE, PhoneTable

_MIN_CLIPS = 8
_CHANCE_PHONES = 20  # at this length, a clip's words sway its mean as much as its delivery does
_TYPICAL_SHARE = 0.7  # of the clips, which must be the speaker's own
_ROUNDS = 3
_THRESHOLD = 2.1  # times the median clip's distance; about one own clip in a thousand is further
_UNSURE_CLIPS = 10  # with so few, the usual voice is ill known, and the threshold is doubled


def score(spoken: PhoneTable) -> Scores:
    middles = spoken.values[:, 2 * POINT_SIZE : 3 * POINT_SIZE]
    _, clips, sizes = np.unique(spoken.clips, return_inverse=True, return_counts=True)
    ratios = np.zeros(len(sizes))
    if len(sizes) >= _MIN_CLIPS:
        trust = 1 / np.sqrt(1 + _CHANCE_PHONES / sizes)
        columns = []
        for values in middles.T:
            offsets = np.bincount(clips, values - mean_within(spoken.ids, values)) / sizes
            columns.append(robust_z((offsets - np.median(offsets)) * trust, 1))
        points = np.column_stack(columns)
        distances = np.linalg.norm(points, axis=1)
        for _ in range(_ROUNDS):
            typical = points[distances <= np.quantile(distances, _TYPICAL_SHARE)]
            prior = POINT_SIZE * np.eye(POINT_SIZE)
            root = linalg.cholesky((typical.T @ typical + prior) / (len(typical) + POINT_SIZE))
            distances = np.linalg.norm(linalg.solve_triangular(root, points.T, trans="T"), axis=0)
        ratios = distances / max(float(np.median(distances)), 1)
    return Scores(
        "speaker",
        "clip",
        ratios[clips] / (_THRESHOLD * (1 + _UNSURE_CLIPS / len(sizes))),
        lambda row: (
            f"sounds like another speaker, microphone or room: {ratios[clips[row]]:.1f} times as "
            "far from the usual voice as most clips"
        ),
    )
