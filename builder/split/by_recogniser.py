"""Gives each stretch the words that a recogniser hears: with no text, or guided by an English one.

Steps that take a whole recording alternate with hearing, which is shared out by the stretch.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from sayso.builder import workers
from sayso.builder.clips import drop
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.bias import write_bias
from sayso.builder.split.chapter import Chapter, Parts
from sayso.builder.split.hearing import Heard, Sphinx, Whisper, hear
from sayso.builder.split.strays import combine, dispute
from sayso.builder.split.text import ChapterText, Places
from sayso.builder.split.wording import Token, as_heard, end_with, shortest_full_stop
from sayso.formats.dropped import Cause, DroppedClip

_MIN_SHARE_IN_TEXT = 0.2  # of the words heard; another text's share is near 0
_MIN_BEST_CONFIDENCE = 0.6  # a stretch with no better word than this is likely not speech
_MIN_RANGE_DB = 6.0  # syllables span more; a recogniser can be sure of words in a steady hum

_Hearing = list[list[Heard]]  # the words of each stretch


@dataclass(frozen=True)
class _Matched:
    chapter: Chapter
    expected: _Hearing  # by the text's language model
    places: Sequence[Places]  # of those words


def _listen(
    step: str, requests: Sequence[tuple[Chapter, Sequence[Sphinx | Whisper | None]]]
) -> list[_Hearing]:
    """Each chapter comes with a recogniser for each stretch, or None to leave it unheard."""
    jobs = [
        (recogniser, stretch.path)
        for chapter, chosen in requests
        for stretch, recogniser in zip(chapter.stretches, chosen, strict=True)
        if recogniser
    ]
    results = iter(workers.map(step, hear, jobs))
    return [[next(results) if one else [] for one in chosen] for _, chosen in requests]


def _marks(chapter: Chapter) -> list[str]:
    full_stop = shortest_full_stop(chapter.stretches)
    return ["." if stretch.pause_seconds > full_stop else "," for stretch in chapter.stretches]


def _parts(chapter: Chapter, wordings: Sequence[Sequence[Token]]) -> Parts:
    parts: Parts = []
    for stretch, tokens in zip(chapter.stretches, wordings, strict=True):
        best = max((token.confidence for token in tokens), default=0)
        if best >= _MIN_BEST_CONFIDENCE and stretch.range_db >= _MIN_RANGE_DB:
            texts, confidences = zip(*tokens, strict=True)
            parts.append(chapter.part(stretch, " ".join(texts), confidences))
        else:
            parts.append(chapter.gap(stretch.seconds, Cause.NO_TEXT, "no word could be made out."))
    return parts


def split_without_text(chapters: Sequence[Chapter], recogniser: Sphinx | Whisper) -> list[Parts]:
    hearings = _listen("Recognising", [(c, [recogniser] * len(c.stretches)) for c in chapters])
    results = []
    for chapter, hearing in zip(chapters, hearings, strict=True):
        full_stop = shortest_full_stop(chapter.stretches)
        wordings = (as_heard(words, full_stop) for words in hearing)
        results.append(_parts(chapter, list(map(end_with, wordings, _marks(chapter)))))
    return results


def _expect(pronouncer: Pronouncer, chapter: Chapter) -> Sphinx | None:
    words = ChapterText(chapter.clip.text or "", pronouncer).words
    return Sphinx(write_bias(words, pronouncer.language)) if words else None


def _match(pronouncer: Pronouncer, job: tuple[Chapter, _Hearing]) -> _Matched | DroppedClip:
    chapter, expected = job
    if not (text := ChapterText(chapter.clip.text or "", pronouncer)).words:
        return drop(chapter.clip, Cause.TEXT, "its text has no words.")
    places = text.find(expected)
    found = [place is not None for stretch in places for place in stretch]
    if sum(found) <= _MIN_SHARE_IN_TEXT * len(found):
        return chapter.refusal(f"{sum(found)} of the {len(found)} words heard follow it")
    return _Matched(chapter, expected, places)


def _write(pronouncer: Pronouncer, job: tuple[_Matched, _Hearing]) -> Parts:
    matched, general = job
    chapter = matched.chapter
    text = ChapterText(chapter.clip.text or "", pronouncer)
    said = list(map(combine, matched.expected, matched.places, general))
    places = text.find(said)
    # A pause in the middle of one of the text's sentences does not end it.
    wordings = [
        end_with(text.tokens(words, found), mark if None in found[-1:] else ",")
        for words, found, mark in zip(dispute(said, places), places, _marks(chapter), strict=True)
    ]
    return _parts(chapter, wordings)


def split_with_sphinx(chapters: Sequence[Chapter], pronouncer: Pronouncer) -> list[Parts]:
    biases = workers.map("Reading the text", partial(_expect, pronouncer), chapters)
    biased = [(c, [bias] * len(c.stretches)) for c, bias in zip(chapters, biases, strict=True)]
    expected = list(zip(chapters, _listen("Following the text", biased), strict=True))
    outcomes = workers.map("Matching", partial(_match, pronouncer), expected)
    matched = [outcome for outcome in outcomes if isinstance(outcome, _Matched)]
    strays = [(m.chapter, [Sphinx() if None in own else None for own in m.places]) for m in matched]
    heard = list(zip(matched, _listen("Recognising", strays), strict=True))
    written = iter(workers.map("Writing transcripts", partial(_write, pronouncer), heard))
    return [[one] if isinstance(one, DroppedClip) else next(written) for one in outcomes]
