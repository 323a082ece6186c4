"""A clip that a voice does not use, and why."""

from dataclasses import dataclass
from enum import StrEnum

from sayso.formats.errors import FileError as FileError
from sayso.formats.errors import SaysoError


class Cause(StrEnum):
    """Why a clip was dropped. A later release may add causes."""

    LISTING = "listing"  # its line of the listing cannot be read, or repeats another
    NO_AUDIO = "no audio"
    NO_TEXT = "no text"
    AUDIO = "audio"  # its file cannot be decoded, or holds no speech
    SAMPLE_RATE = "sample rate"  # it is narrow-band among wide-band clips
    TEXT = "text"  # its text has no words, or too many
    LABELS = "labels"  # its label file is missing or wrong
    ALIGNMENT = "alignment"  # its text is not what is said
    NOISE = "noise"
    SPEAKER = "speaker"
    OUTLIERS = "outliers"  # each of its phones was rejected
    REVIEW = "review"


@dataclass(frozen=True)
class DroppedClip:
    """`place` is a file, with the line or the time if that helps. `reason` is a sentence."""

    name: str
    cause: Cause
    place: str
    reason: str

    def __str__(self) -> str:
        return f"{self.place}: {self.reason}"


class UnplacedError(SaysoError):
    """A fault in a value whose file only the caller knows, and names in a FileError."""

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason
