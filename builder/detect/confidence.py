"""Pruning by posterior, after Godambe et al. (2016): of single phones, and of whole words and
clips whose text is not what was said."""

import numpy as np

from sayso.builder.align.alignment import PhoneSet
from sayso.builder.arrays import Floats, Ints
from sayso.builder.detect.evidence import Evidence
from sayso.builder.detect.findings import Verdict
from sayso.builder.detect.groups import mean_within, members_of, size_within
from sayso.builder.detect.posteriors import BOUNDARY, LABEL, MEAN
from sayso.builder.options import DetectorOptions
from sayso.builder.split import MIN_CONFIDENCE

_MAX_NATS = 6.0  # so that one bad phone does not condemn a long word
# The mean doubt over the corpus's at which a stretch is wrong: this, and the next over root n.
_WRONG_NATS, _CHANCE_NATS = 0.6, 2.4
_WRONG_CLIP_NATS = 1.0


def _share_limits(doubt: Floats, names: Ints, share: float) -> Floats:
    """Each phone keeps its own share, or the vowels that are easily confused would all go."""
    limits = np.zeros(len(doubt))
    for rows in members_of(names):
        limits[rows] = np.quantile(doubt[rows], share)
    return np.maximum(limits, 1e-6)


def judge_phones(
    evidence: Evidence, names: Ints, phone_set: PhoneSet, options: DetectorOptions
) -> Verdict:
    # A recognised word at its usual threshold is in as much doubt as a phone at its own.
    scale = np.log(DetectorOptions.min_confidence) / np.log(MIN_CONFIDENCE)
    unrecognised = -scale * np.log(evidence.recognised.clip(1e-3, 1))
    doubts = np.column_stack([evidence.doubts[:, [LABEL, BOUNDARY]], unrecognised])
    doubt = doubts.max(axis=1)
    limit: Floats | float = max(-np.log(options.min_confidence), 1e-6)
    if options.confident_share is not None:
        limit = _share_limits(doubt, names, options.confident_share)

    def reason(row: int) -> str:
        posterior, heard = f"posterior {np.exp(-doubt[row]):.1g}", evidence.heard[row]
        label = "does not sound like itself throughout"
        if heard != names[row]:
            label = f"sounds more like {phone_set[heard].name if heard else 'a pause'}"
        return (
            f"{label} ({posterior})",
            f"a boundary is out of place ({posterior})",
            f"the recogniser was unsure of the word (confidence {evidence.recognised[row]:.2f})",
        )[doubts[row].argmax()]

    return Verdict("confidence", "phone", doubt / limit, reason)


def judge_text(evidence: Evidence, words: Ints, clips: Ints) -> list[Verdict]:
    """`words` numbers each word of the corpus."""
    excess = np.minimum(evidence.doubts[:, MEAN], _MAX_NATS)
    excess -= excess.mean()

    def severity(groups: Ints, nats: float) -> Floats:
        limit = nats + _CHANCE_NATS / np.sqrt(size_within(groups))
        return np.asarray(mean_within(groups, excess) / limit)

    by_word, by_clip = severity(words, _WRONG_NATS), severity(clips, _WRONG_CLIP_NATS)
    return [
        Verdict("transcript", "word", by_word, lambda _: "is probably not the word that was said"),
        Verdict("transcript", "clip", by_clip, lambda _: "its text is probably not what was said"),
    ]
