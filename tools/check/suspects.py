"""From the detectors' findings to the stretches that a user is asked about."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sayso.builder.align.alignment import Utterance
from sayso.builder.detect.findings import Finding
from sayso.formats.review import Decision

_TOUCHING_SECONDS = 0.002  # one misplaced boundary gets the phones on both its sides flagged
# These detectors say what is wrong. The others see only that something is.
_CAUSES = ("transcript", "speaker", "noise", "clipping")


@dataclass(frozen=True)
class Suspect:
    """Findings that overlap or touch in one clip. Times are counted in the clip."""

    rank: int  # 1 for the worst
    utterance: Utterance
    findings: tuple[Finding, ...]  # the likeliest cause first

    @property
    def is_whole_clip(self) -> bool:
        return any(not finding.label for finding in self.findings)

    @property
    def span_seconds(self) -> tuple[float, float]:
        return (
            min(finding.start_seconds for finding in self.findings),
            max(finding.end_seconds for finding in self.findings),
        )

    @property
    def recording(self) -> str:
        return self.utterance.transcript.clip.recording_name

    def recording_ms(self, clip_seconds: float) -> int:
        start_seconds = self.utterance.transcript.clip.start_seconds
        return max(round(1000 * (float(clip_seconds) + start_seconds)), 0)

    @property
    def middles_ms(self) -> list[int]:
        """Of its phones, in the recording. Decisions are matched by these, as in a build, since
        other options draw a suspect's edges elsewhere."""
        start, end = self.span_seconds
        middles = self.utterance.alignment.times[:, [0, 2]].mean(axis=1)
        inside = middles[(start <= middles) & (middles <= end) | self.is_whole_clip].tolist()
        return [self.recording_ms(middle) for middle in inside or [(start + end) / 2]]


def _cause_first(finding: Finding) -> tuple[bool, bool, float]:
    """A fault of the whole clip, such as the wrong text, makes many of its phones look worse than
    the clip does. So does a wrong word, or clipping, with the phones that it covers."""
    return bool(finding.label), finding.detector not in _CAUSES, -finding.severity


def merge(findings: Sequence[Finding], utterances: Sequence[Utterance]) -> list[Suspect]:
    """The suspects, worst first."""
    groups: list[list[Finding]] = []
    by_name = {utterance.transcript.name: utterance for utterance in utterances}
    reach = ("", -1.0)  # the clip of the last group, and where in it that group ends
    for finding in sorted(findings, key=lambda f: (f.clip, bool(f.label), f.start_seconds)):
        if (finding.clip, finding.start_seconds - _TOUCHING_SECONDS) > reach:
            groups.append([])
        groups[-1].append(finding)
        reach = max(reach, (finding.clip, finding.end_seconds if finding.label else float("inf")))
    groups.sort(key=lambda group: -max(finding.severity for finding in group))
    return [
        Suspect(rank, by_name[group[0].clip], tuple(sorted(group, key=_cause_first)))
        for rank, group in enumerate(groups, 1)
    ]


def choose(suspects: Sequence[Suspect], decisions: Sequence[Decision], limit: int) -> list[Suspect]:
    """The worst undecided ones, so that each run goes further, and as many decided ones."""
    spans_ms = defaultdict(list)
    for decision in decisions:
        span = round(1000 * decision.start_seconds), round(1000 * decision.end_seconds)
        spans_ms[decision.recording].append(span)
    chosen, n_chosen = [], {False: 0, True: 0}
    for suspect in suspects:
        spans = spans_ms.get(suspect.recording, [])
        decided = bool(spans) and all(
            any(start <= middle <= end for start, end in spans) for middle in suspect.middles_ms
        )
        if n_chosen[decided] < limit:
            chosen.append(suspect)
            n_chosen[decided] += 1
    return chosen
