"""Finds what should not go into a voice. Each detector scores alone, and any one can reject."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sayso.builder import workers
from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import beyond_context, make_questions
from sayso.builder.detect import confidence, duration, fit, sound, speaker, spectrum
from sayso.builder.detect.evidence import gather_evidence
from sayso.builder.detect.findings import Finding, Scores
from sayso.builder.detect.groups import members_of
from sayso.builder.options import OutlierOptions
from sayso.builder.phone_table import PhoneTable
from sayso.builder.pronouncer import PhoneSet
from sayso.runtime.language import Language

_OF_LABELS = {"duration", "spectrum", "confidence", "transcript"}
_OF_TABLE_ALONE = {"duration", "pitch", "speaker"}
_FEWEST_KEPT = 3  # of each kind of phone, since a poor ZH is better than none
# Beyond this not even those are kept. A word may seem wrong only because the classifier has
# hardly heard one of its phones, so that takes more than the usual evidence.
_SURE_SEVERITY = {"phone": np.inf, "word": 1.6, "clip": 1.0}


@dataclass(frozen=True)
class Detection:
    """A row for each spoken phone."""

    scores: list[Scores]
    duration_z: Floats  # measured whether or not its detector is used

    @property
    def rejected(self) -> Bools:
        return np.asarray(np.max([scores.severity for scores in self.scores], axis=0) > 1)


def _word_numbers(utterances: Sequence[Utterance]) -> Ints:
    firsts = np.cumsum([0, *(len(utterance.transcript.words) for utterance in utterances)])
    return np.concatenate([u.alignment.words + n for u, n in zip(utterances, firsts, strict=False)])


def _keep_exempt(all_scores: list[Scores], ids: Ints, corrected: Bools) -> list[Scores]:
    """Keep labels that a user corrected, and the best few of a phone that would be left short."""
    all_scores = [
        replace(s, severity=s.severity * ~corrected) if s.detector in _OF_LABELS else s
        for s in all_scores
    ]
    worst = np.zeros(len(ids))
    for scores in all_scores:
        is_sure = scores.severity > _SURE_SEVERITY[scores.scope]
        worst = np.maximum(worst, np.where(is_sure, np.inf, scores.severity))
    ceiling = np.full(len(ids), np.inf)
    for rows in members_of(ids):
        best = rows[np.argsort(worst[rows], kind="stable")[:_FEWEST_KEPT]]
        ceiling[best[np.isfinite(worst[best])]] = 1
    return [replace(s, severity=np.minimum(s.severity, ceiling)) for s in all_scores]


def detect_outliers(
    utterances: Sequence[Utterance],
    phones: PhoneTable,
    language: Language,
    options: OutlierOptions,
) -> Detection:
    spoken, phone_set = phones.take(phones.is_speech), language.phones
    ids, durations_ms = spoken.ids, spoken.duration_ms
    duration_scores = workers.start(
        "Scoring durations",
        duration.duration_scores,
        durations_ms,
        spoken.contexts,
        make_questions(phone_set),
        options,
    )
    treatments = [utterance.transcript.analysis.treatment for utterance in utterances]
    is_denoised = np.array([bool(t and t.noisy_snr_db is not None) for t in treatments])[
        spoken.clips
    ]
    all_scores = [sound.score_pitch(spoken), speaker.score(spoken, is_denoised)]
    if set(options.outliers) - _OF_TABLE_ALONE:
        evidence = gather_evidence(utterances, len(phone_set))
        if not language.is_english:
            columns = [
                beyond_context(nats, spoken.contexts) for nats in evidence.neg_log_posteriors.T
            ]
            evidence = replace(evidence, neg_log_posteriors=np.column_stack(columns))
        arguments = (evidence.spectra, ids, durations_ms, options.covariance)
        all_scores += [
            spectrum.score(workers.run("Comparing spectra", spectrum.z_scores, *arguments)),
            confidence.score_phones(evidence, ids, phone_set, options),
            *confidence.score_text(evidence, _word_numbers(utterances), spoken.clips),
            sound.score_clipping(evidence.clipped_ms, ids),
            sound.score_noise(evidence.snr_db, is_denoised, durations_ms),
        ]
    duration_z = duration_scores()
    all_scores.append(duration.score(duration_z, durations_ms, options.outlier_threshold))
    corrected = np.concatenate([utterance.corrected for utterance in utterances])
    asked = [scores for scores in all_scores if scores.detector in options.outliers]
    return Detection(_keep_exempt([*asked, fit.score(utterances)], ids, corrected), duration_z)


def _findings(
    scores: Scores, utterances: Sequence[Utterance], clips: Ints, phone_set: PhoneSet
) -> Iterator[Finding]:
    """One for each clip, word or run of phones that the detector rejects."""
    flagged = np.flatnonzero(scores.severity > 1)
    runs = np.cumsum(scores.severity <= 1)
    groups = {"clip": clips, "word": _word_numbers(utterances), "phone": runs}[scores.scope]
    for (clip, _), members in itertools.groupby(flagged, lambda row: (clips[row], groups[row])):
        rows = np.array(list(members))
        utterance, worst = utterances[clip], rows[scores.severity[rows].argmax()]
        alignment, own = utterance.alignment, rows - np.searchsorted(clips, clip)
        label = {
            "clip": "",
            "word": utterance.transcript.words[alignment.words[own[0]]].spelling,
            "phone": " ".join(phone_set[phone].name for phone in alignment.phones[own]),
        }[scores.scope]
        start, end = float(alignment.times[own[0], 0]), float(alignment.times[own[-1], 2])
        severity = float(scores.severity[worst])
        yield Finding(
            utterance.transcript.name,
            start,
            end,
            label,
            scores.detector,
            scores.reason(worst),
            severity,
        )


def list_findings(
    detection: Detection, utterances: Sequence[Utterance], phone_set: PhoneSet
) -> list[Finding]:
    """Worst first."""
    sizes = [len(utterance.alignment.phones) for utterance in utterances]
    clips = np.repeat(np.arange(len(utterances)), sizes)
    found = [f for s in detection.scores for f in _findings(s, utterances, clips, phone_set)]
    return sorted(found, key=lambda finding: -finding.severity)
