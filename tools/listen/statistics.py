"""Intervals and tests on one value from each listener. A listener's own answers are not
independent of each other, so counting them one by one would overstate what is known."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

_CONFIDENCE = 0.95
# All the sign patterns of up to 16 listeners are listed. Past that this many are drawn, and a p of
# 0.05 is good to 0.002.
_N_PATTERNS = 100_000


def interval(values: Sequence[float], low: float, high: float) -> tuple[float, float] | None:
    """Student's, for the mean, cut to the scale. None if no spread was seen to judge it by."""
    if len(values) < 2 or np.ptp(values) < 1e-9:
        return None
    error = np.std(values, ddof=1) / np.sqrt(len(values))
    margin = stats.t.ppf((1 + _CONFIDENCE) / 2, len(values) - 1) * error
    return max(float(np.mean(values) - margin), low), min(float(np.mean(values) + margin), high)


def sign_flip_p(differences: Sequence[float]) -> float:
    """The paired permutation test, two-sided: how often a sum this far from 0 would come if each
    listener's difference were as likely to have had the other sign."""
    if len(differences) < 2:
        return 1.0
    result = stats.permutation_test(
        (np.asarray(differences, float),),
        lambda values, axis: np.abs(values.sum(axis)).round(9),  # equal sums must stay equal
        permutation_type="samples",
        alternative="greater",
        n_resamples=_N_PATTERNS,
        batch=2000,
        random_state=np.random.default_rng(0),
    )
    return float(result.pvalue)


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's correction for having made this many tests."""
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(order))
    scaled = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    corrected[order] = np.maximum.accumulate(scaled)
    return [min(float(p), 1.0) for p in corrected]
