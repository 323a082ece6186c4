"""What the detectors report."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from sayso.builder.arrays import Floats


@dataclass(frozen=True)
class Scores:
    """What one detector makes of every spoken phone."""

    detector: str
    scope: Literal["phone", "word", "clip"]  # the phones that stand or fall together
    severity: Floats  # over 1 for a phone that should go
    reason: Callable[[int], str]  # for one such phone


@dataclass(frozen=True)
class Finding:
    """A stretch of a clip that is left out of the voice, unless a review keeps it."""

    clip: str  # its name; times are counted from its start
    start_seconds: float
    end_seconds: float
    label: str  # the phones or the word there; empty if the whole clip is meant
    detector: str
    reason: str
    severity: float  # 1 at the detector's threshold
