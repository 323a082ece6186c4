"""Compile a folder of recordings into a voice.

The recordings may be sentences or whole chapters. Their text may be in metadata.csv, a table with a
header, Festvox's etc/txt.done.data or a .txt beside each, or be missing (docs/corpora.md). With no
size option the voice is at most 5 MB. A build that is stopped resumes where it was.

examples:
  sayso build my-corpus -o mine.voice
  sayso build my-corpus --preselect none --codec pcm -o full.voice
"""

import argparse
import collections
from dataclasses import replace
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.builder.build import Build, build
from sayso.builder.options import DEFAULT_BYTES, BuildOptions
from sayso.formats import voice as voice_file
from sayso.formats.atomic import check_writable
from sayso.formats.corpus import Corpus, read_corpus
from sayso.tools import building, shrinking
from sayso.tools.arguments import add_tuning, number
from sayso.tools.messages import warn
from sayso.tools.progress import reporting_workshop


def add_arguments(parser: argparse.ArgumentParser) -> None:
    usual = BuildOptions()
    parser.add_argument("corpus", metavar="CORPUS", help="the folder of recordings")
    shrinking.add_arguments(parser)
    add = parser.add_argument
    add(
        "--credit",
        default="",
        metavar="TEXT",
        help="whose voice it is and on what terms, for `info`",
    )
    add(
        "--sharpen",
        type=number(float, 0, 0.5),
        default=usual.sharpening,
        metavar="X",
        help=f"formant sharpening; 0 leaves the sound as recorded (default: {usual.sharpening})",
    )
    add(
        "--leaf-size",
        type=number(int, 2, 200),
        default=usual.min_leaf_units,
        metavar="N",
        help=f"the fewest units in a leaf of the full voice (default: {usual.min_leaf_units})",
    )
    add_tuning(parser)
    building.add_arguments(parser)


def _options(args: argparse.Namespace, corpus: Corpus) -> BuildOptions:
    if args.tune:  # a wrong name is reported before the work, not after
        Voice(tuning=dict(args.tune)).close()
    if args.review and not args.review.is_dir():  # a slip would lose every decision unnoticed
        raise SaysoError(f"{args.review}: no such review folder; `sayso check` makes one.")
    options = building.read_options(args, corpus)
    if args.size and args.size <= (n_bytes := sum(map(len, options.language.sections.values()))):
        raise SaysoError(f"--size is too small: the language alone takes {n_bytes / 1e6:.2f} MB.")
    return replace(
        options,
        sharpening=args.sharpen,
        min_leaf_units=args.leaf_size,
        tuning=dict(args.tune),
        credit=args.credit.encode(errors="replace").decode(),
    )


def _check_output(output: str, corpus: Corpus) -> None:
    check_writable(output)
    if Path(output).exists() and any(
        Path(output).samefile(path)
        for path in (corpus.listing, *(c.audio_path for c in corpus.clips))
        if path and path.exists()
    ):
        raise SaysoError(f"{output}: is part of the corpus; name another file to write.")


def _report(made: Build, output: str, n_bytes: int) -> None:
    for problem in made.problems:
        warn(f"dropped {problem}")
    for message in made.notes:
        warn(message)
    if missing := made.voice.about["unrecorded_phones"]:
        names = ", ".join(missing)
        warn(f"no recording has {names}; the nearest sounds stand in.")
    print(f"Clips: {made.n_clips:,} used, {len(made.problems):,} dropped")
    print(
        f"Units: {made.n_units_cut:,} cut, {made.n_outlier_units:,} removed as outliers, "
        f"{made.n_units_in_full:,} in the full voice, {made.voice.n_units:,} kept"
    )
    if counts := collections.Counter(finding.detector for finding in made.findings):
        listed = ", ".join(f"{count:,} {name}" for name, count in counts.most_common())
        print(f"Findings: {listed}. `sayso check` shows them, grouped into suspects.")
    print(shrinking.summary(output, made.voice, n_bytes))


def run(args: argparse.Namespace) -> None:
    corpus = read_corpus(args.corpus)
    _check_output(args.output, corpus)
    options = _options(args, corpus)
    limits = shrinking.read_options(args)
    limits = replace(limits, codec=limits.codec or "lpc")
    if not (args.size or args.keep or args.usage_fraction or limits.method == "none"):
        limits = replace(limits, max_bytes=DEFAULT_BYTES)
    with reporting_workshop(args.jobs, args.scheduler) as workshop:
        made = build(corpus, options, limits, workshop)
    _report(made, args.output, voice_file.write(args.output, made.voice))
