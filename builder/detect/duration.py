"""Durational outliers, after Kominek and Black (2004): a phone far longer or shorter than its
context predicts is probably mislabelled."""

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import Questions
from sayso.builder.detect.findings import Scores
from sayso.builder.model.tree import grow_tree
from sayso.builder.options import DURATION_SCORES, OutlierOptions

_MIN_CLUSTER = 35  # gives the paper's clusters of 40 to 50 phones
_MAX_TREE_PHONES = 60_000  # a longer corpus is scored in parts, which keeps the time linear


def _mean_and_deviation(values: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """For each value, those of its group."""
    counts = np.bincount(groups)[groups]
    mean = np.bincount(groups, values)[groups] / counts
    variance = np.bincount(groups, (values - mean) ** 2)[groups] / np.maximum(counts - 1, 1)
    return mean, np.maximum(np.sqrt(variance), 1e-6)


def z_scores(durations: Floats, ids: Ints, answers: Bools) -> dict[str, Floats]:
    """Each phone's three scores, by name. `answers` are to the questions about its context."""
    mean, deviation = _mean_and_deviation(durations, ids)
    by_phone = (durations - mean) / deviation
    _, clusters = grow_tree(answers, by_phone[:, None], _MIN_CLUSTER)
    predicted, spread = _mean_and_deviation(by_phone, clusters)
    scores = (by_phone, by_phone - predicted, (by_phone - predicted) / spread)
    return dict(zip(DURATION_SCORES, scores, strict=True))


def duration_scores(
    durations_ms: Floats, contexts: Ints, questions: Questions, options: OutlierOptions
) -> Floats:
    """Each round retrains without the outliers so far, which keep the score that they went with."""
    scores = np.zeros(len(durations_ms))
    n_parts = -(-len(scores) // _MAX_TREE_PHONES)
    for rows in np.array_split(np.arange(len(scores)), n_parts):
        for _ in range(options.duration_rounds):
            ids, answers = contexts[rows, 0].astype(int), questions.ask(contexts[rows])
            scores[rows] = z_scores(durations_ms[rows], ids, answers)[options.duration_score]
            ordinary = np.abs(scores[rows]) <= options.outlier_threshold
            if ordinary.all() or not ordinary.any():
                break
            rows = rows[ordinary]
    return scores


def score(scores: Floats, durations_ms: Floats, threshold: float) -> Scores:
    def reason(row: int) -> str:
        way = "long" if scores[row] > 0 else "short"
        return f"lasts {durations_ms[row]:.0f} ms, which is unusually {way} (z = {scores[row]:.1f})"

    return Scores("duration", "phone", np.abs(scores) / threshold, reason)
