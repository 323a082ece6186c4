"""The whole build, from a corpus to a voice."""

from dataclasses import dataclass, replace

import numpy as np

from sayso.builder.align.alignment import where
from sayso.builder.arrays import Bools
from sayso.builder.context import NEXT, make_questions
from sayso.builder.detect import detect, list_findings
from sayso.builder.detect.findings import Finding
from sayso.builder.detect.review import obey
from sayso.builder.notes import text_notes
from sayso.builder.options import BuildOptions, ShrinkOptions
from sayso.builder.preselect import shrink
from sayso.builder.train import train_voice
from sayso.builder.units import Phones, cut_units
from sayso.builder.utterances import Utterance, align_corpus, too_small
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Corpus
from sayso.formats.review import read_decisions, unused
from sayso.formats.voice import VoiceData

_CAUSES = ("noise", "alignment", "speaker", "transcript")
_FEWEST_KEPT = 100  # phones, once the outliers are gone


@dataclass(frozen=True)
class Examination:
    utterances: list[Utterance]
    phones: Phones
    dropped: Bools  # for each row of `phones`, by the detectors and the review together
    findings: list[Finding]  # the detectors' alone, worst first
    problems: list[str]  # one for each clip that was dropped before the detectors saw it
    notes: list[str]  # on recordings with no text, and on parts of the review that bear on no clip


@dataclass(frozen=True)
class Build:
    voice: VoiceData
    n_clips: int
    problems: list[str]  # one for each clip that was dropped
    notes: list[str]
    findings: list[Finding]
    n_units_cut: int
    n_outlier_units: int
    n_units_in_full: int


def _with_pauses(dropped_speech: Bools, phones: Phones) -> Bools:
    """The edge of a pause goes with the phone that it touches."""
    is_speech = phones.names > 0
    is_lead = ~is_speech & (phones.contexts[:, NEXT] > 0)
    return np.asarray(dropped_speech[np.cumsum(is_speech) - 1 + is_lead])


def examine(corpus: Corpus, options: BuildOptions, workshop: Workshop) -> Examination:
    review = options.review_folder
    decisions = read_decisions(review) if review else []  # a fault there is told before the work
    utterances, problems = align_corpus(corpus, options, workshop)
    phones = Phones.join(workshop.map("Cutting units", cut_units, list(enumerate(utterances))))
    spoken, phone_set = phones.take(phones.names > 0), options.language.phones
    detection = detect(utterances, spoken, phone_set, options.detectors, workshop)
    phones.duration_z[phones.names > 0] = detection.duration_z
    dropped = _with_pauses(obey(detection.condemned, utterances, decisions), phones)
    findings = list_findings(detection, utterances, spoken.clips, phone_set)
    kept_ms = np.bincount(phones.clips, phones.duration_ms * ~dropped).astype(float)
    notes = text_notes(corpus, utterances, kept_ms)
    notes += unused(review, [u.transcript.clip for u in utterances]) if review else []
    return Examination(utterances, phones, dropped, findings, problems, notes)


def _lost_clips(found: Examination) -> list[str]:
    """A message for each clip of which nothing is left."""
    n_kept = np.bincount(found.phones.clips, ~found.dropped)
    messages = []
    for clip in np.flatnonzero(n_kept == 0).tolist():
        own = [finding for finding in found.findings if finding.clip == clip]
        whole = {finding.detector: finding.reason for finding in own if not finding.label}
        # Noise explains a poor fit, and either explains an odd voice, so name the root cause.
        causes = [whole[name] for name in _CAUSES if name in whole]
        causes += [f'"{finding.label}": {finding.reason}' for finding in own]
        place = where(found.utterances[clip].transcript.clip)
        messages.append(f"{place}: {next(iter(causes), 'as the review asks')}.")
    return messages


def build(
    corpus: Corpus, options: BuildOptions, limits: ShrinkOptions, workshop: Workshop
) -> Build:
    found = examine(corpus, options, workshop)
    lost, n_units_cut = _lost_clips(found), int(found.phones.usable.sum())
    n_clips, problems = len(found.utterances) - len(lost), found.problems + lost
    found = replace(found, phones=found.phones.take(~found.dropped))
    if (n_kept := np.sum(found.phones.names > 0)) < _FEWEST_KEPT:
        cause = (
            f"too small: the detectors and the review leave {n_kept} phones, and a voice needs "
            f"{_FEWEST_KEPT}. `sayso check` shows why; record more, or use fewer --outliers."
        )
        raise too_small(corpus, cause, problems)
    transcripts = [utterance.transcript for utterance in found.utterances]
    questions = make_questions(options.language.phones)
    full = train_voice(transcripts, found.phones, questions, options, workshop)
    return Build(
        voice=shrink(full, limits, workshop),
        n_clips=n_clips,
        problems=problems,
        notes=found.notes,
        findings=found.findings,
        n_units_cut=n_units_cut,
        n_outlier_units=n_units_cut - int(found.phones.usable.sum()),
        n_units_in_full=full.n_units,
    )
