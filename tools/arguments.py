"""Argument types and options that several commands share."""

import argparse
import math
from collections.abc import Callable
from typing import TypeVar

from sayso.formats.errors import SaysoError
from sayso.formats.quantities import parse_share, parse_size
from sayso.formats.textfile import check_encoding
from sayso.runtime.controls import RANGES

N = TypeVar("N", int, float)
T = TypeVar("T")

ABOUT_VOICE = "a file, or a name from `sayso voices`; default: the bundled voice"


def number(kind: Callable[[str], N], low: float, high: float = math.inf) -> Callable[[str], N]:
    def parse(text: str) -> N:
        try:
            if low <= (value := kind(text)) <= high and math.isfinite(value):
                return value
        except (ValueError, OverflowError):
            pass
        what = "a whole number" if kind is int else "a number"
        limits = f"of at least {low:g}" if high == math.inf else f"from {low:g} to {high:g}"
        raise argparse.ArgumentTypeError(f"{text!r} is not {what} {limits}")

    return parse


port_number = number(int, 0, 65535)


def argument_type(parse: Callable[[str], T]) -> Callable[[str], T]:
    """argparse shows the message of its own error, but not of a ValueError."""

    def parse_argument(text: str) -> T:
        try:
            return parse(text)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse_argument


share, size = argument_type(parse_share), argument_type(parse_size)


def setting(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip().replace("-", "_"), float(value)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not in the form beam=8") from None


def add_tuning(parser: argparse.ArgumentParser) -> None:
    """Gives `args.tune`, a list of (name, value)."""
    parser.add_argument(
        "--tune",
        type=setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="override a weight or a search width, such as beam=8 or balance=2 (docs/tuning.md)",
    )


def add_address(parser: argparse.ArgumentParser, usual_port: int) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1, this machine only")
    about = f"default: {usual_port}; 0 for any free one"
    parser.add_argument("--port", type=port_number, default=usual_port, help=about)


def _encoding(text: str) -> str:
    try:
        return check_encoding(text)
    except SaysoError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def add_encoding(parser: argparse.ArgumentParser) -> None:
    """Gives `args.encoding`, for every text file that the command reads."""
    about = "of the text files, such as windows-1251; default: detected"
    parser.add_argument("--encoding", type=_encoding, metavar="NAME", help=about)


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def add_lexicon(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lexicon", metavar="FILE", help="your own pronunciations (docs/text.md)")


def add_factor(parser: argparse.ArgumentParser, name: str, effect: str) -> None:
    """--rate, --pitch or --volume, which makes speech so many times as `effect`."""
    low, high = RANGES[name]
    about = f"{low:g} to {high:g} times as {effect}"
    parser.add_argument(
        f"--{name}", type=number(float, low, high), default=1.0, metavar="X", help=about
    )


def add_voice(parser: argparse.ArgumentParser) -> None:
    """Gives `args.voice`, for installed.find, and `args.tune`."""
    parser.add_argument("-v", "--voice", metavar="VOICE", help=ABOUT_VOICE)
    add_tuning(parser)
