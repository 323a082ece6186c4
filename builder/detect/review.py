"""A user's decisions, which overrule the detectors."""

import collections
import unicodedata
from collections.abc import Sequence

import numpy as np

from sayso.builder.arrays import Bools
from sayso.builder.utterances import Utterance
from sayso.formats.review import Decision


def obey(dropped: Bools, utterances: Sequence[Utterance], decisions: Sequence[Decision]) -> Bools:
    """`dropped`, with each phone whose middle a decision covers set as the last such one says."""
    by_recording = collections.defaultdict(list)
    for decision in decisions:
        by_recording[unicodedata.normalize("NFC", decision.recording)].append(decision)
    ends = np.cumsum([len(utterance.alignment.phones) for utterance in utterances])
    dropped = dropped.copy()
    for utterance, own in zip(utterances, np.split(dropped, ends), strict=False):
        clip = utterance.transcript.clip
        middles = utterance.alignment.times[:, ::2].mean(axis=1)
        middles += clip.start_seconds
        for decision in by_recording[clip.recording_name]:
            covered = (decision.start_seconds <= middles) & (middles <= decision.end_seconds)
            own[covered] = not decision.keep
    return dropped
