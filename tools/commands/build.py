"""Compile a folder of recordings into a voice.

The recordings may be sentences or whole chapters. Their text may be in metadata.csv, a table with a
header, Festvox's etc/txt.done.data or a .txt beside each, or be missing (docs/corpora.md). With no
size option the voice is at most 5 MB. A build that is stopped resumes where it was.

examples:
  sayso build my-corpus -o mine.voice
  sayso build my-corpus --language sxb -o suba.voice
  sayso build my-corpus --preselect none --codec pcm -o full.voice
"""

import argparse
import collections
import functools

import sayso
from sayso.builder.clips import watch_drops
from sayso.formats.textfile import printable
from sayso.tools import building
from sayso.tools.messages import warn
from sayso.tools.progress import show_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s CORPUS -o VOICE [options]"
    parser.add_argument("corpus", metavar="CORPUS", help="the folder of recordings")
    building.add_output(parser)
    building.add_flags(parser, "size language dictionary lexicon usage credit recogniser review")
    building.add_flags(parser, "rules numbers", "for another language (docs/languages.md)")
    building.add_flags(parser, "layout text_column encoding", "if the corpus is misread")
    building.add_flags(parser, f"{building.WORKERS} work", "where the work is done")
    building.add_flags(parser, "denoise sample_rate codec kbps sharpen tune", "the sound")
    trials = f"{building.PRESELECTION} leaf_size {building.LABELLING} {building.DETECTION}"
    building.add_flags(parser, trials, "for experiments, and the papers' trials")


def _print(report: sayso.BuildReport) -> None:
    for note in report.notes:
        warn(note)
    if report.unrecorded_phones:
        names = ", ".join(report.unrecorded_phones)
        warn(f"no recording has {names}; the nearest sounds stand in.")
    print(f"Corpus: {report.corpus_summary}")
    building.print_cleaning(report.cleaning)
    print(f"Clips: {len(report.used):,} used, {len(report.dropped):,} dropped")
    print(
        f"Units: {report.n_outlier_units:,} removed as outliers, "
        f"{report.n_units_before:,} in the full voice, {report.n_units:,} kept"
    )
    if counts := collections.Counter(finding.detector for finding in report.findings):
        listed = ", ".join(f"{count:,} {name}" for name, count in counts.most_common())
        print(f"Findings: {listed}. `sayso check` shows them, grouped into suspects.")
    print(building.summary(report))
    print(*map(printable, report.outlook), sep="\n")


def run(args: argparse.Namespace) -> None:
    keywords = building.keywords_of(args)
    name_once = functools.cache(lambda clip: warn(f"dropped {clip}"))
    with show_progress() as progress, watch_drops(name_once):
        report = sayso.build(args.corpus, args.output, progress=progress, **keywords)
    _print(report)
