"""What every layout gives."""

import unicodedata
from dataclasses import dataclass
from pathlib import Path

from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.sentences import Sentence


@dataclass(frozen=True)
class Part:
    """Where a clip lies in the long recording that it was cut from."""

    name: str
    path: Path
    start_seconds: float


@dataclass(frozen=True)
class Clip:
    name: str  # unique in its corpus; may hold "/", as in "digits/1"
    text: str | None  # None if there is no transcript
    audio_path: Path
    part_of: Part | None = None
    # If a recogniser gave the text: its confidence, from 0 to 1, in each word of text.split().
    confidences: tuple[float, ...] = ()
    # If the corpus says when each piece of the text is spoken: those pieces, in order.
    sentences: tuple[Sentence, ...] = ()

    @property
    def recording_name(self) -> str:
        """What a review's decisions call the recording that it is, or that it was cut from."""
        return unicodedata.normalize("NFC", (self.part_of or self).name)

    @property
    def start_seconds(self) -> float:
        """In that recording."""
        return self.part_of.start_seconds if self.part_of else 0


@dataclass(frozen=True)
class Corpus:
    folder: Path
    listing: Path | None  # the file of transcripts, if one file has them all
    clips: tuple[Clip, ...]
    dropped: tuple[DroppedClip, ...] = ()  # one for each entry that gave no clip
    unlisted: tuple[Path, ...] = ()  # the recordings that no entry of the listing is for
    layout: str = "sidecars"
    columns: tuple[str, ...] = ()  # what each was used for, as in 'text from "Sentence"'
    notes: tuple[str, ...] = ()  # warnings that cost no clip
    phrases: tuple[Clip, ...] = ()  # those of `clips` to be played as they were recorded

    @property
    def summary(self) -> str:
        """How it was read, so that the user can see a wrong choice."""
        columns = f"; {', '.join(self.columns)}" if self.columns else ""
        return f"{self.listing or self.folder}: {self.layout} layout{columns}."


@dataclass(frozen=True)
class Entry:
    """What an adapter read of one clip, before any check."""

    where: str  # the file, and the line of a listing
    name: str = ""  # of the audio, as written
    text: str | None = None
    speaker: str = ""
    sentences: tuple[Sentence, ...] = ()
    fault: str = ""  # why the adapter could make no clip of it
    cause: Cause = Cause.LISTING  # of that fault
    note: str = ""


@dataclass(frozen=True)
class Entries:
    """What an adapter read of a listing."""

    entries: list[Entry]
    columns: tuple[str, ...] = ()
