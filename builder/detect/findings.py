"""What the detectors report."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """A stretch of a clip that is left out of the voice, unless a review keeps it."""

    clip: int  # among the corpus's utterances
    start_seconds: float
    end_seconds: float
    label: str  # the phones or the word there; empty if the whole clip is meant
    detector: str
    reason: str
    severity: float  # 1 at the detector's threshold
