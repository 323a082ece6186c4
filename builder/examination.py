"""Every phone of a corpus, with what the detectors and the user's review made of it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Bools, Floats
from sayso.builder.bank.collect import Bank
from sayso.builder.clean.plan import Cleaning
from sayso.builder.clips import Clips, drop
from sayso.builder.detect import Detection, list_findings
from sayso.builder.detect.findings import Finding
from sayso.builder.phone_table import PhoneTable
from sayso.formats.dropped import Cause, DroppedClip
from sayso.runtime.language import Language

_FEWEST_KEPT = 100  # phones, once the outliers are gone
# Noise explains a poor fit, and either explains an odd voice, so the first is the root cause.
_CAUSES = {
    "noise": Cause.NOISE,
    "alignment": Cause.ALIGNMENT,
    "speaker": Cause.SPEAKER,
    "transcript": Cause.ALIGNMENT,
}


@dataclass(frozen=True)
class Examination:
    language: Language
    clips: Clips[Utterance]
    phones: PhoneTable
    outliers: Detection
    rejected_speech: Bools  # for each spoken phone, by the detectors and the review together
    cleaning: Cleaning
    bank: Bank = field(default_factory=Bank)

    @property
    def utterances(self) -> Sequence[Utterance]:
        return self.clips.kept

    @cached_property
    def rejected(self) -> Bools:
        """For each row of `phones`."""
        return self.phones.with_pauses(self.rejected_speech)

    @cached_property
    def findings(self) -> list[Finding]:
        """The detectors' alone, worst first."""
        return list_findings(self.outliers, self.utterances, self.language.phones)

    @property
    def kept_ms(self) -> Floats:
        """How much is left of each utterance."""
        return np.bincount(self.phones.clips, self.phones.duration_ms * ~self.rejected).astype(
            float
        )

    def _outcomes(self) -> Iterator[Utterance | DroppedClip]:
        by_clip = defaultdict(list)
        for finding in self.findings:
            by_clip[finding.clip].append(finding)
        n_kept = np.bincount(self.phones.clips, ~self.rejected)
        for utterance, n_phones in zip(self.utterances, n_kept, strict=True):
            clip = utterance.transcript.clip
            own = by_clip[clip.name]
            whole = {finding.detector: finding.reason for finding in own if not finding.label}
            causes = [(cause, whole[name]) for name, cause in _CAUSES.items() if name in whole]
            causes += [(Cause.OUTLIERS, f'"{f.label}": {f.reason}') for f in own]
            cause, reason = next(iter(causes), (Cause.REVIEW, "as the review asks"))
            yield utterance if n_phones else drop(clip, cause, f"{reason}.")

    @cached_property
    def used(self) -> Clips[Utterance]:
        """Without the clips of which nothing is left."""
        return self.clips.become(self._outcomes())

    def kept_phones(self) -> tuple[PhoneTable, Floats]:
        """The phones for the voice, and the duration score of each."""
        if (n_kept := np.sum(~self.rejected_speech)) < _FEWEST_KEPT:
            raise self.used.refusal(
                "too small: the detectors and the review leave {0} phones, and a voice needs {1}. "
                "`sayso check` shows why; record more, or use fewer {outliers}.",
                *(n_kept, _FEWEST_KEPT),
            )
        scores = np.zeros(len(self.rejected))
        scores[self.phones.is_speech] = self.outliers.duration_z
        return self.phones.take(~self.rejected), scores[~self.rejected]
