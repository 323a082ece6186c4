"""What a build or a shrink is asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sayso.builder.cache import default_folder
from sayso.formats.corpus import Corpus
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon

SAMPLE_RATES = (8000, 16000, 22050, 24000)
DEFAULT_BYTES = 5_000_000
DETECTORS = (
    *("duration", "spectrum", "confidence"),
    *("transcript", "clipping", "noise", "pitch", "speaker"),
)


@dataclass(frozen=True)
class DetectorOptions:
    """What to leave out of the full voice."""

    names: tuple[str, ...] = DETECTORS
    duration_score: str = "context"
    duration_threshold: float = 3.0
    duration_rounds: int = 1
    covariance: str = "phone"
    min_confidence: float = 0.02
    confident_share: float | None = None  # takes the place of `min_confidence`


@dataclass(frozen=True)
class BuildOptions:
    """From recordings to the full voice."""

    language: Language = field(default_factory=Language)
    lexicon: Lexicon | None = None
    sample_rate: int = 16000
    aligner: str | None = None  # None for the best that the phone set allows
    other_speakers: Sequence[Corpus] = ()
    labels: Path | None = None
    recogniser: str = "sphinx"
    detectors: DetectorOptions = field(default_factory=DetectorOptions)
    review_folder: Path | None = None
    sharpening: float = 0.13
    min_leaf_units: int = 12
    tuning: Mapping[str, float] = field(default_factory=dict)
    credit: str = ""
    work_folder: Path = field(default_factory=default_folder)


@dataclass(frozen=True)
class ShrinkOptions:
    """From a voice to a smaller one. At most one of the last three is set."""

    method: str = "loss"
    sentences: Sequence[str] | None = None  # the usage text; None for broad English
    min_per_leaf: int = 1
    max_per_leaf: int | None = None
    codec: str | None = None  # "pcm" or "lpc"; None codes only if the size needs it
    kbps: float | None = None  # None to suit the size
    usage_fraction: float | None = None
    keep: float | None = None
    max_bytes: int | None = None
