"""Durational outliers, after Kominek and Black (2004): a phone far longer or shorter than its
context predicts is probably mislabelled."""

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import Questions
from sayso.builder.model.tree import grow_tree
from sayso.builder.units import Phones

SCORES = ("phone", "context", "rescaled")  # the paper's equations 1, 2 and 3
_MIN_CLUSTER = 35  # gives the paper's clusters of 40 to 50 phones


def _mean_and_deviation(values: Floats, groups: Ints) -> tuple[Floats, Floats]:
    """For each value, those of its group."""
    counts = np.bincount(groups)[groups]
    mean = np.bincount(groups, values)[groups] / counts
    variance = np.bincount(groups, (values - mean) ** 2)[groups] / np.maximum(counts - 1, 1)
    return mean, np.maximum(np.sqrt(variance), 1e-6)


def z_scores(durations: Floats, names: Ints, answers: Bools) -> dict[str, Floats]:
    """Each phone's three scores, by name. `answers` are to the questions about its context."""
    mean, deviation = _mean_and_deviation(durations, names)
    by_phone = (durations - mean) / deviation
    _, clusters = grow_tree(answers, by_phone[:, None], _MIN_CLUSTER)
    predicted, spread = _mean_and_deviation(by_phone, clusters)
    scores = (by_phone, by_phone - predicted, (by_phone - predicted) / spread)
    return dict(zip(SCORES, scores, strict=True))


def duration_scores(phones: Phones, questions: Questions, score: str) -> Floats:
    """One of SCORES for each phone, or equation 2 for "none". The edges of pauses score 0."""
    is_speech = phones.names > 0
    answers = questions.ask(phones.contexts[is_speech])
    scores = np.zeros(len(is_speech))
    by_name = z_scores(phones.duration_ms[is_speech], phones.names[is_speech], answers)
    scores[is_speech] = by_name["context" if score == "none" else score]
    return scores


def find_outliers(scores: Floats, score: str, threshold: float) -> Bools:
    return np.abs(scores) > (np.inf if score == "none" else threshold)
