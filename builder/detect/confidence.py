"""Pruning by posterior, after Godambe et al. (2016): of single phones, and of whole words and
clips whose text is not what was said."""

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.detect.evidence import Evidence
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import mean_within, members_of, size_within
from sayso.builder.detect.posteriors import BOUNDARY, LABEL, MEAN
from sayso.builder.options import OutlierOptions
from sayso.builder.pronouncer import PhoneSet
from sayso.builder.split import MIN_CONFIDENCE

_MAX_NATS = 6.0  # so that one bad phone does not reject a long word
# A stretch is wrong if its mean negative log posterior is over the corpus's by this, plus the next
# over root n.
_WRONG_NATS, _CHANCE_NATS = 0.6, 2.4
_WRONG_CLIP_NATS = 1.0


def _share_limits(nats: Floats, ids: Ints, share: float) -> Floats:
    """Each phone keeps its own share, or the vowels that are easily confused would all go."""
    limits = np.zeros(len(nats))
    for rows in members_of(ids):
        limits[rows] = np.quantile(nats[rows], share)
    return np.maximum(limits, 1e-6)


def score_phones(
    evidence: Evidence, ids: Ints, phone_set: PhoneSet, options: OutlierOptions
) -> Scores:
    # A recognised word at its usual threshold counts as a phone does at its own.
    scale = np.log(OutlierOptions.min_confidence) / np.log(MIN_CONFIDENCE)
    unrecognised = -scale * np.log(evidence.recognised.clip(1e-3, 1))
    by_cause = np.column_stack([evidence.neg_log_posteriors[:, [LABEL, BOUNDARY]], unrecognised])
    nats = by_cause.max(axis=1)
    limit: Floats | float = max(-np.log(options.min_confidence), 1e-6)
    if options.confident_share is not None:
        limit = _share_limits(nats, ids, options.confident_share)

    def reason(row: int) -> str:
        heard = evidence.heard[row]
        label = "is unclear in part"
        if heard != ids[row]:
            label = f"sounds more like {phone_set[heard].name if heard else 'a pause'}"
        return (
            label,
            "seems to start or end at another time than is marked",
            "the recogniser was unsure of the word",
        )[by_cause[row].argmax()]

    return Scores("confidence", "phone", nats / limit, reason)


def score_text(evidence: Evidence, words: Ints, clips: Ints) -> list[Scores]:
    """`words` numbers each word of the corpus."""
    excess = np.minimum(evidence.neg_log_posteriors[:, MEAN], _MAX_NATS)
    excess -= excess.mean()

    def severity(groups: Ints, nats: float) -> Floats:
        limit = nats + _CHANCE_NATS / np.sqrt(size_within(groups))
        return np.asarray(mean_within(groups, excess) / limit)

    by_word, by_clip = severity(words, _WRONG_NATS), severity(clips, _WRONG_CLIP_NATS)
    return [
        Scores("transcript", "word", by_word, lambda _: "is probably not the word that was said"),
        Scores("transcript", "clip", by_clip, lambda _: "its text is probably not what was said"),
    ]
