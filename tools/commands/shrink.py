"""Make a smaller voice from a voice, with no corpus. Coded audio is never coded a second time.

examples:
  sayso shrink full.voice --size 2MB -o small.voice
  sayso shrink full.voice --usage forecasts.txt --size 2MB -o weather.voice
"""

import argparse

from sayso import SaysoError, Voice
from sayso.builder.preselect import shrink
from sayso.formats import voice as voice_file
from sayso.formats.atomic import check_writable
from sayso.runtime.voice import BUNDLED
from sayso.tools import shrinking
from sayso.tools.progress import reporting_workshop


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "voice", nargs="?", default=BUNDLED, metavar="VOICE", help="default: the bundled voice"
    )
    shrinking.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    options = shrinking.read_options(args)
    asked = (args.size, args.keep, args.usage_fraction, args.max_per_leaf, args.codec, args.kbps)
    if not any(asked) and options.method != "none":
        raise SaysoError(
            "Say how far to shrink: --size, --keep, --usage-fraction or --max-per-leaf."
        )
    check_writable(args.output)
    Voice(args.voice).close()
    voice = voice_file.read(args.voice)
    with reporting_workshop(args.jobs, args.scheduler) as workshop:
        small = shrink(voice, options, workshop)
    n_bytes = voice_file.write(args.output, small)
    print(
        f"Units: {small.n_units:,} of {voice.n_units:,} kept ({small.n_units / voice.n_units:.1%})"
    )
    print(shrinking.summary(args.output, small, n_bytes))
