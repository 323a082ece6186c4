"""Compile a language from text, spelling rules or a pronouncing dictionary.

`sayso build --language TAG` does this by itself. Do it apart to try a language before building,
or to correct it. With no tag, a dictionary is taken for an accent of English.

examples:
  sayso language --tag sxb --text sentences.txt -o suba.lang
  sayso language --tag de german-ipa.tsv -o german.lang
  sayso language --from suba.voice --write-rules suba.txt    # then edit it, and:
  sayso language --tag sxb --rules suba.txt -o suba.lang
  sayso language british.dict --phones british-phones.txt -o british.lang
  sayso words -v british.lang --phones "Tomato soup."
"""

import argparse

from rich.console import Console
from rich.progress import Progress

from sayso.builder.language import network
from sayso.builder.language.dictionary import CompiledDictionary
from sayso.builder.language.general import compile_language, read_dictionary
from sayso.formats import atomic, container, language_info, number_words, spelling_text, textfile
from sayso.formats.dropped import FileError, UnplacedError
from sayso.formats.errors import SaysoError
from sayso.runtime.language import Language
from sayso.tools.arguments import add_encoding, number
from sayso.tools.messages import tell

_INPUTS = ("dictionary", "phones", "text", "rules", "numbers")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("dictionary", nargs="?", metavar="DICTIONARY", help="words with their IPA or their phones")
    add("--tag", metavar="TAG", help="the language, in BCP 47: de, sxb, pt-BR")
    add("--text", metavar="FILE", help="sentences, for the alphabet and the common words")
    add("--rules", metavar="FILE", help="spelling rules, in place of those guessed from the text")
    add("--numbers", metavar="FILE", help="number words, for a language that CLDR lacks")
    add("--phones", metavar="FILE", help="the dictionary's phone set, if not IPA or CMUdict's")
    add("-o", "--output", metavar="FILE")
    add("--from", dest="source", metavar="FILE", help="take the language of a voice or language")
    add("--write-rules", metavar="FILE", help="write the spelling rules, for editing")
    add(
        "--epochs",
        type=number(int, 1),
        metavar="N",
        help="passes of training on the dictionary; fewer predict unknown words less well "
        f"(default: half a minute at most, or {network.EPOCHS} with no tag)",
    )
    add_encoding(parser)
    parser.set_defaults(usage_error=parser.error)


def run(args: argparse.Namespace) -> None:
    inputs = [getattr(args, name) for name in _INPUTS]
    if not args.output and not args.write_rules:
        args.usage_error("give -o/--output, or --write-rules")
    if args.source and (args.tag or any(inputs)):
        args.usage_error("--from takes a language as it is, so give no other input with it")
    if not (args.source or args.tag or args.dictionary) or (not args.tag and any(inputs[2:])):
        args.usage_error("give the language's --tag")
    if args.phones and not args.dictionary:
        args.usage_error("--phones needs a dictionary")
    atomic.check_outputs([args.output, args.write_rules], [*inputs, args.source])
    for output in filter(None, [args.output, args.write_rules]):
        atomic.check_writable(output)

    language, summary = (Language(args.source), "") if args.source else _compile(args)
    if args.write_rules:
        if not language.rules:
            raise SaysoError("English has no spelling rules. Correct its words with a lexicon.")
        atomic.write_bytes(args.write_rules, spelling_text.to_text(language.rules).encode())
    if args.output:
        data = language.to_bytes()
        atomic.write_bytes(args.output, data)
        summary = summary or f"{len(language.phones) - 1} phones"
        tell(f"{args.output}: {summary}, {len(data):,} bytes")
    if not language.is_english and "lang.numbers" not in language.sections:
        tell(
            f'Sayso has no number words for "{language.tag}", so digits will be skipped. '
            "List them with --numbers."
        )


def _compile(args: argparse.Namespace) -> tuple[Language, str]:
    tag = language_info.check_tag(args.tag) if args.tag else None
    text = [textfile.read_text(args.text, encoding=args.encoding)] if args.text else []
    rules = spelling_text.read(args.rules, args.encoding) if args.rules else None
    numbers = number_words.read(args.numbers, args.encoding) if args.numbers else None
    dictionary = _read_dictionary(args, tag or "en", text) if args.dictionary else None
    if dictionary and not tag:  # with no description, it opens in every release
        return Language(container.pack(dictionary.sections)), dictionary.summary
    try:
        language = compile_language(
            args.tag, rules=rules, dictionary=dictionary, text=text, number_words=numbers
        )
    except UnplacedError as error:
        if source := args.rules or args.text:
            raise FileError(source, error.reason) from None
        raise
    return language, dictionary.summary if dictionary else ""


def _read_dictionary(args: argparse.Namespace, tag: str, text: list[str]) -> CompiledDictionary:
    with Progress(console=Console(stderr=True), transient=True) as progress:
        task = progress.add_task("Learning letter-to-sound", total=1)
        return read_dictionary(
            tag,
            args.dictionary,
            text,
            phones=args.phones,
            encoding=args.encoding,
            epochs=args.epochs or (None if args.tag else network.EPOCHS),
            progress=lambda done: progress.update(task, completed=done),
        )
