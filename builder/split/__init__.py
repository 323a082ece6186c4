"""Long recordings, and recordings with no text, become clips of about a sentence with text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress

from sayso.builder.align.sphinx import unknown_phones
from sayso.builder.cache import Cache
from sayso.builder.split.bias import write_bias
from sayso.builder.split.hearing import RECOGNISERS, Heard, Sphinx, Whisper, choose_recogniser, hear
from sayso.builder.split.reading import Places, Text, mend
from sayso.builder.split.stretches import Stretch, cut
from sayso.builder.split.wording import Token, as_heard, closing_marks, end_with
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Clip, Corpus, Part
from sayso.formats.errors import SaysoError
from sayso.formats.recording import MAX_CLIP_SECONDS, recording_seconds
from sayso.language import Language
from sayso.lexicon import Lexicon

__all__ = ["MIN_CONFIDENCE", "RECOGNISERS", "split_corpus"]

MIN_CONFIDENCE = 0.5  # a confidence is about the chance that its word is right
_SHORT_SECONDS = 40  # up to this, an aligner copes with a clip whole
_MIN_SHARE_IN_TEXT = 0.2  # of the words heard; another text's share is near 0


@dataclass(frozen=True)
class _Chapter:
    """A recording that is being split, with what is known so far of each of its stretches."""

    clip: Clip
    stretches: Sequence[Stretch] = ()
    bias: Sphinx | None = None  # if it has a text
    expected: Sequence[Sequence[Heard]] = ()  # by the text's language model
    places: Sequence[Places] = ()  # of those words
    heard: Sequence[Sequence[Heard]] = ()  # by a general model, where that was needed
    problem: str = ""  # why the whole of it was given up


def _seconds(clip: Clip) -> float | None:
    try:
        return recording_seconds(clip.audio_path)
    except SaysoError:
        return None  # reported when the clip is analysed


def _open(language: Language, lexicon: Lexicon | None, cache: Cache, clip: Clip) -> _Chapter:
    bias, path = None, clip.audio_path
    if clip.text is not None:
        if unknown := unknown_phones(language.phones):
            return _Chapter(
                clip,
                problem=f"{path}: PocketSphinx has no phone {unknown[0]}, so cannot find the text "
                f"in it. Cut it into clips of at most {MAX_CLIP_SECONDS} seconds.",
            )
        if not (words := Text(clip.text, language, lexicon).words):
            return _Chapter(clip, problem=f"{path}: its text has no words.")
        bias = Sphinx(write_bias(cache, words, language))
    found = cut(cache, path)
    return _Chapter(clip, problem=found) if isinstance(found, str) else _Chapter(clip, found, bias)


def _find_in_text(language: Language, lexicon: Lexicon | None, chapter: _Chapter) -> _Chapter:
    clip = chapter.clip
    if clip.text is None or chapter.problem:
        return chapter
    places = Text(clip.text, language, lexicon).find(chapter.expected)
    found = [place is not None for stretch in places for place in stretch]
    if sum(found) <= _MIN_SHARE_IN_TEXT * len(found):
        return _Chapter(
            clip,
            problem=f"{clip.audio_path}: its text is not what is said: only {sum(found)} of the "
            f"{len(found)} words heard follow it. Give it the right text, or none.",
        )
    return replace(chapter, places=places)


def _wordings(language: Language, lexicon: Lexicon | None, chapter: _Chapter) -> list[list[Token]]:
    if chapter.clip.text is None:
        return [as_heard(words) for words in chapter.heard]
    text = Text(chapter.clip.text, language, lexicon)
    said = list(map(mend, chapter.expected, chapter.places, chapter.heard))
    return list(map(text.tokens, said, text.find(said)))


def _parts(language: Language, lexicon: Lexicon | None, chapter: _Chapter) -> list[Clip | str]:
    if chapter.problem:
        return [chapter.problem]
    whole, stretches = chapter.clip, chapter.stretches
    parts: list[Clip | str] = []
    wordings = map(end_with, _wordings(language, lexicon, chapter), closing_marks(stretches))
    for stretch, tokens in zip(stretches, wordings, strict=True):
        start = stretch.start_seconds
        if any(token.confidence >= MIN_CONFIDENCE for token in tokens):
            texts, confidences = zip(*tokens, strict=True)
            name, part = f"{whole.name}@{start:.2f}", Part(whole.name, whole.audio_path, start)
            parts.append(Clip(name, " ".join(texts), stretch.path, part, confidences))
        else:
            where = f"{whole.audio_path}, {start:.2f} to {stretch.end_seconds:.2f} s"
            parts.append(f"{where}: no word could be made out.")
    return parts


def _listen(
    stage: str,
    chapters: Sequence[_Chapter],
    recognisers: Sequence[Sequence[Sphinx | Whisper | None]],
    cache: Cache,
    workshop: Workshop,
) -> Iterator[list[list[Heard]]]:
    """For each chapter, the words of each stretch: none for a stretch with no recogniser."""
    jobs = [
        (recogniser, stretch.path)
        for chapter, chosen in zip(chapters, recognisers, strict=True)
        for stretch, recogniser in zip(chapter.stretches, chosen, strict=True)
        if recogniser
    ]
    results = iter(workshop.map(stage, partial(hear, cache), jobs) if jobs else ())
    for chosen in recognisers:
        yield [next(results) if recogniser else [] for recogniser in chosen]


def split_corpus(
    corpus: Corpus,
    language: Language,
    lexicon: Lexicon | None,
    recogniser: str,
    cache: Cache,
    workshop: Workshop,
) -> Corpus:
    """The same corpus, in which every clip is short and has text.

    `recogniser` hears the recordings that have no text; PocketSphinx finds a text in its audio.
    """
    general = choose_recogniser(recogniser)
    limit = MAX_CLIP_SECONDS if unknown_phones(language.phones) else _SHORT_SECONDS
    lengths = workshop.map("Finding long recordings", _seconds, corpus.clips)
    chosen = [
        seconds is not None and (clip.text is None or seconds > limit)
        for clip, seconds in zip(corpus.clips, lengths, strict=True)
    ]
    parts: Iterator[list[Clip | str]] = iter(())
    if clips := list(compress(corpus.clips, chosen)):
        parts = iter(_split(clips, language, lexicon, general, cache, workshop))
    results = [
        result
        for clip, is_chosen in zip(corpus.clips, chosen, strict=True)
        for result in (next(parts) if is_chosen else [replace(clip, text=clip.text or "")])
    ]
    return replace(
        corpus,
        clips=tuple(result for result in results if isinstance(result, Clip)),
        problems=(*corpus.problems, *(result for result in results if isinstance(result, str))),
    )


def _split(
    clips: Sequence[Clip],
    language: Language,
    lexicon: Lexicon | None,
    general: Sphinx | Whisper,
    cache: Cache,
    workshop: Workshop,
) -> list[list[Clip | str]]:
    chapters = workshop.map("Splitting", partial(_open, language, lexicon, cache), clips)
    biased = [[chapter.bias] * len(chapter.stretches) for chapter in chapters]
    expected = _listen("Following the text", chapters, biased, cache, workshop)
    chapters = [replace(c, expected=words) for c, words in zip(chapters, expected, strict=True)]
    chapters = workshop.map("Matching", partial(_find_in_text, language, lexicon), chapters)
    unbiased: list[Sequence[Sphinx | Whisper | None]] = [
        [Sphinx() if None in places else None for places in chapter.places]
        if chapter.bias
        else [general] * len(chapter.stretches)
        for chapter in chapters
    ]
    heard = _listen("Recognising", chapters, unbiased, cache, workshop)
    chapters = [replace(c, heard=words) for c, words in zip(chapters, heard, strict=True)]
    return workshop.map("Writing transcripts", partial(_parts, language, lexicon), chapters)
