"""Long recordings, and recordings with no text, become clips of about a sentence with text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

from sayso.builder.align.sphinx import unknown_phones
from sayso.builder.cache import Cache
from sayso.builder.split.chapter import Chapter, find_in_text, make_parts, open_chapter
from sayso.builder.split.hearing import Heard, Sphinx, Whisper, choose_recogniser, hear
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Clip, Corpus
from sayso.formats.errors import SaysoError
from sayso.formats.recording import MAX_CLIP_SECONDS, recording_seconds
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

__all__ = ["MIN_CONFIDENCE", "split_corpus"]

# A confidence is about the chance that its word is right. A misheard word mostly sounds like the
# true one, so a higher threshold loses more in speech than it gains in labels.
MIN_CONFIDENCE = 0.62
_SHORT_SECONDS = 40  # up to this, an aligner copes with a clip whole


def _seconds(clip: Clip) -> float | None:
    try:
        return recording_seconds(clip.audio_path)
    except SaysoError:
        return None  # reported when the clip is analysed


def _listen(
    stage: str,
    chapters: Sequence[Chapter],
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


def _split(
    clips: Sequence[Clip],
    language: Language,
    lexicon: Lexicon | None,
    general: Sphinx | Whisper,
    cache: Cache,
    workshop: Workshop,
) -> list[list[Clip | str]]:
    chapters = workshop.map("Splitting", partial(open_chapter, language, lexicon, cache), clips)
    biased = [[chapter.bias] * len(chapter.stretches) for chapter in chapters]
    expected = _listen("Following the text", chapters, biased, cache, workshop)
    chapters = [replace(c, expected=words) for c, words in zip(chapters, expected, strict=True)]
    chapters = workshop.map("Matching", partial(find_in_text, language, lexicon), chapters)
    unbiased: list[Sequence[Sphinx | Whisper | None]] = [
        [Sphinx() if None in places else None for places in chapter.places]
        if chapter.bias
        else [general] * len(chapter.stretches)
        for chapter in chapters
    ]
    heard = _listen("Recognising", chapters, unbiased, cache, workshop)
    chapters = [replace(c, heard=words) for c, words in zip(chapters, heard, strict=True)]
    return workshop.map("Writing transcripts", partial(make_parts, language, lexicon), chapters)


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
