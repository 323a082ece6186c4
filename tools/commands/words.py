"""Print the words that would be spoken: lower case, with no punctuation and spelled letters apart.

Each line of a file gives one line. SSML is read as one document.

examples:
  sayso words 'Dr. Lee paid $4.50 on 3/15/2024.'
  sayso words --phones --lexicon names.txt -f story.txt
"""

import argparse
from collections.abc import Iterable, Iterator

from sayso.formats import phoneset, textfile
from sayso.runtime import ssml, steps
from sayso.runtime.language import FrontEnd, Language, Word
from sayso.runtime.lexicon import Lexicon
from sayso.tools.arguments import add_lexicon
from sayso.tools.messages import warn_of_skipped


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("text", nargs="?", metavar="TEXT", help="by default, standard input")
    source.add_argument("-f", "--file", help='a text file, or "-" for standard input')
    parser.add_argument("-v", "--voice", help="a voice or language file; by default, English")
    parser.add_argument(
        "--phones", action="store_true", help='print phones, with " | " between words'
    )
    add_lexicon(parser)
    parser.add_argument("--ssml", action="store_true", help="the text is SSML")


def run(args: argparse.Namespace) -> None:
    language = Language(args.voice)
    reader = FrontEnd(language, Lexicon.read(args.lexicon, language) if args.lexicon else None)
    n_skipped = 0
    for script in _scripts(args, language):
        words = _whole_words(reader.read(script))
        if args.phones:
            print(" | ".join(phoneset.spell(language.phones, w.phones, w.stress) for w in words))
        else:
            print(" ".join(word.spelling for word in words if word.spelling))
        n_skipped += reader.n_skipped
    warn_of_skipped(n_skipped)


def _scripts(args: argparse.Namespace, language: Language) -> Iterator[steps.Script]:
    path = args.file or "-"
    if args.text is None:
        text, origin = textfile.read_text(path), textfile.display_name(path)
    else:
        text, origin = textfile.from_argument(args.text), "SSML"
    if args.ssml:
        yield ssml.parse(text, language.phones, origin)
    elif args.text is not None:
        yield steps.plain(text)
    elif text:
        yield from map(steps.plain, text.removesuffix("\n").split("\n"))


def _whole_words(pieces: Iterable[Word]) -> list[Word]:
    """Joins the pieces of very long words, and drops the words that only carry a pause."""
    words: list[Word] = []
    for piece in pieces:
        if words and not piece.spelling and piece.start == words[-1].start:
            last = words.pop()
            piece = last._replace(
                phones=last.phones + piece.phones, stress=last.stress + piece.stress
            )
        if piece.phones:
            words.append(piece)
    return words
