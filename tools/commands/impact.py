"""Measure the share of sentences that a change to a voice alters, and how much of it a text uses.

With OTHER voices, each is compared with VOICE. With none, VOICE is pruned of durational outliers
at a series of thresholds; build it with --outliers none --preselect none, so that it has them all.

examples:
  sayso impact full.voice small.voice -f sentences.txt
  sayso impact full.voice --thresholds 5,3,2.5,2
"""

import argparse
import json
from dataclasses import asdict
from typing import Any

from sayso import SaysoError, Voice
from sayso.builder.preselect.default_text import default_sentences
from sayso.builder.script.sentences import read_sentences
from sayso.formats import voice as voice_file
from sayso.formats.textfile import from_argument
from sayso.runtime import installed
from sayso.runtime.voice import BUNDLED
from sayso.tools.arguments import ABOUT_VOICE, add_encoding, add_json, number
from sayso.tools.impact.change import duration_scores, measure_impact, prune
from sayso.tools.impact.choices import choose_units
from sayso.tools.impact.coverage import measure_coverage
from sayso.tools.messages import tell, warn

_DEFAULT_SENTENCES = 2000  # a share is then good to about two points
_DEFAULT_THRESHOLDS = "10,8,6,5,4,3.5,3,2.5,2,1.5,1"
_SURELY_PRUNED = 3  # any real corpus has phones that score more than this


def _thresholds(text: str) -> list[float]:
    return [number(float, 0)(item) for item in text.split(",")]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("voice", nargs="?", type=installed.find, default=BUNDLED, metavar="VOICE", help=ABOUT_VOICE)
    add(
        "others",
        nargs="*",
        type=installed.find,
        metavar="OTHER",
        help="a changed voice from the same recordings",
    )
    add("-f", "--file", metavar="TEXT", help="a sentence on each line (default: made-up text)")
    add(
        "--thresholds",
        type=_thresholds,
        metavar="Z,Z...",
        help=f"duration scores to prune at (default, with no OTHER: {_DEFAULT_THRESHOLDS})",
    )
    add_encoding(parser)
    add_json(parser)


def _print_tables(report: dict[str, Any]) -> None:
    rows = [(from_argument(row["voice"]), row) for row in report["voices"]]
    rows += [(f"z over {row['threshold']:g}", row) for row in report["thresholds"]]
    width = max(len("change"), *(len(name) for name, _ in rows))
    print(f"Of {report['sentences']:,} sentences, the share spoken with other units:")
    print(f"{'change':{width}}  units removed  estimate    exact")
    for name, row in rows:
        print(
            f"{name:{width}} {row['units_removed']:14,} {row['estimate']:9.1%} {row['exact']:8.1%}"
        )
    print("\ncoverage            used         possible     share")
    for name, row in report["coverage"].items():
        percent = 100 * row["used"] / row["possible"]
        print(
            f"{name.replace('_', ' '):12} {row['used']:11,} {row['possible']:16,} {percent:8.3g}%"
        )


def run(args: argparse.Namespace) -> None:
    for path in (args.voice, *args.others):
        Voice(path).close()  # so that a wrong file is reported now, and by its own name
    base = voice_file.read(args.voice)
    sentences = (
        read_sentences(args.file, args.encoding)
        if args.file
        else default_sentences(base, _DEFAULT_SENTENCES)
    )
    thresholds = args.thresholds or ([] if args.others else _thresholds(_DEFAULT_THRESHOLDS))
    highest = duration_scores(base).max()
    if thresholds and highest <= _SURELY_PRUNED:
        warn(f"no unit scores over {highest:g}; was the voice built with --outliers none?")
    tell(f"Speaking {len(sentences):,} sentences")
    before = choose_units(base, sentences)
    if not before.units.size:
        raise SaysoError(f"{args.voice}: can speak no word of the text.")
    coverage = measure_coverage(base, before)
    report: dict[str, Any] = {
        "sentences": len(sentences),
        "voices": [],
        "thresholds": [],
        "coverage": {name: asdict(counts) for name, counts in coverage.items()},
    }
    for path in args.others:
        tell(f"Comparing with {path}")
        impact = measure_impact(base, before, voice_file.read(path), sentences)
        if impact.units_removed == base.n_units:
            warn(f"{path} shares no unit with {args.voice}, so every sentence differs.")
        report["voices"].append({"voice": path, **asdict(impact)})
    for threshold in thresholds:
        tell(f"Pruning at {threshold:g}")
        impact = measure_impact(base, before, prune(base, threshold), sentences)
        report["thresholds"].append({"threshold": threshold, **asdict(impact)})
    if args.json:
        print(json.dumps(report, indent=2))
    else:
        _print_tables(report)
