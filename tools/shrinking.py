"""The options and the summary that `build` and `shrink` share."""

import argparse

from sayso import SaysoError
from sayso.builder.codec import describe
from sayso.builder.encode import MAX_KBPS, MIN_KBPS
from sayso.builder.options import ShrinkOptions
from sayso.builder.preselect.ranking import METHODS
from sayso.builder.script.sentences import split_sentences
from sayso.formats.textfile import display_name, read_text
from sayso.formats.voice import VoiceData
from sayso.runtime.language import Language
from sayso.tools.arguments import number, share, size

_MAX_LINE_CHARACTERS = 400  # a longer line is prose, and is split into its sentences


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--jobs",
        type=number(int, 1, 1024),
        metavar="N",
        help="worker processes (default: all cores)",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="share the work with a Dask cluster, such as tcp://127.0.0.1:8786",
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", required=True, metavar="VOICE", help="the voice to write")
    add_jobs(parser)
    group = parser.add_argument_group("size")
    add = group.add_mutually_exclusive_group().add_argument
    add("--size", type=size, help="the most that the whole file may take, such as 5MB (10^6 bytes)")
    add("--keep", type=share, metavar="SHARE", help="the share of units to keep, such as 0.3")
    add(
        "--usage-fraction",
        type=share,
        metavar="SHARE",
        help="keep each leaf's most used units up to this share of its usage, such as 0.998",
    )
    add = group.add_argument
    add(
        "--preselect",
        choices=METHODS,
        help="keep the units whose loss would cost most (the default), the most used, "
        "the first of each leaf, or all",
    )
    add(
        "--usage", metavar="FILE", help="text like what the voice will say (default: broad English)"
    )
    about = "keep at least N units in each leaf, merging smaller leaves (default: 1)"
    add("--min-per-leaf", type=number(int, 1, 500), default=1, metavar="N", help=about)
    about = "keep at most N units in each leaf (default: no limit)"
    add("--max-per-leaf", type=number(int, 1), metavar="N", help=about)
    add("--codec", choices=("lpc", "pcm"), help="lpc compresses the audio; pcm does not")
    add(
        "--kbps",
        type=number(int, MIN_KBPS, MAX_KBPS),
        help=f"the codec's bit rate, {MIN_KBPS} to {MAX_KBPS} (default: what suits the size)",
    )


def read_sentences(path: str) -> list[str]:
    """A sentence on each line, or running prose."""
    sentences = [
        sentence
        for line in read_text(path).splitlines()
        for sentence in (split_sentences(line) if len(line) > _MAX_LINE_CHARACTERS else [line])
        if any(character.isalnum() for character in sentence)
    ]
    if not any(map(Language().read, sentences)):
        raise SaysoError(f"{display_name(path)}: holds no words that can be spoken.")
    return sentences


def read_options(args: argparse.Namespace) -> ShrinkOptions:
    method = args.preselect or ("usage" if args.usage_fraction else "loss")
    if args.usage_fraction and method != "usage":
        raise SaysoError(f"--usage-fraction is for --preselect usage, not {method}; use --keep.")
    if method == "none" and (args.keep or args.max_per_leaf):
        raise SaysoError(
            "--preselect none keeps every unit, so --keep and --max-per-leaf cannot apply."
        )
    if args.max_per_leaf and args.min_per_leaf > args.max_per_leaf:
        raise SaysoError(f"--min-per-leaf is above --max-per-leaf, which is {args.max_per_leaf}.")
    if args.codec == "pcm" and args.kbps:
        raise SaysoError("--codec pcm has no bit rate to choose; leave out --kbps.")
    return ShrinkOptions(
        method=method,
        sentences=read_sentences(args.usage) if args.usage else None,
        min_per_leaf=args.min_per_leaf,
        max_per_leaf=args.max_per_leaf,
        codec=args.codec,
        kbps=args.kbps,
        usage_fraction=args.usage_fraction,
        keep=args.keep,
        max_bytes=args.size,
    )


def summary(path: str, voice: VoiceData, n_bytes: int) -> str:
    minutes = voice.durations_ms.sum() / 60_000
    return (
        f"{path}: {n_bytes / 1e6:.2f} MB, {voice.n_units:,} units in {len(voice.leaf_sizes):,} "
        f"leaves, {minutes:.1f} minutes of {describe(voice.codec)} audio"
    )
