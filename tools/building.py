"""The flags that `build`, `check` and `shrink` share. Their defaults and limits are the builder's.

Each flag that is given becomes the keyword of that name.
"""

import argparse
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from sayso.builder.keywords import parse_detectors
from sayso.builder.options import (
    CHOICES,
    DETECTORS,
    MAX_KBPS,
    MIN_KBPS,
    RANGES,
    ExamineOptions,
    OutlierOptions,
    VoiceOptions,
)
from sayso.builder.report import ShrinkReport
from sayso.formats.corpus import REVIEW_FOLDER
from sayso.formats.textfile import printable
from sayso.tools.arguments import argument_type, number, setting, share, size

# For each keyword: what its value is called, and its help.
_FLAGS: Mapping[str, tuple[str | None, str]] = {
    "size": ("SIZE", "the most that the whole file may take, such as 5MB (10^6 bytes)"),
    "language": ("TAG", "such as de or sxb, or a file from `sayso language` (default: US English)"),
    "dictionary": ("FILE", "the language's pronunciations; with none, letters are the phones"),
    "rules": ("FILE", "spelling rules, in place of those learned from the recordings"),
    "numbers": ("FILE", "number words, for a language whose numbers Sayso does not know"),
    "lexicon": ("FILE", "your own pronunciations of the transcript's or usage text's words"),
    "usage": ("FILE", "text like what the voice will say (default: any ordinary text)"),
    "encoding": ("NAME", "of the text files, such as windows-1251 (default: detected)"),
    "layout": (None, "how the corpus is laid out (default: detected; docs/corpora.md)"),
    "text_column": ("NAME", "the heading, or the number from 1, of the column of what was said"),
    "credit": ("TEXT", "whose voice it is and on what terms, for `info`"),
    "sample_rate": (None, f"of the voice, in Hz (default: {ExamineOptions.sample_rate})"),
    "recogniser": (
        "NAME",
        "for recordings with no text: sphinx (default), whisper or whisper:MODEL",
    ),
    "denoise": (
        None,
        "remove noise and hum where it helps (auto, the default) or from every clip, and match "
        "the sittings; or leave the sound alone",
    ),
    "review": ("DIR", f"your decisions and corrected TextGrids (default: CORPUS/{REVIEW_FOLDER})"),
    "jobs": ("N", "worker processes (default: all cores)"),
    "scheduler": ("ADDRESS", "share the work with a Dask cluster, such as tcp://127.0.0.1:8786"),
    "work": ("DIR", "where to cache each clip's work; safe to delete (default: ~/.cache/sayso)"),
    "keep": ("SHARE", "in place of --size, the share of units to keep, such as 0.3"),
    "usage_fraction": ("SHARE", "keep each leaf's most used units up to this share of its usage"),
    "preselect": (
        None,
        "keep the units whose loss would cost most (default), the most used, the first of each "
        "leaf, or all",
    ),
    "min_per_leaf": (
        "N",
        "keep at least N units in each leaf, merging smaller leaves (default: 1)",
    ),
    "max_per_leaf": ("N", "keep at most N units in each leaf (default: no limit)"),
    "codec": (None, "lpc compresses the audio; pcm does not"),
    "kbps": ("N", f"the codec's bit rate, {MIN_KBPS} to {MAX_KBPS} (default: what suits the size)"),
    "sharpen": ("X", f"formant sharpening; 0 for none (default: {VoiceOptions.sharpen})"),
    "leaf_size": (
        "N",
        f"the fewest units in a full voice's leaf (default: {VoiceOptions.leaf_size})",
    ),
    "tune": ("NAME=VALUE", "store a weight or a search width, such as beam=8 (docs/tuning.md)"),
    "labels": ("DIR", "take existing xlabel, HTK or TextGrid files in place of aligning"),
    "aligner": (
        None,
        "a shipped model adapted to the speaker (default for English); HMMs started from that "
        "(default elsewhere), from PocketSphinx, from time warping against Sayso's own speech or "
        "from nothing; or one of those starts alone",
    ),
    "pool_with": ("CORPUS", "also train the HMMs on this other speaker; may be repeated"),
    "outliers": (
        "LIST",
        f"the detectors to use: all (default), none, or of {', '.join(DETECTORS)}",
    ),
    "duration_score": (
        None,
        "score a duration against its phone, its context (default), or its context and that "
        "context's spread",
    ),
    "outlier_threshold": (
        "Z",
        f"drop durations that score beyond this (default: {OutlierOptions.outlier_threshold:g})",
    ),
    "duration_rounds": ("N", "score durations N times, without the outliers so far (default: 1)"),
    "covariance": (None, "of the spectrum detector: one for each phone (default), or one for all"),
    "min_confidence": (
        "P",
        f"drop phones whose posterior is under this (default: {OutlierOptions.min_confidence:g})",
    ),
    "confident_share": ("SHARE", "keep only this share of each phone, the most confident"),
}
_TYPES: Mapping[str, Callable[[str], Any]] = {
    **{name: number(kind, low, high) for name, (kind, low, high) in RANGES.items()},
    **dict.fromkeys(("keep", "usage_fraction", "min_confidence", "confident_share"), share),
    "size": size,
    "sample_rate": int,
    "outliers": argument_type(parse_detectors),
    "tune": setting,
}
_REPEATED = ("tune", "pool_with")
_EXCLUSIVE = (("size", "keep", "usage_fraction"), ("min_confidence", "confident_share"))

WORKERS = "jobs scheduler"
PRESELECTION = "keep usage_fraction preselect min_per_leaf max_per_leaf"
LABELLING = "labels aligner pool_with"
DETECTION = (
    "outliers duration_score outlier_threshold duration_rounds covariance min_confidence "
    "confident_share"
)


def add_flags(parser: argparse.ArgumentParser, names: str, title: str | None = None) -> None:
    """Among the parser's own options, or in a group with `title`."""
    group = parser.add_argument_group(title) if title else parser
    for name in names.split():
        metavar, about = _FLAGS[name]
        group.add_argument(
            f"--{name.replace('_', '-')}",
            action="append" if name in _REPEATED else "store",
            type=_TYPES.get(name, str),
            choices=CHOICES.get(name),
            metavar=metavar,
            help=about,
        )
    parser.set_defaults(usage_error=parser.error)


def keywords_of(args: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name in _FLAGS if (value := getattr(args, name, None)) is not None}
    for names in _EXCLUSIVE:
        if len(both := [f"--{name.replace('_', '-')}" for name in names if name in given]) > 1:
            args.usage_error(f"argument {both[1]}: not allowed with argument {both[0]}")
    return given


def add_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", required=True, metavar="VOICE", help="the voice to write")


def print_cleaning(lines: Sequence[str]) -> None:
    if lines:
        print("Sound: " + "\n  ".join(map(printable, lines)))  # they name clips


def summary(report: ShrinkReport) -> str:
    minutes = report.audio_seconds / 60
    totals = (
        f"{report.output}: {report.n_bytes / 1e6:.2f} MB, {report.n_units:,} units in "
        f"{report.n_leaves:,} leaves, {minutes:.1f} minutes of {report.codec} audio"
    )
    left_out = "".join(f"  {printable(part)}\n" for part in report.left_out)
    return f"Left out to make room:\n{left_out}{totals}" if left_out else totals
