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

from sayso.builder.language import accent, network, sources
from sayso.builder.language.compile import compile_language, learn, usable_words
from sayso.formats import atomic, container, dictionary, phoneset
from sayso.formats.errors import SaysoError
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
    phones = phoneset.read(args.phones) if args.phones else sources.english_phones()
    entries = dictionary.read(args.dictionary, phones)
    words = usable_words(entries)
    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("Learning letter-to-sound", total=1)
        try:
            guesser = learn(
                words, len(phones), args.epochs, lambda done: progress.update(task, completed=done)
            )
        except SaysoError as error:
            raise SaysoError(f"{args.dictionary}: {error}") from None
    data = container.pack(
        compile_language(entries, phones, guesser, accent.carry_over(entries, phones))
    )
    atomic.write_bytes(args.output, data)
    tell(
        f"{args.output}: {len(words):,} words of {len(entries):,} entries, "
        f"{len(phones) - 1} phones, {len(data):,} bytes"
    )
