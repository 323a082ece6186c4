"""Kominek and Black's table 4 and figure 3 for bdl: outliers by score, and the lists' overlap."""

import itertools

import numpy as np
from bench import Bench, examined, print_table

from sayso.builder.context import make_questions
from sayso.builder.detect.duration import duration_scores
from sayso.builder.options import DURATION_SCORES, AlignOptions, ExamineOptions, OutlierOptions
from sayso.builder.pronouncer import Pronouncer

_THRESHOLDS = (10, 8, 6, 4, 3, 2)
_LIST_SIZES = (100, 500, 2000)
_ROUNDS = 5


def run(bench: Bench) -> None:
    for aligner in ("dtw", "sphinx+hmm"):
        options = ExamineOptions(align=AlignOptions(aligner), detect=OutlierOptions(outliers=()))
        phones = examined(bench.corpus("bdl"), options).phones
        spoken, questions = phones.take(phones.ids > 0), make_questions(Pronouncer().phone_set)
        asked = {name: OutlierOptions(duration_score=name) for name in DURATION_SCORES}
        asked[f"context, {_ROUNDS} rounds"] = OutlierOptions(duration_rounds=_ROUNDS)
        scores = {
            name: np.abs(duration_scores(spoken.duration_ms, spoken.contexts, questions, way))
            for name, way in asked.items()
        }
        print(f"{aligner}: {len(spoken.ids):,} phones\n")
        print_table(
            ["Threshold", *scores],
            *([z, *(np.sum(score > z) for score in scores.values())] for z in _THRESHOLDS),
        )
        worst = {name: np.argsort(-scores[name]) for name in DURATION_SCORES}
        print_table(
            ["Prune lists", *_LIST_SIZES],
            *(
                [
                    f"{a} and {b}",
                    *(f"{np.isin(worst[a][:n], worst[b][:n]).mean():.0%}" for n in _LIST_SIZES),
                ]
                for a, b in itertools.combinations(DURATION_SCORES, 2)
            ),
        )
