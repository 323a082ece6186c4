"""Long recordings, and recordings with no text, become clips of about a sentence with text."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import compress

from sayso.builder import workers
from sayso.builder.align.sphinx import unknown_phones
from sayso.builder.clips import Clips
from sayso.builder.options import ExamineOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.chapter import Chapter, find_in_text, make_parts, open_chapter
from sayso.builder.split.hearing import Heard, Sphinx, Whisper, choose_recogniser, hear
from sayso.formats.corpus import Clip, Corpus
from sayso.formats.dropped import DroppedClip
from sayso.formats.errors import SaysoError
from sayso.formats.recording import MAX_CLIP_SECONDS, recording_seconds

__all__ = ["MIN_CONFIDENCE", "split_recordings"]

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
    step: str,
    chapters: Sequence[Chapter],
    recognisers: Sequence[Sequence[Sphinx | Whisper | None]],
) -> Iterator[list[list[Heard]]]:
    """For each chapter, the words of each stretch: none for a stretch with no recogniser."""
    jobs = [
        (recogniser, stretch.path)
        for chapter, chosen in zip(chapters, recognisers, strict=True)
        for stretch, recogniser in zip(chapter.stretches, chosen, strict=True)
        if recogniser
    ]
    results = iter(workers.map(step, hear, jobs))
    for chosen in recognisers:
        yield [next(results) if recogniser else [] for recogniser in chosen]


def _split(
    clips: Sequence[Clip], pronouncer: Pronouncer, general: Sphinx | Whisper
) -> list[list[Clip | DroppedClip]]:
    chapters = workers.map("Splitting", partial(open_chapter, pronouncer), clips)
    biased = [[chapter.bias] * len(chapter.stretches) for chapter in chapters]
    expected = _listen("Following the text", chapters, biased)
    chapters = [replace(c, expected=words) for c, words in zip(chapters, expected, strict=True)]
    chapters = workers.map("Matching", partial(find_in_text, pronouncer), chapters)
    unbiased: list[Sequence[Sphinx | Whisper | None]] = [
        [Sphinx() if None in places else None for places in chapter.places]
        if chapter.bias
        else [general] * len(chapter.stretches)
        for chapter in chapters
    ]
    heard = _listen("Recognising", chapters, unbiased)
    chapters = [replace(c, heard=words) for c, words in zip(chapters, heard, strict=True)]
    return workers.map("Writing transcripts", partial(make_parts, pronouncer), chapters)


def split_recordings(
    corpus: Corpus, pronouncer: Pronouncer, options: ExamineOptions
) -> Clips[Clip]:
    """Every clip that is kept is short and has text, unless labels are given for them as they are.

    `options.recogniser` hears recordings with no text; PocketSphinx finds a text in its audio.
    """
    whole = Clips(corpus.folder, corpus.clips, corpus.dropped)
    if options.align.labels:
        return whole
    general = choose_recogniser(options.recogniser)
    limit = MAX_CLIP_SECONDS if unknown_phones(pronouncer.phone_set) else _SHORT_SECONDS
    lengths = workers.map("Finding long recordings", _seconds, corpus.clips)
    chosen = [
        seconds is not None and (clip.text is None or seconds > limit)
        for clip, seconds in zip(corpus.clips, lengths, strict=True)
    ]
    parts = iter(_split(list(compress(corpus.clips, chosen)), pronouncer, general))
    return whole.become(
        result
        for clip, is_chosen in zip(corpus.clips, chosen, strict=True)
        for result in (next(parts) if is_chosen else [replace(clip, text=clip.text or "")])
    )
