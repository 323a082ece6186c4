"""What a build or a shrink is asked for: its defaults, and what cannot be asked.

A field has the name of its keyword in `sayso.build`, and so of its flag.
"""

import contextlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from numbers import Integral, Real
from pathlib import Path
from typing import Any, Self

from sayso.formats import container
from sayso.formats.corpus import LAYOUTS, Corpus
from sayso.formats.errors import OptionError, SaysoError

DEFAULT_SIZE = 5_000_000
MIN_KBPS, MAX_KBPS = 8, 32
DURATION_SCORES = ("phone", "context", "rescaled")  # Kominek and Black's equations 1, 2 and 3
DETECTORS = (
    *("duration", "spectrum", "confidence"),
    *("transcript", "clipping", "noise", "pitch", "speaker"),
)
CHOICES: Mapping[str, Sequence[object]] = {
    "layout": LAYOUTS,
    "sample_rate": (8000, 16000, 22050, 24000),
    "denoise": ("auto", "on", "off"),
    "aligner": ("adapted", "adapted+hmm", "sphinx+hmm", "dtw+hmm", "hmm", "sphinx", "dtw"),
    "duration_score": DURATION_SCORES,
    "covariance": ("phone", "pooled"),
    "preselect": ("loss", "usage", "first", "none"),
    "codec": ("lpc", "pcm"),
}
RANGES: Mapping[str, tuple[type, float, float]] = {
    "jobs": (int, 1, 1024),
    "outlier_threshold": (float, 0.1, math.inf),
    "duration_rounds": (int, 1, 20),
    "sharpen": (float, 0, 0.5),
    "leaf_size": (int, 2, 200),
    "min_per_leaf": (int, 1, 500),
    "max_per_leaf": (int, 1, math.inf),
    "kbps": (int, MIN_KBPS, MAX_KBPS),
}


def check_value(name: str, value: Any) -> None:
    """Refuses a value that is not among the option's choices, or not in its range."""
    if name in CHOICES and value not in CHOICES[name]:
        choices = ", ".join(map(str, CHOICES[name]))
        raise OptionError(f"{{{name}}} cannot be {{0!r}}; use one of {choices}.", value)
    if name in RANGES:
        kind, low, high = RANGES[name]
        is_number = isinstance(value, Integral if kind is int else Real) and math.isfinite(value)
        if not (is_number and low <= value <= high):
            what = "a whole number" if kind is int else "a number"
            limits = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
            raise OptionError(f"{{{name}}} cannot be {{0!r}}; use {what} {limits}.", value)


@dataclass(frozen=True)
class _Options:
    def __post_init__(self) -> None:
        for option in fields(self):
            if (value := getattr(self, option.name)) is not option.default:
                check_value(option.name, value)

    @classmethod
    def among(cls, keywords: Mapping[str, Any]) -> Self:
        """From those of `keywords` that are this class's."""
        return cls(**{f.name: keywords[f.name] for f in fields(cls) if f.name in keywords})


@dataclass(frozen=True)
class LanguageOptions(_Options):
    language: str | None = None  # a BCP 47 tag or a language file; None for US English
    dictionary: Path | None = None
    rules: str | None = None
    numbers: str | None = None
    lexicon: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name in ("dictionary", "rules", "numbers"):
            if getattr(self, name) and not self.tag:
                raise OptionError(f"{{{name}}} needs a tag such as de or pt-BR as {{language}}.")

    @property
    def tag(self) -> str | None:
        """A name that looks like a file's is no tag, nor is that of a file with a language."""
        name = self.language
        if not name or re.search(r"[./\\]", name):
            return None
        with contextlib.suppress(SaysoError):
            if "lang.phoneset" in container.read(name, verify=False):
                return None
        return name


@dataclass(frozen=True)
class AlignOptions(_Options):
    aligner: str | None = None  # None for the best that the phone set allows
    labels: Path | None = None
    encoding: str | None = None  # of those labels
    pool_with: Sequence[Corpus] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.labels and not self.labels.is_dir():
            raise OptionError("{0}: no such folder.", self.labels)
        if self.labels and self.aligner:
            raise OptionError("{labels} takes the place of aligning; leave out {aligner}.")
        if self.pool_with and (self.labels or self.aligner in ("sphinx", "dtw")):
            raise OptionError(
                "{pool_with} trains HMMs, and the labelling that you chose uses none."
            )


