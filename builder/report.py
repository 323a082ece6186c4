"""What `sayso.build` and `sayso.shrink` return."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sayso.builder.clean import account
from sayso.builder.codec import describe
from sayso.builder.detect.findings import Finding
from sayso.builder.examination import Examination
from sayso.builder.outlook import outlook_of
from sayso.builder.preselect.trim import left_out
from sayso.formats.corpus import Corpus
from sayso.formats.dropped import DroppedClip
from sayso.formats.voice import VoiceData


class Built(NamedTuple):
    examined: Examination
    n_units_before: int
    voice: VoiceData
    notes: Sequence[str]


@dataclass(frozen=True)
class ShrinkReport:
    """The voice that was written."""

    output: Path
    n_bytes: int
    n_units_before: int  # before preselection
    n_units: int
    n_leaves: int
    audio_seconds: float
    codec: str  # for people, such as "lpc 24 kbit/s"
    left_out: tuple[str, ...]  # for people: what the language and the model lost to make room


@dataclass(frozen=True)
class BuildReport(ShrinkReport):
    """The voice that was written, and what became of the corpus."""

    corpus_summary: str  # for people: the layout and the columns that were read
    cleaning: tuple[str, ...]  # for people: what was measured of the sound, and done to it
    used: tuple[str, ...]  # the names of the clips
    dropped: tuple[DroppedClip, ...]
    findings: tuple[Finding, ...]  # worst first
    n_outlier_units: int
    unrecorded_phones: tuple[str, ...]  # the nearest sounds stand in for these
    notes: tuple[str, ...]  # for people
    outlook: tuple[str, ...]  # for people: how clear it should be, and what to record next


def shrink_report(output: Path, n_bytes: int, n_before: int, voice: VoiceData) -> ShrinkReport:
    seconds, n_leaves = float(voice.durations_ms.sum()) / 1000, len(voice.leaf_sizes)
    lost = (f"{part.replace('_', ' ')}: {what}" for part, what in left_out(voice).items())
    return ShrinkReport(
        output, n_bytes, n_before, voice.n_units, n_leaves, seconds, describe(voice.codec), (*lost,)
    )


def build_report(
    output: Path, n_bytes: int, built: Built, corpus: Corpus, notes: Sequence[str]
) -> BuildReport:
    examined = built.examined
    return BuildReport(
        **vars(shrink_report(output, n_bytes, built.n_units_before, built.voice)),
        corpus_summary=corpus.summary,
        outlook=outlook_of(examined, built.voice).advice,
        cleaning=tuple(account.describe(examined.cleaning)),
        used=tuple(utterance.transcript.name for utterance in examined.used.kept),
        dropped=tuple(examined.used.dropped),
        findings=tuple(examined.findings),
        n_outlier_units=int(examined.phones.usable[examined.rejected].sum()),
        unrecorded_phones=tuple(built.voice.about["unrecorded_phones"]),
        notes=(*built.notes, *notes),
    )
