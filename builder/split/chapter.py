"""The steps that take one recording at a time, between those that take one stretch at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sayso.builder.align.sphinx import unknown_phones
from sayso.builder.cache import Cache
from sayso.builder.split.bias import write_bias
from sayso.builder.split.hearing import Heard, Sphinx
from sayso.builder.split.reading import Places, Text
from sayso.builder.split.strays import dispute, mend
from sayso.builder.split.stretches import Stretch, cut
from sayso.builder.split.wording import Token, as_heard, end_with, shortest_full_stop
from sayso.formats.corpus import Clip, Part
from sayso.formats.recording import MAX_CLIP_SECONDS
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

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
    problem: str = ""  # why the whole of it was given up


def open_chapter(language: Language, lexicon: Lexicon | None, cache: Cache, clip: Clip) -> Chapter:
    bias, path = None, clip.audio_path
    if clip.text is not None:
        if unknown := unknown_phones(language.phones):
            return Chapter(
                clip,
                problem=f"{path}: PocketSphinx has no phone {unknown[0]}, so cannot find the text "
                f"in it. Cut it into clips of at most {MAX_CLIP_SECONDS} seconds.",
            )
        if not (words := Text(clip.text, language, lexicon).words):
            return Chapter(clip, problem=f"{path}: its text has no words.")
        bias = Sphinx(write_bias(cache, words, language))
    found = cut(cache, path)
    return Chapter(clip, problem=found) if isinstance(found, str) else Chapter(clip, found, bias)


def find_in_text(language: Language, lexicon: Lexicon | None, chapter: Chapter) -> Chapter:
    clip = chapter.clip
    if clip.text is None or chapter.problem:
        return chapter
    places = Text(clip.text, language, lexicon).find(chapter.expected)
    found = [place is not None for stretch in places for place in stretch]
    if sum(found) <= _MIN_SHARE_IN_TEXT * len(found):
        return Chapter(
            clip,
            problem=f"{clip.audio_path}: its text is not what is said: only {sum(found)} of the "
            f"{len(found)} words heard follow it. Give it the right text, or none.",
        )
    return replace(chapter, places=places)


def _wordings(language: Language, lexicon: Lexicon | None, chapter: Chapter) -> list[list[Token]]:
    full_stop = shortest_full_stop(chapter.stretches)
    marks = ["." if stretch.pause_seconds > full_stop else "," for stretch in chapter.stretches]
    if chapter.clip.text is None:
        return list(map(end_with, (as_heard(words, full_stop) for words in chapter.heard), marks))
    text = Text(chapter.clip.text, language, lexicon)
    said = list(map(mend, chapter.expected, chapter.places, chapter.heard))
    places = text.find(said)
    # A pause in the middle of one of the text's sentences does not end it.
    return [
        end_with(text.tokens(words, found), mark if None in found[-1:] else ",")
        for words, found, mark in zip(dispute(said, places), places, marks, strict=True)
    ]


def make_parts(language: Language, lexicon: Lexicon | None, chapter: Chapter) -> list[Clip | str]:
    """A clip for each stretch, or else a message."""
    if chapter.problem:
        return [chapter.problem]
    whole, stretches = chapter.clip, chapter.stretches
    parts: list[Clip | str] = []
    for stretch, tokens in zip(stretches, _wordings(language, lexicon, chapter), strict=True):
        start = stretch.start_seconds
        best = max((token.confidence for token in tokens), default=0)
        if best >= _MIN_BEST_CONFIDENCE and stretch.range_db >= _MIN_RANGE_DB:
            texts, confidences = zip(*tokens, strict=True)
            name, part = f"{whole.name}@{start:.2f}", Part(whole.name, whole.audio_path, start)
            parts.append(Clip(name, " ".join(texts), stretch.path, part, confidences))
        else:
            where = f"{whole.audio_path}, {start:.2f} to {stretch.end_seconds:.2f} s"
            parts.append(f"{where}: no word could be made out.")
    return parts
