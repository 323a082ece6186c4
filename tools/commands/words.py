"""Print the words that would be spoken: lower case, with no punctuation and spelled letters apart.

Each line of a file gives one line. SSML is read as one document.

examples:
  sayso words 'Dr. Lee paid $4.50 on 3/15/2024.'
  sayso words --phones --lexicon names.txt -f story.txt
"""

import argparse
from collections.abc import Iterable, Iterator

from sayso.formats import phoneset, textfile
from sayso.runtime import installed, markup, notices, steps
from sayso.runtime.language import FrontEnd, Language, SpokenWord
from sayso.runtime.lexicon import Lexicon
from sayso.tools import text_options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group()
    source.add_argument("text", nargs="?", metavar="TEXT", help="by default, standard input")
    source.add_argument("-f", "--file", help='a text file, or "-" for standard input')
    parser.add_argument("-v", "--voice", help="a voice or a language file; by default, English")
    parser.add_argument(
        "--phones", action="store_true", help='print phones, with " | " between words'
    )
    text_options.add_arguments(parser)


def run(args: argparse.Namespace) -> None:
    language = Language(None if args.voice is None else installed.find(args.voice))
    lexicon = Lexicon.read(args.lexicon, language, args.encoding) if args.lexicon else None
    front_end = FrontEnd(language, lexicon)
    options = steps.options(**text_options.keywords(args))
    origin = textfile.display_name(args.file or "-") if args.text is None else ""
    tally = text_options.Tally(language.tag, origin)
    with tally.reporting():
        for passage, offsets in _passages(args, language, origin):
            words = _whole_words(front_end.read(steps.Passage([*options, *passage], offsets)))
            tally.add(len(words), front_end.n_skipped)
            if args.phones:
                spelled = (phoneset.spell(language.phones, w.phones, w.stress) for w in words)
                print(" | ".join(spelled))
            else:
                print(" ".join(word.spelling for word in words if word.spelling))
        tally.check()


def _passages(args: argparse.Namespace, language: Language, origin: str) -> Iterator[steps.Passage]:
    if args.text is None:
        text = textfile.read_text(args.file or "-", encoding=args.encoding)
    else:
        text = textfile.from_argument(args.text)
    if args.ssml:
        passage = markup.parse(text, language, origin or "SSML")
        if passage.names_other_language:
            notices.warn_of_other_language(language.tag)
        yield passage
    elif args.text is not None:
        yield steps.plain(text)
    elif text:
        yield from map(steps.plain, text.removesuffix("\n").split("\n"))


def _whole_words(pieces: Iterable[SpokenWord]) -> list[SpokenWord]:
    """Joins the pieces of very long words, and drops the words that only carry a pause."""
    words: list[SpokenWord] = []
    for piece in pieces:
        if words and not piece.spelling and piece.start == words[-1].start:
            last = words.pop()
            piece = last._replace(
                phones=last.phones + piece.phones, stress=last.stress + piece.stress
            )
        if piece.phones:
            words.append(piece)
    return words
