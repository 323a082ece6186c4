"""The whole build, from a corpus to a voice."""

from dataclasses import dataclass, replace

import numpy as np

from sayso.builder.context import make_questions
from sayso.builder.detect.findings import Finding
from sayso.builder.options import BuildOptions, ShrinkOptions
from sayso.builder.outliers import duration_scores, find_outliers
from sayso.builder.preselect import shrink
from sayso.builder.train import train_voice
from sayso.builder.units import Phones, cut_units
from sayso.builder.utterances import Utterance, align_corpus
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Corpus
from sayso.formats.voice import VoiceData


@dataclass(frozen=True)
class Build:
    voice: VoiceData
    n_clips: int
    problems: list[str]  # one for each clip that was dropped
    n_units_cut: int
    n_outlier_units: int
    n_units_in_full: int


@dataclass(frozen=True)
class Examination:
    utterances: list[Utterance]
    phones: Phones
    findings: list[Finding]  # worst first
    problems: list[str]  # one for each clip that was dropped before the detectors saw it


def examine(corpus: Corpus, options: BuildOptions, workshop: Workshop) -> Examination:
    utterances, problems = align_corpus(corpus, options, workshop)
    phones = Phones.join(workshop.map("Cutting units", cut_units, list(enumerate(utterances))))
    scores = duration_scores(phones, make_questions(options.language.phones), "context")
    findings = [
        Finding(
            int(phones.clips[row]),
            phones.start_ms[row, 0] / 1000,
            (phones.start_ms[row, 0] + phones.duration_ms[row]) / 1000,
            options.language.phones[phones.names[row]].name,
            "duration",
            f"is {abs(scores[row]):.1f} deviations from its expected length",
            abs(scores[row]) / options.detectors.duration_threshold,
        )
        for row in np.flatnonzero(np.abs(scores) > options.detectors.duration_threshold)
    ]
    return Examination(utterances, phones, sorted(findings, key=lambda f: -f.severity), problems)


def build(
    corpus: Corpus, options: BuildOptions, limits: ShrinkOptions, workshop: Workshop
) -> Build:
    utterances, problems = align_corpus(corpus, options, workshop)
    phones = Phones.join(workshop.map("Cutting units", cut_units, list(enumerate(utterances))))
    questions = make_questions(options.language.phones)
    scores = workshop.run(
        "Scoring durations", duration_scores, phones, questions, options.detectors.duration_score
    )
    outliers = find_outliers(
        scores,
        "context" if options.detectors.names else "none",
        options.detectors.duration_threshold,
    )
    kept = replace(phones, duration_z=scores).take(~outliers)
    full = train_voice([u.transcript for u in utterances], kept, questions, options, workshop)
    return Build(
        voice=shrink(full, limits, workshop),
        n_clips=len(utterances),
        problems=problems,
        n_units_cut=int(np.sum(phones.usable)),
        n_outlier_units=int(np.sum(phones.usable[outliers])),
        n_units_in_full=full.n_units,
    )
