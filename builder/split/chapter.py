"""A recording that has been cut into stretches, and the clips that those become."""

from collections.abc import Sequence
from dataclasses import dataclass

from sayso.builder.cache import the_cache
from sayso.builder.clips import attempt, drop
from sayso.builder.split.stretches import Stretch, cut
from sayso.formats.corpus import Clip, Part
from sayso.formats.dropped import Cause, DroppedClip

Parts = list[Clip | DroppedClip]  # a clip for each stretch, or else why it gives none


@dataclass(frozen=True)
class Chapter:
    clip: Clip  # may itself be a part, which is being cut finer
    stretches: Sequence[Stretch]

    def _place(self, seconds: float) -> tuple[str, Part]:
        whole = self.clip.part_of or Part(self.clip.name, self.clip.audio_path, 0)
        start = whole.start_seconds + seconds
        return f"{whole.name}@{start:.2f}", Part(whole.name, whole.path, start)

    def part(self, stretch: Stretch, text: str, confidences: Sequence[float] = ()) -> Clip:
        name, place = self._place(stretch.start_seconds)
        return Clip(name, text, stretch.path, place, tuple(confidences))

    def gap(self, seconds: tuple[float, float], cause: Cause, reason: str) -> DroppedClip:
        """A span of the recording that gives no clip."""
        (name, start), (_, end) = map(self._place, seconds)
        where = f"{start.path}, {start.start_seconds:.2f} to {end.start_seconds:.2f} s"
        return DroppedClip(name, cause, where, reason)

    def refusal(self, evidence: str) -> DroppedClip:
        reason = f"its text is not what is said: only {evidence}. Give it the right text, or none."
        return drop(self.clip, Cause.ALIGNMENT, reason)


def open_chapter(clip: Clip) -> Chapter | DroppedClip:
    path = clip.audio_path
    return attempt(clip, Cause.AUDIO, path, lambda: Chapter(clip, cut(the_cache(), path)))
