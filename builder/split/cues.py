"""Where to cut a recording whose text is timed: at the pauses that are near its cues' edges."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import regex

from sayso.builder.arrays import Floats
from sayso.formats.sentences import Sentence

# How far an edge may move, in seconds. Inside a sentence the reader may not have paused at all, so
# a pause that is further off would belong between two other words.
_REACH, _REACH_IN_SENTENCE = 0.6, 0.15
_FULL_PAUSE = 0.5  # up to this, a longer pause is worth going further for
_SENTENCE_END = regex.compile(r"\p{Sentence_Terminal}\W*$")


class CueGroup(NamedTuple):
    """Cues that no pause parts, from their first sound to their last."""

    text: str
    start_seconds: float
    end_seconds: float


def _pause_near(pauses: Floats, first: float, last: float, reach: float) -> int | None:
    distances = np.maximum(pauses[:, 0] - last, first - pauses[:, 1]).clip(0)
    worth = np.minimum(pauses[:, 1] - pauses[:, 0], _FULL_PAUSE) - distances / 2
    is_near = distances <= reach
    return int(np.where(is_near, worth, -np.inf).argmax()) if is_near.any() else None


def _edges(pauses: Floats, before: Sentence | None, after: Sentence | None) -> list[float]:
    """Where one cue's speech ends and the next one's starts; empty if they run together."""
    end = before.end_seconds if before else -math.inf
    start = after.start_seconds if after else math.inf
    if before and after and start - end < _REACH:
        reach = _REACH if _SENTENCE_END.search(before.text[-8:]) else _REACH_IN_SENTENCE
        # A subtitle may linger, so a start says more than an end that comes after it.
        first, last = sorted((min(end, start + _REACH), start))
        shared = _pause_near(pauses, first, last, reach)
        return [] if shared is None else list(pauses[shared])
    # Speech that no cue is for may lie between them. With no pause, the given time stands.
    closing = _pause_near(pauses, end, end, _REACH) if before else None
    opening = _pause_near(pauses, start, start, _REACH) if after else None
    return [
        end if closing is None else pauses[closing, 0],
        start if opening is None else pauses[opening, 1],
    ]


def group_cues(cues: Sequence[Sentence], sounds: Floats) -> tuple[list[CueGroup], list[Sentence]]:
    """The groups, and the cues in which nothing is said.

    `sounds` has the start and end, in seconds, of everything between two pauses.
    """
    pauses = np.r_[-1e9, sounds.ravel(), 1e9].reshape(-1, 2)
    spoken, silent = [], []
    for cue in sorted(cues, key=lambda cue: cue.start_seconds):
        if np.any((sounds[:, 0] < cue.end_seconds) & (cue.start_seconds < sounds[:, 1])):
            spoken.append(Sentence(cue.text, cue.start_seconds, min(cue.end_seconds, sounds.max())))
        else:
            silent.append(cue)
    groups: list[CueGroup] = []
    texts: list[str] = []
    start = _edges(pauses, None, spoken[0])[1] if spoken else 0
    for cue, following in zip(spoken, [*spoken[1:], None], strict=False):
        texts.append(cue.text)
        edges = _edges(pauses, cue, following)
        if edges and edges[0] > start:
            groups.append(CueGroup(" ".join(texts), start, edges[0]))
            texts, start = [], edges[1]
    if texts:  # the last cue's sound went to the one before it
        last = groups.pop() if groups else CueGroup("", spoken[0].start_seconds, 0)
        end = max(last.end_seconds, spoken[-1].end_seconds)
        groups.append(CueGroup(" ".join([last.text, *texts]).strip(), last.start_seconds, end))
    return groups, silent
