"""Intervals and tests on one value from each listener. A listener's own answers are not
independent of each other, so counting them one by one would overstate what is known."""

from collections.abc import Sequence

import numpy as np
from scipy import stats

_CONFIDENCE = 0.95
_MAX_EXACT = 16  # listeners; past this, sign patterns are drawn rather than listed
_N_DRAWS = 100_000  # a p of 0.05 is then good to 0.002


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
    if len(differences) <= _MAX_EXACT:
        sums = np.zeros(1)
        for difference in differences:
            sums = np.r_[sums + difference, sums - difference]
    else:
        generator, sums = np.random.default_rng(0), np.zeros(_N_DRAWS)
        for difference in differences:
            sums += generator.choice([-difference, difference], _N_DRAWS)
        sums[0] = sum(differences)  # what was seen is one of the patterns, so p is never 0
    return float(np.mean(np.abs(sums) >= abs(sum(differences)) - 1e-9))


def holm(p_values: Sequence[float]) -> list[float]:
    """Holm's correction for having made this many tests."""
    order = np.argsort(p_values, kind="stable")
    corrected = np.empty(len(order))
    scaled = np.asarray(p_values)[order] * np.arange(len(order), 0, -1)
    corrected[order] = np.maximum.accumulate(scaled)
    return [min(float(p), 1.0) for p in corrected]
