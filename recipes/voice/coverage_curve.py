"""Compare the coverage of `sayso script` with a random choice and with a corpus's own prompts.

Prints a Markdown table, and draws the curves. Coverage is of a text that no script chose from.

example: python recipes/voice/coverage_curve.py text.txt heldout.txt arctic_slt -o coverage.svg
"""

import argparse
import itertools
import random
import sys
from pathlib import Path

import numpy as np

from sayso.builder.script.choose import count_diphones, coverage
from sayso.builder.script.plan import ScriptOptions, plan_script
from sayso.builder.script.sentences import split_sentences
from sayso.builder.script.sieve import Sieve
from sayso.builder.script.sounds import count_sounds
from sayso.formats.atomic import write_bytes
from sayso.formats.corpus import read_corpus
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text
from sayso.runtime.language import Language

_MINUTES = (1, 2, 3, 5, 7, 10, 15, 20, 25, 30, 35, 40, 45, 50, 55)
_TABLE_MINUTES = (5, 15, 30, 55)
_COLOURS = ("#0072b2", "#d55e00", "#777")
# A title, and the marks of the upright axis.
_PANELS = (("Different diphones", range(0, 1501, 500)), ("Triphones covered, %", range(0, 101, 25)))

Curve = dict[int, tuple[float, float]]  # minutes, to a figure for each panel


def measure(language: Language, script: list[str], heldout: list[str]) -> Curve:
    sounds = count_sounds(map(language.read, script + heldout))
    elapsed = np.cumsum(sounds.seconds[: len(script)]) / 60
    curve = {}
    for minutes in _MINUTES:
        if minutes <= elapsed[-1]:
            rows = range(np.count_nonzero(elapsed <= minutes))
            shares = coverage(sounds, rows, range(len(script), len(script) + len(heldout)))
            curve[minutes] = float(count_diphones(sounds, rows)), 100 * shares["triphones"]
    return curve


def table(curves: dict[str, Curve]) -> str:
    rows = [["Minutes", *curves], ["---"] * (len(curves) + 1)]
    for minutes in _TABLE_MINUTES:
        cells = (curve.get(minutes) for curve in curves.values())
        rows.append([str(minutes), *(f"{c[0]:,.0f} / {c[1]:.1f}%" if c else "" for c in cells)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def drawing(curves: dict[str, Curve]) -> str:
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 720 270" font-family="sans-serif" '
        'font-size="12" text-anchor="middle"><rect width="720" height="270" fill="#fff"/>'
    ]
    for panel, (title, marks) in enumerate(_PANELS):
        parts.append(f'<g transform="translate({50 + 360 * panel} 230)">')
        parts.append(f'<text x="150" y="-212" font-weight="bold">{title}</text>')
        parts.append('<text x="150" y="32">Minutes of speech</text>')
        parts += [f'<text x="{5 * m}" y="16">{m}</text>' for m in range(0, 61, 10)]
        scale = -200 / marks[-1]
        for mark in marks:
            parts.append(f'<path d="M0 {mark * scale:.0f}h300" stroke="#ddd"/>')
            parts.append(f'<text x="-20" y="{mark * scale + 4:.0f}">{mark}</text>')
        for i, ((name, curve), colour) in enumerate(zip(curves.items(), _COLOURS, strict=True)):
            points = " ".join(f"{5 * m},{y[panel] * scale:.1f}" for m, y in curve.items())
            parts.append(f'<polyline points="{points}" fill="none" stroke="{colour}"/>')
            parts.append(f'<text x="240" y="{15 * i - 37}" fill="{colour}">{name}</text>')
        parts.append("</g>")
    return "\n".join([*parts, "</svg>\n"])


def compare(text_path: Path, heldout_path: Path, corpus: Path) -> dict[str, Curve]:
    language, options = Language(), ScriptOptions(max_seconds=60 * (_MINUTES[-1] + 1))
    prompts = [clip.text for clip in read_corpus(corpus).clips if clip.text]
    text, heldout = (list(split_sentences(read_text(p))) for p in (text_path, heldout_path))
    chosen = plan_script(language, text, options).sentences
    if not chosen:
        raise SaysoError(f"{text_path}: no sentence is usable.")
    # The random choice is from the same usable sentences, and more of them than the curve needs.
    random.Random(0).shuffle(text)
    usable = Sieve(language, options.min_words, options.max_words).sift(text, plain=True)
    at_random = [sentence for sentence, _ in itertools.islice(usable, 3 * len(chosen))]
    scripts = {"sayso script": chosen, "ARCTIC": prompts, "Random": at_random}
    return {name: measure(language, script, heldout) for name, script in scripts.items()}


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    for name in ("text", "heldout", "arctic"):
        parser.add_argument(name, type=Path)
    parser.add_argument("-o", "--output", type=Path, required=True, help="the SVG to write")
    args = parser.parse_args()
    try:
        curves = compare(args.text, args.heldout, args.arctic)
        write_bytes(args.output, drawing(curves).encode())
    except SaysoError as error:
        sys.exit(f"coverage_curve: {error}")
    print(table(curves))


if __name__ == "__main__":
    main()
