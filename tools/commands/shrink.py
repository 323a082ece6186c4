"""Make a smaller voice from a voice, with no corpus.

Under about 2 MB the language and the target model shrink too. The usage text and the lexicon are
still pronounced as before, and any other text can still be said.

examples:
  sayso shrink full.voice --size 2MB -o small.voice
  sayso shrink --usage announcements.txt --size 300kB -o appliance.voice
"""

import argparse

import sayso
from sayso.tools import building
from sayso.tools.progress import show_progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [VOICE] -o VOICE --size SIZE [options]"
    parser.add_argument("voice", nargs="?", metavar="VOICE", help="default: the bundled voice")
    building.add_output(parser)
    building.add_flags(parser, f"size usage lexicon encoding codec kbps {building.WORKERS}")
    building.add_flags(parser, building.PRESELECTION, "for experiments, and the papers' trials")


def run(args: argparse.Namespace) -> None:
    keywords = building.keywords_of(args)
    with show_progress() as progress:
        report = sayso.shrink(args.voice, args.output, progress=progress, **keywords)
    n_kept, n_before = report.n_units, report.n_units_before
    print(f"Units: {n_kept:,} of {n_before:,} kept ({n_kept / n_before:.1%})")
    print(building.summary(report))
