"""Choose the sentences of a text that are most worth recording, and write one a line, best first.

The text may be running prose or a sentence a line. A summary goes to standard error.

examples:
  sayso script novel.txt --sentences 600 -o script.txt
  sayso script hadithi.txt --language sw -o script.txt
  sayso script novel.txt --minutes 20 --top-up my-corpus --domain forecasts.txt -o more.txt
"""

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path

from sayso.builder.language.general import compile_language
from sayso.builder.options import LanguageOptions
from sayso.builder.script.plan import RecordingScript, ScriptOptions, plan_script
from sayso.builder.script.sentences import read_script_text, split_sentences, written_words
from sayso.formats.atomic import check_outputs, check_writable, write_bytes
from sayso.formats.corpus import read_corpus
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import display_name, read_text
from sayso.runtime.language import Language
from sayso.tools.arguments import add_encoding, number, share
from sayso.tools.messages import tell

_DEFAULT_SENTENCES = 600
_MAX_COUNT = 10**9


def add_arguments(parser: argparse.ArgumentParser) -> None:
    count = number(int, 1, _MAX_COUNT)
    usual = ScriptOptions()
    add = parser.add_argument
    add(
        "text", nargs="+", metavar="TEXT", help="text files to choose from, or - for standard input"
    )
    add("-o", "--output", metavar="FILE", help="where to write (default: standard output)")
    add(
        "--sentences",
        type=count,
        metavar="N",
        help=f"choose at most N (default: {_DEFAULT_SENTENCES}, unless --minutes is given)",
    )
    add(
        "--minutes",
        type=number(float, 0.001),
        metavar="M",
        help="choose at most about M minutes of speech",
    )
    about = "seconds that each take costs besides its speech; favours longer sentences (default: 0)"
    add("--gap", type=number(float, 0, 3600), default=usual.gap_seconds, metavar="S", help=about)
    for name, word, default in (("min", "few", usual.min_words), ("max", "many", usual.max_words)):
        about = f"how {word} words a sentence may have (default: {default})"
        add(f"--{name}-words", type=count, default=default, metavar="N", help=about)
    add(
        "--top-up",
        action="append",
        default=[],
        metavar="CORPUS",
        help="add to this corpus folder or earlier script; may be repeated",
    )
    add("--domain", metavar="FILE", help="lean toward text like this, and choose from it too")
    add(
        "--domain-share",
        type=share,
        metavar="S",
        help=f"how far to lean, up to 1 (default: {usual.domain_share})",
    )
    add("--usage", metavar="FILE", help="weigh sounds by this text, but choose nothing from it")
    add("--avoid", metavar="FILE", help="leave out sentences that have any word of this file")
    add("--any-words", action="store_true", help="allow digits, abbreviations and unknown words")
    about = "such as de or sxb, or a language or voice file (default: US English)"
    add("--language", metavar="TAG", help=about)
    add_encoding(parser)


def _recorded(path: str, args: argparse.Namespace) -> list[str]:
    if not Path(path).is_dir():
        return [read_script_text(path, args.encoding)]
    corpus = read_corpus(path, encoding=args.encoding)
    check_outputs([args.output], [corpus.listing, *(clip.audio_path for clip in corpus.clips)])
    if not (texts := [clip.text for clip in corpus.clips if clip.text]):
        raise SaysoError(f"{path}: its recordings have no text, so what they cover is not known.")
    return texts


def _language(name: str | None, texts: Sequence[str]) -> Language:
    """With only a tag, the phones are the letters of these texts."""
    if not (tag := LanguageOptions(name).tag):
        return Language(name)
    return compile_language(tag, text=[line for text in texts for line in text.splitlines()])


def _sentences(texts: Sequence[str], language: Language) -> list[str]:
    return [s for text in texts for s in split_sentences(text, is_english=language.is_english)]


def _options(args: argparse.Namespace) -> ScriptOptions:
    if args.min_words > args.max_words:
        raise SaysoError(f"--min-words {args.min_words} is above --max-words {args.max_words}.")
    if args.domain_share and not args.domain:
        raise SaysoError("--domain-share needs --domain FILE.")
    avoided = read_text(args.avoid, encoding=args.encoding) if args.avoid else ""
    return ScriptOptions(
        max_sentences=args.sentences or (None if args.minutes else _DEFAULT_SENTENCES),
        max_seconds=60 * (args.minutes or math.inf),
        gap_seconds=args.gap,
        min_words=args.min_words,
        max_words=args.max_words,
        plain=not args.any_words,
        avoid=frozenset(written_words(avoided)),
        domain_share=args.domain_share or ScriptOptions.domain_share,
    )


def _check_output(args: argparse.Namespace) -> None:
    check_writable(args.output)
    check_outputs(
        [args.output],
        [*args.text, *args.top_up, args.domain, args.usage, args.avoid, args.language],
    )


def _left_out(script: RecordingScript) -> str:
    reasons = ", ".join(f"{n:,} {reason}" for reason, n in script.left_out.most_common())
    return f"Left out: {reasons or 'none'}."


def _summary(script: RecordingScript, measured_on: str) -> str:
    shares = ", ".join(f"{tier} {part:.1%}" for tier, part in script.coverage.items())
    return (
        f"Chose {len(script.sentences):,} of {script.n_candidates:,} usable sentences, "
        f"about {script.seconds / 60:.1f} minutes of speech.\n{_left_out(script)}\n"
        f"Different diphones: {script.n_diphones:,} of the {script.n_diphones_possible:,} on offer."
        f"\nCovered in the {measured_on}: {shares}."
    )


def run(args: argparse.Namespace) -> None:
    options = _options(args)
    to_file = args.output not in (None, "-")
    if to_file:
        _check_output(args)
    texts = [read_script_text(path, args.encoding) for path in args.text]
    recorded = [text for path in args.top_up for text in _recorded(path, args)]
    domain = [read_script_text(args.domain, args.encoding)] if args.domain else []
    usage = [read_script_text(args.usage, args.encoding)] if args.usage else []
    language = _language(args.language, [*texts, *recorded, *domain, *usage])
    script = plan_script(
        language,
        _sentences(texts, language),
        options,
        recorded=_sentences(recorded, language),
        domain=_sentences(domain, language),
        usage=_sentences(usage, language),
    )
    if not script.n_candidates:
        raise SaysoError(
            f"{', '.join(map(display_name, args.text))}: no sentence is usable. "
            f"{_left_out(script)} See --min-words, --max-words, --any-words and --language."
        )
    if not script.sentences:
        raise SaysoError(f"no sentence is short enough for --minutes {args.minutes:g}.")
    lines = "".join(f"{sentence}\n" for sentence in script.sentences).encode()
    if to_file:
        write_bytes(args.output, lines)
    else:
        sys.stdout.buffer.write(lines)
        sys.stdout.flush()
    tell(_summary(script, "domain" if args.domain else "usage text" if usage else "text"))
