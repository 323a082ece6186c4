"""From stored answers to each system's scores, and the differences between systems."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import fmean
from typing import Any, NamedTuple

from sayso.tools.listen.design import NO_PREFERENCE, Answer, Check, Design, Trial
from sayso.tools.listen.results import Listener, Results
from sayso.tools.listen.statistics import holm, interval, sign_flip_p
from sayso.tools.word_scores import score_words


class _Score(NamedTuple):
    measure: str
    listener: int
    trial: Trial
    system: int
    value: float
    weight: float = 1


def _scales(design: Design) -> dict[str, tuple[float, float]]:
    """The test's measures, each with its least and greatest value."""
    scales: dict[str, dict[str, tuple[float, float]]] = {
        "mos": {"mos": (1, 5)},
        "ab": {"preference": (0, 100)},
        "rank": {"rank": (1, len(design.systems))},
        "typing": {"wer": (0, float("inf")), "f1": (0, 1)},
    }
    return scales[design.kind]


def _score(design: Design, listener: int, trial: Trial, answer: Answer) -> Iterator[_Score]:
    for slot, system in enumerate(trial.systems):
        if isinstance(answer, str):
            words = score_words(design.sentences[trial.sentence], answer, design.language)
            n_said = max(words.n_said, 1)
            yield _Score("wer", listener, trial, system, 100 * words.n_errors / n_said, n_said)
            yield _Score("f1", listener, trial, system, words.f1)
        elif isinstance(answer, list):
            yield _Score("rank", listener, trial, system, answer[slot])
        elif design.kind == "ab":
            percent = 50 if answer == NO_PREFERENCE else 100 * (answer == slot + 1)
            yield _Score("preference", listener, trial, system, percent)
        else:
            yield _Score("mos", listener, trial, system, answer)


def _reason_to_leave_out(listener: Listener, language: str) -> str | None:
    answered = zip(listener.pages, listener.answers, strict=False)
    passes = [
        page.is_passed_by(answer, language) for page, answer in answered if isinstance(page, Check)
    ]
    if not passes:
        return "stopped before any attention check"
    if not all(passes):
        return f"failed {passes.count(False)} of {len(passes)} attention checks"
    return None


def _by_listener(scores: Iterable[_Score], system: int) -> dict[int, float]:
    groups = defaultdict(list)
    for score in scores:
        if score.system == system:
            groups[score.listener].append(score)
    return {
        listener: fmean([s.value for s in group], [s.weight for s in group])
        for listener, group in groups.items()
    }


def _summary(values: Sequence[float], low: float, high: float) -> dict[str, Any]:
    mean = fmean(values) if values else None
    return {"listeners": len(values), "mean": mean, "interval": interval(values, low, high)}


def _systems(design: Design, scores: list[_Score], low: float, high: float) -> list[dict[str, Any]]:
    return [
        {"system": name, **_summary(list(_by_listener(scores, system).values()), low, high)}
        for system, name in enumerate(design.systems)
    ]


def _pairs(design: Design, scores: list[_Score], span: float) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = []
    for pair in itertools.combinations(range(len(design.systems)), 2):
        # A preference says something of two systems only where they met.
        met = [s for s in scores if design.kind != "ab" or set(s.trial.systems) == set(pair)]
        first, second = (_by_listener(met, system) for system in pair)
        differences = [first[who] - second[who] for who in first if who in second]
        names = [design.systems[system] for system in pair]
        summary = _summary(differences, -span, span)
        rows.append({"systems": names, **summary, "p": sign_flip_p(differences)})
    corrected = holm([row["p"] for row in rows])
    return [{**row, "p_corrected": p} for row, p in zip(rows, corrected, strict=True)]


def _measure(design: Design, scores: list[_Score], low: float, high: float) -> dict[str, Any]:
    layers = []
    for layer in sorted(set(design.layers), reverse=True):
        within = [score for score in scores if design.layers[score.trial.sentence] == layer]
        layers.append({"threshold": layer, "systems": _systems(design, within, low, high)})
    return {
        "systems": _systems(design, scores, low, high),
        "pairs": _pairs(design, scores, high - low),
        "layers": layers,
    }


def analyse(results: Results) -> dict[str, Any]:
    """The report that `--json` prints."""
    design = results.design
    reasons = {
        number: _reason_to_leave_out(one, design.language)
        for number, one in results.listeners.items()
    }
    kept = [one for number, one in results.listeners.items() if not reasons[number]]
    scores = [
        score
        for listener in kept
        for page, answer in zip(listener.pages, listener.answers, strict=False)
        if isinstance(page, Trial)
        for score in _score(design, listener.number, page, answer)
    ]
    return {
        "kind": design.kind,
        "sentences": len(design.sentences),
        "listeners": len(kept),
        "unfinished": sum(len(one.answers) < len(one.pages) for one in kept),
        "left_out": [{"listener": number, "reason": why} for number, why in reasons.items() if why],
        "measures": {
            name: _measure(design, [score for score in scores if score.measure == name], *scale)
            for name, scale in _scales(design).items()
        },
    }
