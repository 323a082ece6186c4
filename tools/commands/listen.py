"""Run a blind listening test in the browser, and analyse its answers (docs/judging.md).

examples:
  sayso listen new ab full.voice small.voice -o study
  sayso listen serve study
  sayso listen results study
"""

import argparse
import itertools
import json
import re
import shlex
from pathlib import Path

from sayso import SaysoError
from sayso.tools.arguments import add_address, add_encoding, add_json, number
from sayso.tools.listen import results
from sayso.tools.listen.design import KINDS, MAX_SENTENCES
from sayso.tools.listen.server import listening_app
from sayso.tools.listen.store import open_store
from sayso.tools.listen.unpredictable import unpredictable_sentences
from sayso.tools.messages import tell, warn
from sayso.tools.page_server import bind, serve_until_stopped, url_of
from sayso.tools.word_scores import primary_language

_DEFAULT_SENTENCES = 20
_MAX_UNPREDICTABLE = 100_000


def _language_tag(text: str) -> str:
    if not re.fullmatch("[A-Za-z]{2,3}([-_][A-Za-z0-9]{1,8})*", text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a language tag, such as de or pt-BR")
    return text.replace("_", "-")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(required=True, metavar="STEP")

    def step(name: str, summary: str, example: str) -> argparse.ArgumentParser:
        epilog = f"example: sayso listen {name} {example}"
        made = steps.add_parser(name, help=summary, description=summary, epilog=epilog)
        made.set_defaults(step=name)
        return made

    new = step("new", "make a test", "mos mine.voice other-engine/ -f text.txt -o study")
    add = new.add_argument
    add("kind", choices=KINDS, help="rate each, prefer one of two, order all, or type what is said")
    add(
        "systems",
        nargs="+",
        type=Path,
        metavar="SYSTEM",
        help="a voice, or a folder with a sound file for each line of the text: 0001.wav...",
    )
    add("-o", "--output", required=True, type=Path, metavar="FOLDER", help="a new folder")
    add(
        "-f",
        "--file",
        metavar="TEXT",
        help="a sentence on each line (English has defaults: everyday or unpredictable ones)",
    )
    add(
        "--language",
        type=_language_tag,
        metavar="TAG",
        help="the text's language, such as de (default: the voices', or en if all are folders)",
    )
    add(
        "--sentences",
        type=number(int, 1, MAX_SENTENCES),
        metavar="N",
        help=f"how many (default: all of TEXT, or {_DEFAULT_SENTENCES} chosen or made)",
    )
    add(
        "--affected",
        action="store_true",
        help="choose the sentences of TEXT that pruning the first voice affects most",
    )
    add_encoding(new)

    serve = step("serve", "let listeners take a test", "study")
    serve.add_argument("folder", type=Path, metavar="FOLDER", help="from `sayso listen new`")
    add_address(serve, 8001)

    analyse = step("results", "analyse the answers so far", "study")
    about = f"a test's folder, or its {results.FILE_NAME}"
    analyse.add_argument("folder", type=Path, metavar="FOLDER", help=about)
    add_json(analyse)

    add = step(
        "sentences", "print semantically unpredictable English sentences", "30 --seed 2"
    ).add_argument
    add("count", type=number(int, 1, _MAX_UNPREDICTABLE), metavar="N")
    add("--seed", type=number(int, 0), default=0, help="another gives other sentences (default: 0)")


def _new(args: argparse.Namespace) -> None:
    from sayso.tools.listen import prepare  # as with the analysis, scipy is slow to load

    prepare.check_request(args.output, args.kind, args.systems)
    if not args.file and (args.affected or any(path.is_dir() for path in args.systems)):
        needs = (
            "--affected needs a text to choose from" if args.affected else "A folder needs its text"
        )
        raise SaysoError(f"{needs}; name it with -f.")
    language = args.language or prepare.language_of(args.systems)
    is_english = primary_language(language) == "en"
    if not args.file and not is_english:
        raise SaysoError(
            f"The test is in {language}, and Sayso's own sentences are English. Put sentences that "
            "the speaker did not record in a text file, one on each line, and name it with -f."
        )
    n_wanted = args.sentences or _DEFAULT_SENTENCES
    if args.kind == "typing" and not args.file:
        lines = {text: line for line, text in enumerate(unpredictable_sentences(n_wanted), 1)}
    else:
        lines = prepare.read_lines(args.file or prepare.EVERYDAY_SENTENCES, language, args.encoding)
    layers = {}
    if args.affected:
        layers = prepare.choose_affected(args.systems, list(lines), n_wanted)
        lines = {sentence: lines[sentence] for sentence in layers}
    lines = dict(itertools.islice(lines.items(), args.sentences))
    if args.kind == "typing" and not is_english and re.search(r"\d", "".join(lines)):
        warn(f"{args.file}: has digits, and a listener who types them as words will be wrong.")
    rate_hz = prepare.prepare(
        args.output, args.kind, args.systems, lines, list(layers.values()), language
    )
    is_short = len(lines) < n_wanted and (args.sentences or args.affected)
    count = f"{'only ' if is_short else ''}{len(lines)} sentence{'' if len(lines) == 1 else 's'}"
    next_command = shlex.join(["sayso", "listen", "serve", str(args.output)])
    tell(f"{args.output}: {count} at {rate_hz} Hz, in {language}. Next: {next_command}")


def _serve(args: argparse.Namespace) -> None:
    with open_store(args.folder) as store, bind(args.host, args.port) as listening:
        announcement = f"Listeners go to {url_of(listening)} (Ctrl-C stops)"
        serve_until_stopped(listening_app(store, args.host), listening, announcement)


def _results(args: argparse.Namespace) -> None:
    from sayso.tools.listen.analysis import analyse
    from sayso.tools.listen.report import report_lines

    report = analyse(results.read(args.folder))
    print(json.dumps(report, indent=2) if args.json else "\n".join(report_lines(report)))


def _sentences(args: argparse.Namespace) -> None:
    print("\n".join(unpredictable_sentences(args.count, args.seed)))


def run(args: argparse.Namespace) -> None:
    {"new": _new, "serve": _serve, "results": _results, "sentences": _sentences}[args.step](args)
