"""Runs the trials of docs/outliers.md and docs/cleaning.md, and prints their tables.

CORPORA holds CMU ARCTIC's arctic_slt and arctic_bdl, and the HTS demo's arctic_slt_labels.

example: python recipes/trials/run.py CORPORA build/trials faults dirty --text sentences.txt
"""

import argparse
import sys
from pathlib import Path

import cleaning
import dirty
import durations
import faults
import labellers
import untranscribed
from bench import Bench

from sayso import SaysoError
from sayso.builder.workers import use_workers
from sayso.formats.textfile import read_text
from sayso.tools import building
from sayso.tools.progress import show_progress

TRIALS = {
    "labellers": labellers.run,
    "faults": faults.run,
    "durations": durations.run,
    "dirty": dirty.run,
    "cleaning": cleaning.run,
    "no-text": untranscribed.run_without_text,
    "altered-text": untranscribed.run_with_altered_text,
}
_N_SENTENCES, _WORDS = 500, range(5, 10)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("corpora", type=Path)
    parser.add_argument("folder", type=Path, help="for the spoilt corpora, the voices and plots")
    parser.add_argument("trials", nargs="+", choices=TRIALS)
    parser.add_argument(
        "--text", help=f"WER is taken on its first {_N_SENTENCES} lines of 5 to 9 words"
    )
    building.add_flags(parser, building.WORKERS)
    args = parser.parse_args()
    lines = read_text(args.text).splitlines() if args.text else []
    sentences = [line for line in lines if len(line.split()) in _WORDS][:_N_SENTENCES]
    if args.text and len(sentences) < _N_SENTENCES:
        raise SaysoError(f"{args.text}: has only {len(sentences)} lines of 5 to 9 words.")
    args.folder.mkdir(parents=True, exist_ok=True)
    with show_progress() as progress, use_workers(args.jobs, args.scheduler, progress):
        for name in args.trials:
            print(f"## {name}\n", flush=True)
            TRIALS[name](Bench(args.corpora, args.folder, sentences))


if __name__ == "__main__":
    try:
        main()
    except SaysoError as error:
        sys.exit(str(error))
