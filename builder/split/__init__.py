"""Long recordings, timed texts and recordings with no text become clips of about a sentence."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from sayso.builder import workers
from sayso.builder.align.sphinx import is_installed, unknown_phones
from sayso.builder.clips import Clips, announce, drop
from sayso.builder.options import ExamineOptions
from sayso.builder.pronouncer import Pronouncer
from sayso.builder.split.by_recogniser import split_with_sphinx, split_without_text
from sayso.builder.split.by_sound import split_by_sound
from sayso.builder.split.by_times import split_by_times
from sayso.builder.split.chapter import Chapter, Parts, open_chapter
from sayso.builder.split.hearing import Sphinx, Whisper, choose_recogniser, why_deaf
from sayso.formats.corpus import Clip, Corpus
from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.errors import OptionError, SaysoError
from sayso.formats.recording import MAX_CLIP_SECONDS, recording_seconds

__all__ = ["MIN_CONFIDENCE", "split_recordings"]

# A confidence is about the chance that its word is right. A misheard word mostly sounds like the
# true one, so a higher threshold loses more in speech than it gains in labels.
MIN_CONFIDENCE = 0.62
_SHORT_SECONDS = 40  # up to this, an aligner copes with a clip whole


def _seconds(clip: Clip) -> float:
    try:
        return recording_seconds(clip.audio_path)
    except SaysoError:
        return 0  # reported when the clip is analysed


def _replace(
    clips: Clips[Clip], chosen: Sequence[bool], split: Callable[[list[Clip]], list[Parts]]
) -> Clips[Clip]:
    """The chosen clips give way to their parts."""
    pairs = list(zip(clips.kept, chosen, strict=True))
    parts = iter(split([clip for clip, is_chosen in pairs if is_chosen]))
    return clips.become(
        p for clip, is_chosen in pairs for p in (next(parts) if is_chosen else [clip])
    )


def _at_pauses(clips: list[Clip], split: Callable[[list[Chapter]], list[Parts]]) -> list[Parts]:
    opened = workers.map("Splitting", open_chapter, clips)
    parts = iter(split([chapter for chapter in opened if isinstance(chapter, Chapter)]))
    return [[one] if isinstance(one, DroppedClip) else next(parts) for one in opened]


def _with_text(pronouncer: Pronouncer, clips: list[Clip]) -> list[Parts]:
    is_known = pronouncer.language.is_english and not unknown_phones(pronouncer.phone_set)
    if is_known and is_installed():
        return _at_pauses(clips, partial(split_with_sphinx, pronouncer=pronouncer))
    follow = partial(workers.map, "Following the text", partial(split_by_sound, pronouncer))
    # A minute of speech may be too little to adapt to. An aligner can still take it whole.
    return [
        [clip] if not any(isinstance(p, Clip) for p in parts) and _seconds(clip) <= MAX_CLIP_SECONDS
        else parts
        for clip, parts in zip(clips, _at_pauses(clips, follow), strict=True)
    ]  # fmt: skip


def _without_text(corpus: Corpus, recogniser: Sphinx | Whisper, clips: list[Clip]) -> list[Parts]:
    if not clips or not (reason := why_deaf(recogniser)):
        return _at_pauses(clips, partial(split_without_text, recogniser=recogniser))
    if not any(clip.text for clip in corpus.clips):
        raise OptionError("{0}: its recordings have no text, and {1}", corpus.folder, reason)
    return [[drop(clip, Cause.NO_TEXT, f"has no text, and {reason}")] for clip in clips]


def split_recordings(
    corpus: Corpus, pronouncer: Pronouncer, options: ExamineOptions
) -> Clips[Clip]:
    """Every clip that is kept is short and has text, unless labels are given for it as it is."""
    clips = Clips(corpus.folder, corpus.clips, corpus.dropped)
    announce(clips.dropped)
    if options.align.labels:
        return clips
    recogniser = choose_recogniser(options.recogniser, pronouncer.language.tag)
    is_timed = [bool(clip.sentences) for clip in clips.kept]
    clips = _replace(clips, is_timed, partial(workers.map, "Cutting by times", split_by_times))
    lengths = workers.map("Finding long recordings", _seconds, clips.kept)
    seconds = {clip.name: length for clip, length in zip(clips.kept, lengths, strict=True)}
    is_bare = [clip.text is None and seconds[clip.name] > 0 for clip in clips.kept]
    clips = _replace(clips, is_bare, partial(_without_text, corpus, recogniser))
    is_long = [seconds.get(clip.name, 0) > _SHORT_SECONDS for clip in clips.kept]
    clips = _replace(clips, is_long, partial(_with_text, pronouncer))
    return clips.become(replace(clip, text=clip.text or "") for clip in clips.kept)
