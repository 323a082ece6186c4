"""A corpus on its way through the stages: the clips that are still in use, and those dropped."""

import contextlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from sayso.formats.corpus import Clip
from sayso.formats.dropped import Cause, DroppedClip, FileError
from sayso.formats.errors import OptionError

T = TypeVar("T")
R = TypeVar("R")

_DROPPED_SHOWN = 10
HALF, MOST = 1, 3  # for steady_count, which then gives at least half, or four fifths
_FEW_CLIPS = 64  # these take a second or two to do again


_Watcher = Callable[[DroppedClip], object]
_watcher: ContextVar[_Watcher | None] = ContextVar("watcher", default=None)


@contextlib.contextmanager
def watch_drops(watcher: _Watcher | None) -> Iterator[None]:
    """`watcher` hears of each clip as a stage in this block drops it, and may hear of it again."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def announce(dropped: Iterable[DroppedClip]) -> None:
    if watcher := _watcher.get():
        for clip in dropped:
            watcher(clip)


@dataclass(frozen=True)
class Clips(Generic[T]):
    folder: Path
    kept: Sequence[T]
    dropped: Sequence[DroppedClip] = ()

    def become(self, results: Iterable[R | DroppedClip]) -> "Clips[R]":
        """The same corpus after a stage, which gave `results` for the clips that were kept."""
        kept: list[R] = []
        dropped = list(self.dropped)
        for result in results:
            if isinstance(result, DroppedClip):
                dropped.append(result)
                announce([result])
            else:
                kept.append(result)
        return Clips(self.folder, kept, dropped)

    def refusal(self, template: str, *values: object) -> OptionError:
        """An error about the corpus, with the first few dropped clips, which are likely to be why.

        The arguments are those of an OptionError.
        """
        lines = [*map(str, self.dropped[:_DROPPED_SHOWN])]
        if rest := self.dropped[_DROPPED_SHOWN:]:
            lines.append(f"... and {len(rest):,} more.")
        listed = "".join(f"\n  {line}" for line in lines)
        folder_field, list_field = (f"{{{len(values) + i}}}" for i in (0, 1))
        return OptionError(f"{folder_field}: {template}{list_field}", *values, self.folder, listed)


def steady_count(n_clips: int, n_bits: int = HALF) -> int:
    """`n_clips` rounded down to its first few bits, unless it is small.

    What is learned from only that many of the first clips stays the same as more are recorded, and
    so does all the cached work that depends on it, until the count steps up.
    """
    n_spare_bits = n_clips.bit_length() - n_bits if n_clips > _FEW_CLIPS else 0
    return n_clips >> n_spare_bits << n_spare_bits


def steady_sample(items: Sequence[T], n_items: int) -> list[T]:
    """At most `n_items`, spread over those that `steady_count` allows."""
    n_steady = steady_count(len(items))
    n_items = min(n_items, n_steady)
    return [items[i * n_steady // n_items] for i in range(n_items)]


def where(clip: Clip) -> str:
    """The user's own file, for messages; a part of a long one lies in the cache."""
    part = clip.part_of
    return f"{part.path}, from {part.start_seconds:.2f} s" if part else str(clip.audio_path)


def drop(clip: Clip, cause: Cause, reason: str) -> DroppedClip:
    return DroppedClip(clip.name, cause, where(clip), reason)


def attempt(clip: Clip, cause: Cause, path: Path, work: Callable[[], T]) -> T | DroppedClip:
    """The result of some work on the clip's file `path`. One bad file does not stop a build."""
    try:
        return work()
    except OSError as error:
        place, reason = str(path), f"cannot read: {error.strerror}."
    except FileError as error:
        place, reason = error.place, error.reason
    return DroppedClip(
        clip.name, cause, where(clip) if place == str(clip.audio_path) else place, reason
    )
