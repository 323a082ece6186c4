"""Write a page of what a build would leave out of a corpus, worst first, to look at and hear.

Keep or drop each suspect there, or correct its TextGrid in Praat, and later builds do so too. The
decisions and the TextGrids are in the review folder, CORPUS/sayso-review unless --review names one.

examples:
  sayso check my-corpus --serve
  sayso check my-corpus --outliers duration --worst 50 -o suspects.html
"""

import argparse
import os
import socket
from collections import Counter
from pathlib import Path

from sayso import SaysoError
from sayso.builder import keywords
from sayso.builder.api import workers_and_cache
from sayso.builder.build import examine
from sayso.builder.clean import account
from sayso.builder.language_sources import read_language
from sayso.builder.notes import notes_on
from sayso.builder.options import ExamineOptions
from sayso.formats import review
from sayso.formats.atomic import check_writable, write_bytes
from sayso.formats.corpus import Corpus
from sayso.tools import building
from sayso.tools.arguments import number, port_number
from sayso.tools.check import server, suspects, textgrids
from sayso.tools.check.cards import make_card
from sayso.tools.check.page import Page
from sayso.tools.messages import tell, warn
from sayso.tools.page_server import serve_until_stopped, url_of
from sayso.tools.progress import show_progress

_USUAL_WORST, _MAX_WORST = 200, 2000  # each adds about 30 kB to the page


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", metavar="CORPUS", help="the folder of recordings")
    add(
        "-o",
        "--output",
        type=Path,
        metavar="PAGE",
        help="the page to write (default: review.html in the review folder)",
    )
    add(
        "--serve",
        action="store_true",
        help="also serve the page on 127.0.0.1, which saves each decision at once",
    )
    add(
        "--port",
        type=port_number,
        help=f"serve on this port; 0 for any free one (default: {server.USUAL_PORT} if it is free)",
    )
    add(
        "--worst",
        type=number(int, 1, _MAX_WORST),
        default=_USUAL_WORST,
        metavar="N",
        help=f"show the N worst undecided suspects, and up to N decided (default: {_USUAL_WORST})",
    )
    building.add_flags(
        parser, "review language dictionary rules numbers lexicon sample_rate denoise recogniser"
    )
    building.add_flags(parser, "layout text_column encoding", "if the corpus is misread")
    building.add_flags(parser, f"{building.WORKERS} work", "where the work is done")
    trials = f"{building.LABELLING} {building.DETECTION}"
    building.add_flags(parser, trials, "for experiments, and the papers' trials")


def _make_review_folder(folder: Path) -> None:
    try:
        (folder / review.LABELS).mkdir(parents=True, exist_ok=True)
        writable = all(os.access(path, os.W_OK) for path in (folder, folder / review.LABELS))
        cause = "" if writable else "Permission denied"
    except OSError as error:
        cause = error.strerror or str(error)
    if cause:
        raise SaysoError(
            f"{folder}: cannot keep the review there: {cause}. Name a folder that you can write "
            "to with --review DIR, and give sayso build the same."
        )


def _make_page(
    corpus: Corpus, options: ExamineOptions, folder: Path, parsed: keywords.Keywords, worst: int
) -> Page:
    with show_progress() as progress, workers_and_cache({**parsed, "progress": progress}):
        examined = examine(corpus, read_language(corpus, options.pronounce), options)
    for message in notes_on(corpus, examined, folder):
        warn(message)
    building.print_cleaning(account.describe(examined.cleaning))
    every = suspects.merge(examined.findings, examined.utterances)
    shown = suspects.choose(every, review.read_decisions(folder), worst)
    for utterance in {s.utterance.transcript.name: s.utterance for s in shown}.values():
        textgrids.export(examined.language.phones, folder, utterance)
    detectors = Counter(name for s in every for name in sorted({f.detector for f in s.findings}))
    return Page(
        corpus_name=Path(os.path.abspath(corpus.folder)).name,
        language=examined.language.tag,
        review_folder=folder,
        n_clips=len(examined.utterances),
        n_suspects=len(every),
        n_by_detector=dict(detectors.most_common()),
        cards=[make_card(examined.language.phones, folder, suspect) for suspect in shown],
        problems=[str(clip) for clip in examined.clips.dropped],
    )


def _review(args: argparse.Namespace, listening: socket.socket | None) -> None:
    parsed = keywords.parse(building.keywords_of(args))
    corpus = keywords.corpus_of(args.corpus, parsed)
    options = keywords.examine_options(corpus, parsed)
    folder = options.review
    assert folder is not None
    output = args.output or folder / "review.html"
    if output.suffix.lower() not in (".html", ".htm"):  # nor can it then replace a recording
        raise SaysoError(f"{output}: a browser needs the page's name to end in .html.")
    _make_review_folder(folder)
    check_writable(output)
    page = _make_page(corpus, options, folder, parsed, args.worst)
    write_bytes(output, page.render(served=False))
    counts = ", ".join(f"{name} {n:,}" for name, n in page.n_by_detector.items())
    print(f"Corpus: {corpus.summary}")
    print(f"Clips: {page.n_clips:,} examined, {len(page.problems):,} unusable")
    print(f"Suspects: {page.n_suspects:,}" + (f" ({counts})" if counts else ""))
    print(f"Wrote {output}, which shows {len(page.cards):,}", flush=True)
    if listening is None:
        tell(f"Open it, then move the file that it downloads into {folder}")
        return
    announcement = f"Open {url_of(listening)} and press Ctrl-C here when done."
    serve_until_stopped(server.review_app(page), listening, announcement)
    write_bytes(output, page.render(served=False))  # to show what was decided meanwhile


def run(args: argparse.Namespace) -> None:
    if args.serve or args.port is not None:
        with server.listen(args.port) as listening:  # first, since the rest can take minutes
            _review(args, listening)
    else:
        _review(args, None)
