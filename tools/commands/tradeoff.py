"""Measure what size costs in speed and quality, over a sweep of smaller voices.

Writes tradeoff.csv, tradeoff.html, size.svg and each point's voice. Start from a corpus, or from a
voice built with --preselect none --codec pcm; a coded voice has no sweep of bit rates. Each point
is a whole `sayso shrink`, so all the sweeps together take about twenty of those.

examples:
  sayso tradeoff my-recordings --language de -f held-out.txt
  sayso tradeoff full.voice --sweep size --sweep beam -o report
"""

import argparse
import importlib.util
import tempfile
from collections.abc import Sequence
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.builder.api import build
from sayso.builder.codec import PCM
from sayso.builder.preselect.default_text import default_sentences
from sayso.builder.script.sentences import read_sentences
from sayso.builder.workers import use_workers
from sayso.formats import voice as voice_file
from sayso.formats.atomic import check_outputs, check_writable, write_bytes
from sayso.runtime.language import Language
from sayso.runtime.voice import BUNDLED
from sayso.tools import building
from sayso.tools.arguments import add_encoding, number, size
from sayso.tools.bench.peers import installed_peers
from sayso.tools.messages import warn
from sayso.tools.progress import show_progress
from sayso.tools.tradeoff import report
from sayso.tools.tradeoff.paper import PaperFigures, measure_paper
from sayso.tools.tradeoff.points import SWEEPS, Point, plans
from sayso.tools.tradeoff.recogniser import Recogniser, UnknownLanguageError, load_recogniser
from sayso.tools.tradeoff.sweep import Yardstick, make_voices, measure_points, whole

_SIZES = [1_500_000, 2_000_000, 3_000_000, 5_000_000, 10_000_000]
_USAGE_SENTENCES, _HELD_OUT_SENTENCES = 60_000, 1000
_CORPUS_FLAGS = "language dictionary rules numbers lexicon"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "source",
        nargs="?",
        type=Path,
        default=BUNDLED,
        metavar="CORPUS|VOICE",
        help="default: the bundled voice",
    )
    add(
        "-o",
        "--output",
        type=Path,
        default=Path("tradeoff"),
        metavar="DIR",
        help="default: tradeoff",
    )
    add("--sweep", action="append", choices=SWEEPS, help="may be repeated (default: all)")
    add(
        "--size",
        action="append",
        type=size,
        help="may be repeated (default: 1.5, 2, 3, 5 and 10 MB)",
    )
    add("--usage", metavar="FILE", help="the text to preselect by (default: any ordinary text)")
    add(
        "-f", "--file", metavar="TEXT", help="held-out sentences to measure on; WER needs real ones"
    )
    about = "recognise N sentences a point, at a second each; 0 for no WER (default: 100)"
    add("--wer-sentences", type=number(int, 0), default=100, metavar="N", help=about)
    add_encoding(parser)
    building.add_flags(parser, _CORPUS_FLAGS, "for a corpus")
    building.add_flags(parser, building.WORKERS)


def _recogniser(tag: str) -> Recogniser | None:
    try:
        if not (recogniser := load_recogniser(tag)):
            warn("no WER; for that, run pip install '.[wer]' in Sayso's folder.")
    except UnknownLanguageError as error:
        warn(f"no WER: {error}")
        return None
    return recogniser


def _yardstick(
    full: voice_file.VoiceData, tag: str, sentences: Sequence[str] | None, n_recognised: int
) -> Yardstick:
    if sentences:
        return Yardstick(sentences, tag, _recogniser(tag) if n_recognised else None, n_recognised)
    if n_recognised:
        warn("no WER, which needs real sentences: pass -f TEXT.")
    made_up = default_sentences(full, _USAGE_SENTENCES + _HELD_OUT_SENTENCES)
    return Yardstick(made_up[_USAGE_SENTENCES:], tag, None, 0)


