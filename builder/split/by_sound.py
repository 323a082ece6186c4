"""Finds a text in its recording with no recogniser, in any language.

Searching for the reader's route and adapting the acoustic model to it take turns.
"""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from sayso.builder.analysis.clip import CODE as ANALYSIS_CODE
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.clips import drop
from sayso.builder.pronouncer import PhoneSet, Pronouncer
from sayso.builder.split import acoustics
from sayso.builder.split.chain import IMPOSSIBLE, Chain
from sayso.builder.split.chapter import Chapter, Parts
from sayso.builder.split.route import Passage, Trail, find_route
from sayso.builder.split.stretches import read_stretch
from sayso.formats.dropped import Cause
from sayso.runtime._native import lib
from sayso.runtime.language import SpokenWord

_CODE = (
    *(f"builder/split/{name}.py" for name in ("acoustics", "by_sound", "chain", "route")),
    *ANALYSIS_CODE,
    *("builder/align/*.py", "builder/native/best_path.c"),
    *("runtime/data/default.voice", "runtime/src/**/*.[ch]"),  # its speech is the first model
)
# For each round, the nats a frame that the text is given over the decoy. The first models are so
# poor that the text must be taken on trust; the last must clearly prefer it.
_TRUST = (0.1, 0.05, 0.05, 0.05, 0.0, -0.1, -0.15)
_LEAST_OF_USUAL_LEAD = 0.3  # with a good model, what fits this much worse fits by chance
_FOLDS = 4  # a stretch is scored by a model of the others, or any text would come to fit it
_DECOY_WORDS = 80
_UNMARKED_CUT_NATS = 5.0  # a reader seldom pauses where the text has no punctuation
_BREAK_NATS = 0.1  # of lead a frame, asked for each neighbour that a passage does not run on from
_SLIP_SECONDS, _SLIP_NATS = 0.5, 0.0  # a fit this poor for this long is of other words
_MIN_SHARE_IN_TEXT = 0.2  # of the speech; another text's share is near 0
_SURE, _SEVERED = 0.99, 0.3  # confidences: in a word, and in one at a cut where no pause was


class _Match(NamedTuple):
    passage: Passage
    states: Ints  # of each frame
    worst_nats: float  # a frame, over _SLIP_SECONDS


