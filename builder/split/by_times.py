"""Cuts a recording by its timed text: subtitles, a TextGrid, labels or a manifest's segments."""

import numpy as np

from sayso.builder.cache import the_cache
from sayso.builder.clips import attempt
from sayso.builder.split import pauses
from sayso.builder.split.chapter import Chapter, Parts
from sayso.builder.split.cues import group_cues
from sayso.builder.split.stretches import cut_out, measure_levels
from sayso.formats.corpus import Clip
from sayso.formats.dropped import Cause, DroppedClip, FileError

_SILENT = "has text, but no speech can be heard there."


def _split(clip: Clip) -> Parts:
    levels = measure_levels(the_cache(), clip.audio_path)
    if not (sounds := pauses.find_sounds(levels.db)):
        raise FileError(clip.audio_path, "no speech can be heard in it.")
    groups, silent = group_cues(clip.sentences, np.array(sounds) * levels.frame_seconds)
    frames = np.array([group[1:] for group in groups]).reshape(-1, 2) / levels.frame_seconds
    speech = [(start, max(end, start + 1)) for start, end in frames.round().astype(int).tolist()]
    stretches = cut_out(the_cache(), clip.audio_path, levels, speech, sounds)
    chapter = Chapter(clip, stretches)
    return [
        *(chapter.part(s, group.text) for s, group in zip(stretches, groups, strict=True)),
        *(chapter.gap((c.start_seconds, c.end_seconds), Cause.AUDIO, _SILENT) for c in silent),
    ]


def split_by_times(clip: Clip) -> Parts:
    parts = attempt(clip, Cause.AUDIO, clip.audio_path, lambda: _split(clip))
    return [parts] if isinstance(parts, DroppedClip) else parts