def _full_voice(args: argparse.Namespace) -> Path:
    if not args.source.is_dir():
        Voice(args.source).close()
        return Path(args.source)
    with show_progress() as progress:
        built = build(
            *(args.source, args.output / "full.voice"),
            preselect="none",
            codec="pcm",
            **{name: getattr(args, name) for name in _CORPUS_FLAGS.split()},
            encoding=args.encoding,
            jobs=args.jobs,
            scheduler=args.scheduler,
            progress=progress,
        )
    for clip in built.dropped:
        warn(f"dropped {clip}")
    return built.output


def _plots(points: Sequence[Point], paper: PaperFigures | None) -> dict[str, str]:
    from sayso.tools.tradeoff import plots

    by_wer = points[0].wer is not None
    drawn = {
        "Size against quality": plots.size_against_quality(points, by_wer),
        "Speed against quality": plots.speed_against_quality(points, by_wer),
    }
    if by_wer:
        drawn["Size against search cost"] = plots.size_against_quality(points, False)
    if paper:
        drawn["Usage within a leaf (Hamza and Donovan's figure 1)"] = plots.usage_within_leaves(
            paper
        )
        drawn["Cost against the amount of usage text (their figure 2)"] = plots.cost_against_text(
            paper
        )
        drawn["Relative time (their figure 4)"] = plots.relative_time(paper)
    return drawn


def run(args: argparse.Namespace) -> None:
    if importlib.util.find_spec("matplotlib") is None:
        raise SaysoError("tradeoff needs matplotlib: run pip install '.[plots]' in Sayso's folder.")
    if not args.source.exists():
        raise SaysoError(f"{args.source}: no such corpus or voice.")
    if args.source.is_file() and args.source.resolve().parent == args.output.resolve():
        raise SaysoError(f"{args.output}: holds the voice to measure; name another folder.")
    given = [name for name in _CORPUS_FLAGS.split() if getattr(args, name)]
    if given and not args.source.is_dir():
        raise SaysoError(f"--{given[0]} is for a corpus; a voice has its own language.")
    usage = read_sentences(args.usage, args.encoding) if args.usage else None
    held_out = read_sentences(args.file, args.encoding) if args.file else None
    sweeps = args.sweep or SWEEPS
    try:
        args.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SaysoError(f"{args.output}: cannot make this folder: {error.strerror}.") from error
    check_writable(args.output / "tradeoff.html")
    reports = (args.output / name for name in ("tradeoff.csv", "tradeoff.html", "size.svg"))
    check_outputs(reports, [args.source, args.usage, args.file, *(getattr(args, n) for n in given)])

    with tempfile.TemporaryDirectory(prefix="sayso-", ignore_cleanup_errors=True) as name:
        path = _full_voice(args)
        full, tag = voice_file.read(path), Language(path).tag
        yardstick = _yardstick(full, tag, held_out, args.wer_sentences)
        with show_progress() as progress, use_workers(args.jobs, args.scheduler, progress):
            sizes = args.size or [n for n in _SIZES if n < path.stat().st_size] or _SIZES[:1]
            if args.sweep and "kbps" in sweeps and full.codec != PCM:
                warn("left out the bit rates: they need a corpus, or a voice with --codec pcm.")
            wanted = plans(sweeps, sizes, usage, full.codec != PCM)
            voices = [*make_voices(full, wanted, args.output), whole(path)]
            paper = None
            if "paper" in sweeps:
                text = usage or default_sentences(full, _USAGE_SENTENCES)
                paper = measure_paper(full, text, yardstick.sentences, Path(name))
        points, samples = measure_points(voices, installed_peers(tag), yardstick)
    plots = _plots(points, paper)
    page = report.to_html(args.source.name, yardstick.sample_text(), points, samples, plots)
    write_bytes(args.output / "tradeoff.csv", report.to_csv(points).encode())
    write_bytes(args.output / "tradeoff.html", page.encode(errors="replace"))
    write_bytes(args.output / "size.svg", plots["Size against quality"].encode())
    print(args.output / "tradeoff.html")
