"""A user's decisions, which overrule the detectors."""

import collections
import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Bools
from sayso.formats.review import Decision, read_decisions


def read_overrides(review_folder: Path | None) -> list[Decision]:
    return read_decisions(review_folder) if review_folder else []


def apply_overrides(
    rejected: Bools, utterances: Sequence[Utterance], decisions: Sequence[Decision]
) -> Bools:
    """`rejected`, with each phone whose middle a decision covers set as the last such one says."""
    by_recording = collections.defaultdict(list)
    for decision in decisions:
        by_recording[unicodedata.normalize("NFC", decision.recording)].append(decision)
    ends = np.cumsum([len(utterance.alignment.phones) for utterance in utterances])
    rejected = rejected.copy()
    for utterance, own in zip(utterances, np.split(rejected, ends), strict=False):
        clip = utterance.transcript.clip
        middles = utterance.alignment.times[:, ::2].mean(axis=1)
        middles += clip.start_seconds
        for decision in by_recording[clip.recording_name]:
            covered = (decision.start_seconds <= middles) & (middles <= decision.end_seconds)
            own[covered] = not decision.keep
    return rejected
