"""The steps that take one recording at a time, between those that take one stretch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sayso.builder.align.sphinx import unknown_phones
from sayso.builder.cache import the_cache
from sayso.builder.clips import attempt, drop
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.bias import write_bias
from sayso.builder.split.hearing import Heard, Sphinx
from sayso.builder.split.strays import combine, dispute
from sayso.builder.split.stretches import Stretch, cut
from sayso.builder.split.text import ChapterText, Places
from sayso.builder.split.wording import Token, as_heard, end_with, shortest_full_stop
from sayso.formats.corpus import Clip, Part
from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.recording import MAX_CLIP_SECONDS

_MIN_SHARE_IN_TEXT = 0.2  # of the words heard; another text's share is near 0
_MIN_BEST_CONFIDENCE = 0.6  # a stretch with no better word than this is likely not speech
_MIN_RANGE_DB = 6.0  # syllables span more; a recogniser can be sure of words in a steady hum


@dataclass(frozen=True)
class Chapter:
    """A recording that is being split, with what is known so far of each of its stretches."""

    clip: Clip
    stretches: Sequence[Stretch] = ()
    bias: Sphinx | None = None  # if it has a text
    expected: Sequence[Sequence[Heard]] = ()  # by the text's language model
    places: Sequence[Places] = ()  # of those words
    heard: Sequence[Sequence[Heard]] = ()  # by a general model, where that was needed
    dropped: DroppedClip | None = None  # why the whole of it was given up


def open_chapter(pronouncer: Pronouncer, clip: Clip) -> Chapter:
    bias, path = None, clip.audio_path
    if clip.text is not None:
        if unknown := unknown_phones(pronouncer.phone_set):
            reason = (
                f"PocketSphinx has no phone {unknown[0]}, so cannot find the text in it. "
                f"Cut it into clips of at most {MAX_CLIP_SECONDS} seconds."
            )
            return Chapter(clip, dropped=drop(clip, Cause.ALIGNMENT, reason))
        if not (words := ChapterText(clip.text, pronouncer).words):
            return Chapter(clip, dropped=drop(clip, Cause.TEXT, "its text has no words."))
        bias = Sphinx(write_bias(words, pronouncer.language))
    found = attempt(clip, Cause.AUDIO, path, lambda: cut(the_cache(), path))
    if isinstance(found, DroppedClip):
        return Chapter(clip, dropped=found)
    return Chapter(clip, found, bias)


def find_in_text(pronouncer: Pronouncer, chapter: Chapter) -> Chapter:
    clip = chapter.clip
    if clip.text is None or chapter.dropped:
        return chapter
    places = ChapterText(clip.text, pronouncer).find(chapter.expected)
    found = [place is not None for stretch in places for place in stretch]
    if sum(found) <= _MIN_SHARE_IN_TEXT * len(found):
        reason = (
            f"its text is not what is said: only {sum(found)} of the {len(found)} words heard "
            "follow it. Give it the right text, or none."
        )
        return Chapter(clip, dropped=drop(clip, Cause.ALIGNMENT, reason))
    return replace(chapter, places=places)


def _wordings(pronouncer: Pronouncer, chapter: Chapter) -> list[list[Token]]:
    full_stop = shortest_full_stop(chapter.stretches)
    marks = ["." if stretch.pause_seconds > full_stop else "," for stretch in chapter.stretches]
    if chapter.clip.text is None:
        return list(map(end_with, (as_heard(words, full_stop) for words in chapter.heard), marks))
    text = ChapterText(chapter.clip.text, pronouncer)
    said = list(map(combine, chapter.expected, chapter.places, chapter.heard))
    places = text.find(said)
    # A pause in the middle of one of the text's sentences does not end it.
    return [
        end_with(text.tokens(words, found), mark if None in found[-1:] else ",")
        for words, found, mark in zip(dispute(said, places), places, marks, strict=True)
    ]


def make_parts(pronouncer: Pronouncer, chapter: Chapter) -> list[Clip | DroppedClip]:
    """A clip for each stretch, or else why it gives none."""
    if chapter.dropped:
        return [chapter.dropped]
    whole, stretches = chapter.clip, chapter.stretches
    parts: list[Clip | DroppedClip] = []
    for stretch, tokens in zip(stretches, _wordings(pronouncer, chapter), strict=True):
        start = stretch.start_seconds
        name = f"{whole.name}@{start:.2f}"
        best = max((token.confidence for token in tokens), default=0)
        if best >= _MIN_BEST_CONFIDENCE and stretch.range_db >= _MIN_RANGE_DB:
            texts, confidences = zip(*tokens, strict=True)
            part = Part(whole.name, whole.audio_path, start)
            parts.append(Clip(name, " ".join(texts), stretch.path, part, confidences))
        else:
            where = f"{whole.audio_path}, {start:.2f} to {stretch.end_seconds:.2f} s"
            parts.append(DroppedClip(name, Cause.NO_TEXT, where, "no word could be made out."))
    return parts
