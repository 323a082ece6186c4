"""Turns each clip's text into words and phones, with the runtime's own front end."""

from sayso.builder.align.alignment import Transcript, pronunciations
from sayso.builder.analysis import AnalysedClip
from sayso.builder.clips import Clips, drop
from sayso.builder.pronouncer import Pronouncer
from sayso.formats.dropped import Cause, DroppedClip

_MAX_CLIP_PHONES = 3000


def _transcript(analysed: AnalysedClip, pronouncer: Pronouncer) -> Transcript | DroppedClip:
    clip, analysis, _ = analysed
    if clip.text is None:
        return drop(clip, Cause.NO_TEXT, "has no text to match its labels with.")
    if not (words := tuple(pronouncer.read(clip.text))):
        return drop(clip, Cause.TEXT, "its text has no words.")
    if sum(len(word.phones) for word in words) > _MAX_CLIP_PHONES:
        return drop(clip, Cause.TEXT, f"its text has over {_MAX_CLIP_PHONES} phones.")
    variants = tuple(pronunciations(pronouncer.language, word) for word in words)
    return Transcript(clip, analysis, words, variants)


def transcribe(clips: Clips[AnalysedClip], pronouncer: Pronouncer) -> Clips[Transcript]:
    return clips.become(_transcript(analysed, pronouncer) for analysed in clips.kept)
