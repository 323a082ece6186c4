"""Compile a pronouncing dictionary and a phone set into a language file, for another accent.

It trains letter-to-sound on the dictionary: about five minutes for 125,000 words.
docs/language-format.md describes both files.

example:
  sayso language british.dict --phones british-phones.txt -o british.lang
  sayso words -v british.lang --phones "Tomato soup."
"""

import argparse

from rich.console import Console
from rich.progress import Progress

from sayso.builder.language import network
from sayso.builder.language.compile import compile_accent
from sayso.formats import atomic, container
from sayso.tools.arguments import number
from sayso.tools.messages import tell


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("dictionary", metavar="DICTIONARY", help='lines such as "cat K AE1 T"')
    parser.add_argument("--phones", metavar="FILE", help="the phone set; by default, CMUdict's")
    parser.add_argument("-o", "--output", metavar="FILE", required=True)
    parser.add_argument(
        "--epochs",
        type=number(int, 1),
        default=network.EPOCHS,
        metavar="N",
        help="passes of training; fewer guess unknown words less well (default: %(default)s)",
    )


def run(args: argparse.Namespace) -> None:
    atomic.check_writable(args.output)
    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("Learning letter-to-sound", total=1)
        sections, summary = compile_accent(
            args.dictionary,
            args.phones,
            args.epochs,
            lambda done: progress.update(task, completed=done),
        )
    data = container.pack(sections)
    atomic.write_bytes(args.output, data)
    tell(f"{args.output}: {summary}, {len(data):,} bytes")
