"""What `say` and `words` share: how the text is read, and what is said of text that cannot be."""

import argparse
import contextlib
import warnings
from collections.abc import Iterator
from typing import Any

from sayso.formats.errors import SaysoError
from sayso.runtime import notices
from sayso.runtime.controls import PUNCTUATION_LEVELS
from sayso.tools.arguments import add_encoding, add_lexicon
from sayso.tools.messages import warn, warn_of_skipped


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--ssml", action="store_true", help="the text is SSML")
    add("--punctuation", choices=PUNCTUATION_LEVELS, default="none", help="which marks to name")
    add("--spell", action="store_true", help="name every character")
    add("--line-by-line", action="store_true", help="make every line end a sentence")
    add("--no-emoji", action="store_true", help="skip emoji, which are otherwise named")
    add_lexicon(parser)
    add_encoding(parser)


def keywords(args: argparse.Namespace) -> dict[str, Any]:
    """For Voice.stream."""
    return {
        "punctuation": args.punctuation,
        "spell": args.spell,
        "line_by_line": args.line_by_line,
        "emoji": not args.no_emoji,
    }


class Tally:
    """How much of a command's text was read, and how much skipped."""

    def __init__(self, language_tag: str, origin: str) -> None:
        self._language_tag, self._origin = language_tag, origin
        self._n_read = self._n_skipped = 0

    def add(self, n_read: int, n_skipped: int) -> None:
        self._n_read += n_read
        self._n_skipped += n_skipped

    def check(self) -> None:
        if self._n_skipped and not self._n_read:
            place = f"{self._origin}: " if self._origin else ""
            cause = notices.unreadable_text(self._language_tag)
            raise SaysoError(f"{place}{cause} Choose one for the text's language with -v.")

    @contextlib.contextmanager
    def reporting(self) -> Iterator[None]:
        """Gives Python's warnings as the command's own, and ends with what was skipped."""
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", notices.UnreadableTextWarning)
            warnings.simplefilter("default", notices.OtherLanguageWarning)
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            yield
        warn_of_skipped(self._n_skipped)