@dataclass(frozen=True)
class OutlierOptions(_Options):
    outliers: tuple[str, ...] = DETECTORS
    duration_score: str = "context"
    outlier_threshold: float = 3.0
    duration_rounds: int = 1
    covariance: str = "phone"
    min_confidence: float = 0.02
    confident_share: float | None = None

    def __post_init__(self) -> None:
        """A setting of a detector that is off is refused, since it would do nothing."""
        super().__post_init__()
        is_set = {f.name for f in fields(self) if getattr(self, f.name) != f.default}
        if {"min_confidence", "confident_share"} <= is_set:
            raise OptionError("{confident_share} takes the place of {min_confidence}.")
        needs = dict.fromkeys(("min_confidence", "confident_share"), "confidence")
        needs["covariance"] = "spectrum"
        # Between rounds the threshold shapes the scores, which a voice stores in any case.
        if self.duration_rounds == 1:
            needs["outlier_threshold"] = "duration"
        for name, detector in needs.items():
            if name in is_set and detector not in self.outliers:
                raise OptionError(f"{{{name}}} needs the {detector} detector among {{outliers}}.")


@dataclass(frozen=True)
class ExamineOptions(_Options):
    """From recordings to phones, each kept or rejected: all that `check` shares with a build."""

    sample_rate: int = 16000
    recogniser: str = "sphinx"
    denoise: str = "auto"
    review: Path | None = None
    pronounce: LanguageOptions = field(default_factory=LanguageOptions)
    align: AlignOptions = field(default_factory=AlignOptions)
    detect: OutlierOptions = field(default_factory=OutlierOptions)


@dataclass(frozen=True)
class VoiceOptions(_Options):
    """From the phones that are kept to the full voice."""

    sharpen: float = 0.13
    leaf_size: int = 12
    tune: Mapping[str, float] = field(default_factory=dict)
    credit: str = ""


@dataclass(frozen=True)
class ShrinkOptions(_Options):
    """From a voice to a smaller one: of DEFAULT_SIZE, unless something else is asked."""

    preselect: str | None = None
    usage: Sequence[str] | None = None  # sentences; None for the language's default
    size: int | None = None
    keep: float | None = None
    usage_fraction: float | None = None
    min_per_leaf: int = 1
    max_per_leaf: int | None = None
    codec: str | None = None  # None codes only if the size needs it
    kbps: int | None = None  # None to suit the size
    tune: Mapping[str, float] = field(default_factory=dict)  # a build's, which shrinking leaves
    usage_name: str = field(default="The usage text", compare=False)  # for messages

    def __post_init__(self) -> None:
        super().__post_init__()
        if sum(map(bool, (self.size, self.keep, self.usage_fraction))) > 1:
            raise OptionError("Give only one of {size}, {keep} and {usage_fraction}.")
        if self.usage_fraction and self.method != "usage":
            raise OptionError(
                "{usage_fraction} is for {preselect:usage}, not {0}; use {keep}.", self.method
            )
        if self.method == "none" and (self.keep or self.max_per_leaf):
            raise OptionError(
                "{preselect:none} keeps every unit, so {keep} and {max_per_leaf} cannot apply."
            )
        if self.max_per_leaf and self.min_per_leaf > self.max_per_leaf:
            raise OptionError(
                "{min_per_leaf} is above {max_per_leaf}, which is {0}.", self.max_per_leaf
            )
        if self.codec == "pcm" and self.kbps:
            raise OptionError("{codec:pcm} has no bit rate to choose; leave out {kbps}.")

    @property
    def method(self) -> str:
        return self.preselect or ("usage" if self.usage_fraction else "loss")

    @property
    def _says_how_many(self) -> bool:
        return bool(self.size or self.keep or self.usage_fraction) or self.method == "none"

    @property
    def asks_nothing(self) -> bool:
        return not (self._says_how_many or self.max_per_leaf or self.codec or self.kbps)

    @property
    def max_bytes(self) -> int | None:
        return DEFAULT_SIZE if self.asks_nothing else self.size

    def for_new_voice(self) -> Self:
        """A build codes its audio and has a size, unless it is told otherwise."""
        size = self.size if self._says_how_many else DEFAULT_SIZE
        return replace(self, size=size, codec=self.codec or "lpc")


@dataclass(frozen=True)
class BuildOptions:
    examine: ExamineOptions = field(default_factory=ExamineOptions)
    voice: VoiceOptions = field(default_factory=VoiceOptions)
    shrink: ShrinkOptions = field(default_factory=lambda: ShrinkOptions().for_new_voice())