def _trail(words: Sequence[SpokenWord]) -> Trail:
    costs = [_UNMARKED_CUT_NATS * (word.boundary < lib.SAYSO_BOUNDARY_COMMA) for word in words]
    reached = accumulate((word.end for word in words), max)
    for i, (end, following) in enumerate(zip(reached, words[1:], strict=False)):
        if following.start < end:  # one written thing, such as a number
            costs[i] = -IMPOSSIBLE / 100
    backwards = [word.phones[::-1] for word in words[:: 1 + len(words) // _DECOY_WORDS]]
    chain = Chain.of([word.phones for word in words])
    decoy = Chain.of((backwards * _DECOY_WORDS)[:_DECOY_WORDS])
    return Trail(chain, np.array([0, *costs]), decoy)


def _matches(
    trail: Trail, stretches: Sequence[Floats], models: Sequence[acoustics.HalfPhones], trust: float
) -> dict[int, _Match]:
    """By the number of the stretch, those that are believed."""

    def scores_of(number: int) -> Floats:
        return models[number % _FOLDS].score(stretches[number])

    route = find_route(trail, map(scores_of, range(len(stretches))), trust)
    ends = [0, *(passage and passage.end_word for passage in route)]
    starts = [*(passage and passage.first_word for passage in route), len(trail.cut_nats) - 1]
    found = {}
    for i, passage in enumerate(route):
        if passage is None:
            continue
        n_breaks = (ends[i] != starts[i]) + (ends[i + 1] != starts[i + 1])
        if passage.lead_nats < (n_breaks * _BREAK_NATS - trust) * len(stretches[i]):
            continue
        scores = scores_of(i)
        if (states := trail.chain.between(*passage[:2]).align(scores)) is not None:
            fit = scores[np.arange(len(states)), states]
            smooth = ndimage.uniform_filter1d(fit, round(_SLIP_SECONDS / acoustics.HOP_SECONDS))
            found[i] = _Match(passage, states, float(smooth.min()))
    return found


def _rounds(
    trail: Trail, stretches: Sequence[Floats], first: acoustics.HalfPhones
) -> Iterator[dict[int, _Match]]:
    found: dict[int, _Match] = {}
    for trust in _TRUST:
        leads = {i: match.passage.lead_nats / len(match.states) for i, match in found.items()}
        usual = float(np.median([*leads.values()])) if leads else 0
        if trust > 0:  # much of what was found is wrong, so learn from the better part
            found = {i: found[i] for i, lead in leads.items() if lead >= min(usual, 0)}
        else:
            trust = min(trust, -_LEAST_OF_USUAL_LEAD * usual)
        others = ([i for i in found if i % _FOLDS != fold] for fold in range(_FOLDS))
        models = [
            first.adapted([stretches[i] for i in numbers], [found[i].states for i in numbers])
            for numbers in others
        ]
        found = _matches(trail, stretches, models, trust)
        yield found


def _follow(chapter: Chapter, words: Sequence[SpokenWord], phone_set: PhoneSet) -> Arrays:
    """Each stretch's first word and one past its last, which are the same if it has none."""
    stretches = acoustics.normalise(
        [acoustics.measure(*read_stretch(stretch.path)) for stretch in chapter.stretches]
    )
    [found] = deque(_rounds(_trail(words), stretches, acoustics.first_model(phone_set)), 1)
    spans = np.zeros((len(stretches), 2), int)
    for i, match in found.items():
        if match.worst_nats > _SLIP_NATS:
            spans[i] = match.passage[:2]
    return {"spans": spans}


def _offsets(text: str, words: Sequence[SpokenWord]) -> list[int]:
    """Where the text parts at each gap: an opening quote goes with the word after it."""
    offsets = []
    for end, word in zip([0, *(word.end for word in words)], words, strict=False):
        spaced = re.match(r"(?s).*\s", text[end : word.start])
        offsets.append(end + spaced.end() if spaced else word.start if end else 0)
    return [*offsets, len(text)]


def split_by_sound(pronouncer: Pronouncer, chapter: Chapter) -> Parts:
    text, stretches, phone_set = chapter.clip.text or "", chapter.stretches, pronouncer.phone_set
    if not (words := pronouncer.read(text)):
        return [drop(chapter.clip, Cause.TEXT, "its text has no words.")]
    sounds = [(phone.name, phone.ipa, sorted(phone.features)) for phone in phone_set]
    key = digest(code_digest(*_CODE), [s.path.name for s in stretches], words, sounds)
    spans = the_cache().fetch(key, lambda: _follow(chapter, words, phone_set))["spans"]
    seconds = [stretch.end_seconds - stretch.start_seconds for stretch in stretches]
    if (share := np.average(spans[:, 0] < spans[:, 1], weights=seconds)) <= _MIN_SHARE_IN_TEXT:
        return [chapter.refusal(f"{share:.0%} of its speech follows it")]
    offsets = _offsets(text, words)
    parts: Parts = []
    for i, (stretch, (first, end)) in enumerate(zip(stretches, spans, strict=True)):
        if not (written := text[offsets[first] : offsets[end]].split()):
            parts.append(chapter.gap(stretch.seconds, Cause.ALIGNMENT, "does not follow the text."))
            continue
        confidences = [_SURE] * len(written)
        if not stretches[i - 1].pause_seconds:
            confidences[0] = _SEVERED
        if not stretch.pause_seconds:
            confidences[-1] = _SEVERED
        parts.append(chapter.part(stretch, " ".join(written), confidences))
    return parts
