"""Measure what size costs in speed and quality, over a sweep of smaller voices.

Writes tradeoff.csv, tradeoff.html, size.svg and each point's voice. Start from a corpus, or from a
voice built with --preselect none --codec pcm; a coded voice has no sweep of bit rates. Each point
is a whole `sayso shrink`, so all the sweeps together take about two dozen of those.

examples:
  sayso tradeoff my-recordings --language de -f held-out.txt
  sayso tradeoff full.voice --sweep size --sweep beam -o report
  sayso tradeoff english.voice -f english.txt --beside german-report --device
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
from sayso.tools.tradeoff import device, report
from sayso.tools.tradeoff.others import read_peers, read_report
from sayso.tools.tradeoff.paper import PaperFigures, measure_paper
from sayso.tools.tradeoff.points import SWEEPS, Point, mark_pareto, plans
from sayso.tools.tradeoff.recogniser import Recogniser, UnknownLanguageError, load_recogniser
from sayso.tools.tradeoff.sweep import (
    Yardstick,
    make_voices,
    measure_points,
    recorded_points,
    whole,
    with_instructions,
)

_SIZES = [round(1e6 * megabytes) for megabytes in (0.3, 0.5, 1, 1.5, 2, 3, 5, 10)]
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
        help="may be repeated (default: 0.3, 0.5, 1, 1.5, 2, 3, 5 and 10 MB)",
    )
    add("--usage", metavar="FILE", help="the text to preselect by (default: any ordinary text)")
    add(
        "-f", "--file", metavar="TEXT", help="held-out sentences to measure on; WER needs real ones"
    )
    about = "recognise N sentences a point, at 1 to 4 s each; 0 for no WER (default: 100)"
    add("--wer-sentences", type=number(int, 0), default=100, metavar="N", help=about)
    about = "an earlier report, of another voice or language, to draw too; may be repeated"
    add("--beside", action="append", type=Path, default=[], metavar="DIR", help=about)
    add(
        "--peers",
        type=Path,
        metavar="DIR",
        help="add Piper and hibari, from what `make peers` wrote",
    )
    add("--device", action="store_true", help="count instructions on an emulated Cortex-M4F")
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


def _plots(
    reports: Sequence[tuple[str, Sequence[Point]]], paper: PaperFigures | None
) -> dict[str, str]:
    """`reports` are each voice's name and points, and the first is this run's."""
    from sayso.tools.tradeoff import plots

    points = reports[0][1]
    by_wer = points[0].wer is not None
    for name, other in reports[1:]:
        if not by_wer or other[0].wer is None:
            warn(f'"{name}" is not on the plots of quality: only WER compares two voices.')
    quality, alike = (plots.WER, reports) if by_wer else (plots.COST, reports[:1])
    drawn = {
        "Size against quality": plots.scatter(alike, plots.SIZE, quality, with_front=True),
        "Speed against quality": plots.scatter(alike, plots.CPU, quality),
        "Size against speed": plots.scatter(reports, plots.SIZE, plots.CPU),
    }
    if by_wer:
        drawn["Size against search cost"] = plots.scatter(reports[:1], plots.SIZE, plots.COST)
    if any(point.instructions for _, own in reports for point in own):
        drawn["Size against a microcontroller's work"] = plots.scatter(
            reports, plots.SIZE, plots.INSTRUCTIONS
        )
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
    beside = [(folder.resolve().name, read_report(folder)) for folder in args.beside]
    if args.device:
        device.check_installed()
    try:
        args.output.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise SaysoError(f"{args.output}: cannot make this folder: {error.strerror}.") from error
    check_writable(args.output / "tradeoff.html")
    reports = (args.output / name for name in ("tradeoff.csv", "tradeoff.html", "size.svg"))
    inputs = [args.source, args.usage, args.file, *(getattr(args, name) for name in given)]
    check_outputs(reports, [*inputs, *(folder / "tradeoff.csv" for folder in args.beside)])

    with tempfile.TemporaryDirectory(prefix="sayso-", ignore_cleanup_errors=True) as name:
        path = _full_voice(args)
        full, tag = voice_file.read(path), Language(path).tag
        yardstick = _yardstick(full, tag, held_out, args.wer_sentences)
        recorded = read_peers(args.peers, yardstick.heard) if args.peers else []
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
    if args.device:
        points = with_instructions(points, voices, yardstick.sentences)
    more_points, more_samples = recorded_points(recorded, points, yardstick)
    points, samples = mark_pareto([*points, *more_points]), [*samples, *more_samples]
    plots = _plots([(f"{args.source.resolve().stem} ({tag})", points), *beside], paper)
    page = report.to_html(args.source.name, yardstick.sample_text(), points, samples, plots)
    write_bytes(args.output / "tradeoff.csv", report.to_csv(points).encode())
    write_bytes(args.output / "tradeoff.html", page.encode(errors="replace"))
    write_bytes(args.output / "size.svg", plots["Size against quality"].encode())
    print(args.output / "tradeoff.html")
