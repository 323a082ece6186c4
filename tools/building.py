"""The options that `build` and `check` share: how a corpus is labelled, and what is left out."""

import argparse
from pathlib import Path

from sayso import SaysoError
from sayso.builder.align import ALIGNERS
from sayso.builder.detect.duration import SCORES
from sayso.builder.options import DETECTORS, SAMPLE_RATES, BuildOptions, DetectorOptions
from sayso.formats.corpus import REVIEW_FOLDER, Corpus, read_corpus
from sayso.runtime.language import Language
from sayso.runtime.lexicon import Lexicon
from sayso.tools.arguments import number, share


def _detector_names(text: str) -> tuple[str, ...]:
    asked = {name.strip() for name in text.lower().split(",")}
    if asked in ({"all"}, {"none"}):
        return DETECTORS if "all" in asked else ()
    if unknown := asked - set(DETECTORS):
        raise argparse.ArgumentTypeError(
            f"{min(unknown)!r} is not a detector; use all, none, or some of {','.join(DETECTORS)}"
        )
    return tuple(name for name in DETECTORS if name in asked)


def _add_labelling(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("labelling").add_argument
    add("--language", metavar="FILE", help="from `sayso language` (default: US English)")
    add("--lexicon", metavar="FILE", help="your own pronunciations of the transcript's words")
    add(
        "--labels",
        type=Path,
        metavar="DIR",
        help="take existing xlabel, HTK or TextGrid files in place of aligning",
    )
    add(
        "--aligner",
        choices=ALIGNERS,
        help="HMMs started from PocketSphinx (the default, where it knows the phones), HMMs "
        "from nothing, PocketSphinx alone, or time warping against Sayso's own speech",
    )
    add(
        "--pool-with",
        action="append",
        default=[],
        metavar="CORPUS",
        help="also train the HMMs on this other speaker; may be repeated",
    )
    add(
        "--recogniser",
        default=BuildOptions.recogniser,
        metavar="NAME",
        help="for recordings with no text: sphinx (the default), whisper, or whisper:MODEL",
    )


def _add_detectors(parser: argparse.ArgumentParser) -> None:
    usual = DetectorOptions()
    group = parser.add_argument_group("outliers")
    add = group.add_argument
    add(
        "--outliers",
        type=_detector_names,
        default=usual.names,
        metavar="LIST",
        help="the detectors to use: all (the default), none, or a list such as duration,noise "
        f"from {', '.join(DETECTORS)}",
    )
    add(
        "--duration-score",
        choices=SCORES,
        default=usual.duration_score,
        help="score a duration against its phone, against its context (the default), or against "
        "its context and that context's spread",
    )
    add(
        "--outlier-threshold",
        type=number(float, 0.1),
        default=usual.duration_threshold,
        metavar="Z",
        help=f"drop durations that score beyond this (default: {usual.duration_threshold:g})",
    )
    add(
        "--duration-rounds",
        type=number(int, 1, 20),
        default=usual.duration_rounds,
        metavar="N",
        help="score durations N times, retraining without the outliers so far (default: 1)",
    )
    add(
        "--covariance",
        choices=("phone", "pooled"),
        default=usual.covariance,
        help="of the spectrum detector: one for each phone (the default), or one for all",
    )
    either = group.add_mutually_exclusive_group().add_argument
    either(
        "--min-confidence",
        type=share,
        default=usual.min_confidence,
        metavar="P",
        help=f"drop phones whose posterior is under this (default: {usual.min_confidence:g})",
    )
    either(
        "--confident-share",
        type=share,
        metavar="SHARE",
        help="keep only this share of each phone, the most confident, such as 0.5",
    )
    add(
        "--review",
        type=Path,
        metavar="DIR",
        help=f"your decisions and mended TextGrids (default: CORPUS/{REVIEW_FOLDER})",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    usual = BuildOptions()
    parser.add_argument(
        "--work",
        type=Path,
        default=usual.work_folder,
        metavar="DIR",
        help="where to cache each clip's work; safe to delete (default: ~/.cache/sayso)",
    )
    parser.add_argument(
        "--sample-rate",
        type=int,
        choices=SAMPLE_RATES,
        default=usual.sample_rate,
        help=f"of the voice, in Hz (default: {usual.sample_rate})",
    )
    _add_labelling(parser)
    _add_detectors(parser)


def _read_detectors(args: argparse.Namespace) -> DetectorOptions:
    """A setting of a detector that is off is refused, since it would do nothing."""
    usual = DetectorOptions()
    # Between rounds the threshold shapes the scores, which a voice stores whatever the detectors.
    is_only_a_cut = args.duration_rounds == 1
    for flag, detector, is_set in (
        (
            "--outlier-threshold",
            "duration",
            is_only_a_cut and args.outlier_threshold != usual.duration_threshold,
        ),
        ("--covariance", "spectrum", args.covariance != usual.covariance),
        ("--min-confidence", "confidence", args.min_confidence != usual.min_confidence),
        ("--confident-share", "confidence", args.confident_share),
    ):
        if is_set and detector not in args.outliers:
            raise SaysoError(f"{flag} needs the {detector} detector among --outliers.")
    return DetectorOptions(
        names=args.outliers,
        duration_score=args.duration_score,
        duration_threshold=args.outlier_threshold,
        duration_rounds=args.duration_rounds,
        covariance=args.covariance,
        min_confidence=args.min_confidence,
        confident_share=args.confident_share,
    )


def read_options(args: argparse.Namespace, corpus: Corpus) -> BuildOptions:
    if args.labels and not args.labels.is_dir():
        raise SaysoError(f"{args.labels}: no such folder.")
    if args.labels and args.aligner:
        raise SaysoError("--labels takes the place of aligning; leave out --aligner.")
    if args.pool_with and (args.labels or args.aligner in ("sphinx", "dtw")):
        raise SaysoError("--pool-with trains HMMs, and the labelling that you chose uses none.")
    language = Language(args.language)
    return BuildOptions(
        language=language,
        lexicon=Lexicon.read(args.lexicon, language) if args.lexicon else None,
        sample_rate=args.sample_rate,
        aligner=args.aligner,
        other_speakers=[read_corpus(folder) for folder in args.pool_with],
        labels=args.labels,
        recogniser=args.recogniser,
        detectors=_read_detectors(args),
        review_folder=args.review or corpus.folder / REVIEW_FOLDER,
        work_folder=args.work,
    )
