"""Finds what should not go into a voice. Each detector judges alone, and any one can condemn."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sayso.builder.align.alignment import PhoneSet
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.context import make_questions
from sayso.builder.detect import confidence, duration, fit, sound, speaker, spectrum
from sayso.builder.detect.evidence import gather_evidence
from sayso.builder.detect.findings import Finding, Verdict
from sayso.builder.detect.groups import members_of
from sayso.builder.options import DetectorOptions
from sayso.builder.units import Phones
from sayso.builder.utterances import Utterance
from sayso.builder.workshop import Workshop

_OF_LABELS = {"duration", "spectrum", "confidence", "transcript"}
_OF_TABLE_ALONE = {"duration", "pitch", "speaker"}
_SPARED = 3  # of each kind of phone, since a poor ZH is better than none


@dataclass(frozen=True)
class Detection:
    """A row for each spoken phone."""

    verdicts: list[Verdict]
    duration_z: Floats  # measured whether or not its detector is used

    @property
    def condemned(self) -> Bools:
        return np.asarray(np.max([verdict.severity for verdict in self.verdicts], axis=0) > 1)


def _word_numbers(utterances: Sequence[Utterance]) -> Ints:
    firsts = np.cumsum([0, *(len(utterance.transcript.words) for utterance in utterances)])
    return np.concatenate([u.alignment.words + n for u, n in zip(utterances, firsts, strict=False)])


def _spare(verdicts: list[Verdict], names: Ints, mended: Bools) -> list[Verdict]:
    """Acquit labels that a user mended, and the best few of a phone that would be left short."""
    verdicts = [
        replace(v, severity=v.severity * ~mended) if v.detector in _OF_LABELS else v
        for v in verdicts
    ]
    worst = np.zeros(len(names))
    for verdict in verdicts:  # nothing is spared from a wrong word or a bad clip
        wider = np.where(verdict.severity > 1, np.inf, 0)
        worst = np.maximum(worst, verdict.severity if verdict.scope == "phone" else wider)
    ceiling = np.full(len(names), np.inf)
    for rows in members_of(names):
        best = rows[np.argsort(worst[rows], kind="stable")[:_SPARED]]
        ceiling[best[np.isfinite(worst[best])]] = 1
    return [replace(v, severity=np.minimum(v.severity, ceiling)) for v in verdicts]


def detect(
    utterances: Sequence[Utterance],
    spoken: Phones,
    phone_set: PhoneSet,
    options: DetectorOptions,
    workshop: Workshop,
) -> Detection:
    """`spoken` is the utterances' table of phones, without the edges of pauses."""
    names, durations_ms = spoken.names, spoken.duration_ms
    scoring = workshop.start(
        duration.duration_scores, durations_ms, spoken.contexts, make_questions(phone_set), options
    )
    verdicts = [sound.judge_pitch(spoken), speaker.judge(spoken)]
    if set(options.names) - _OF_TABLE_ALONE:
        evidence = gather_evidence(utterances, len(phone_set), workshop)
        arguments = (evidence.spectra, names, durations_ms, options.covariance)
        verdicts += [
            spectrum.judge(workshop.run("Comparing spectra", spectrum.scores, *arguments)),
            confidence.judge_phones(evidence, names, phone_set, options),
            *confidence.judge_text(evidence, _word_numbers(utterances), spoken.clips),
            sound.judge_clipping(evidence.clipped_ms, names),
            sound.judge_noise(evidence.snr_db),
        ]
    scores = workshop.wait("Scoring durations", scoring)
    verdicts.append(duration.judge(scores, durations_ms, options.duration_threshold))
    mended = np.concatenate([utterance.mended for utterance in utterances])
    asked = [verdict for verdict in verdicts if verdict.detector in options.names]
    return Detection(_spare([*asked, fit.judge(utterances)], names, mended), scores)


def _findings(
    verdict: Verdict, utterances: Sequence[Utterance], clips: Ints, phone_set: PhoneSet
) -> Iterator[Finding]:
    """One for each clip, word or run of phones that the verdict condemns."""
    flagged = np.flatnonzero(verdict.severity > 1)
    runs = np.cumsum(verdict.severity <= 1)
    groups = {"clip": clips, "word": _word_numbers(utterances), "phone": runs}[verdict.scope]
    for (clip, _), members in itertools.groupby(flagged, lambda row: (clips[row], groups[row])):
        rows = np.array(list(members))
        utterance, worst = utterances[clip], rows[verdict.severity[rows].argmax()]
        alignment, own = utterance.alignment, rows - np.searchsorted(clips, clip)
        label = {
            "clip": "",
            "word": utterance.transcript.words[alignment.words[own[0]]].spelling,
            "phone": " ".join(phone_set[phone].name for phone in alignment.phones[own]),
        }[verdict.scope]
        start, end = float(alignment.times[own[0], 0]), float(alignment.times[own[-1], 2])
        severity = float(verdict.severity[worst])
        yield Finding(
            int(clip), start, end, label, verdict.detector, verdict.reason(worst), severity
        )


def list_findings(
    detection: Detection, utterances: Sequence[Utterance], clips: Ints, phone_set: PhoneSet
) -> list[Finding]:
    """Worst first."""
    found = [f for v in detection.verdicts for f in _findings(v, utterances, clips, phone_set)]
    return sorted(found, key=lambda finding: -finding.severity)
