"""Record your own voice, a sentence at a time, in a page on this machine (docs/recording.md).

The folder is an ordinary corpus for `sayso build`, and remembers its language and its script. To
carry on another day, name it again.

examples:
  sayso record my-voice
  sayso record sauti --language sw --script hadithi.txt
"""

import argparse
from pathlib import Path

from sayso.tools.arguments import port_number
from sayso.tools.messages import tell
from sayso.tools.page_server import bind, serve_until_stopped, url_of
from sayso.tools.record.folder import open_studio
from sayso.tools.record.server import studio_app

_USUAL_PORT = 8002  # always the same, since a browser keeps unsaved takes by the page's address


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="FOLDER", help="where the recordings go")
    add("--language", metavar="TAG", help="such as de or sxb (default: the folder's, or English)")
    about = "a text to choose the sentences from (default: the folder's, or Sayso's English script)"
    add("--script", metavar="FILE", help=about)
    about = f"default: {_USUAL_PORT}; 0 for any free one"
    add("--port", type=port_number, default=_USUAL_PORT, metavar="N", help=about)


def run(args: argparse.Namespace) -> None:
    with (
        open_studio(args.folder, args.language, args.script) as studio,
        bind("127.0.0.1", args.port) as listening,
    ):
        n_recorded, n_sentences = len(studio.corpus.clips()), len(studio.script)
        tell(f"{args.folder}: {n_recorded:,} recorded; the script has {n_sentences:,} sentences.")
        announcement = f"Open {url_of(listening)} in your browser (Ctrl-C stops)"
        serve_until_stopped(studio_app(studio), listening, announcement)
