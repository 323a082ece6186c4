"""The sweep as a CSV table, and as one HTML page that needs no other file."""

import base64
import csv
import html
import io
from collections.abc import Mapping, Sequence
from dataclasses import astuple, fields

from sayso.tools.tradeoff.points import Point

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 75em; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; white-space: nowrap } th { white-space: normal }
td, th { padding: .2em .6em; text-align: right }
td:nth-child(-n+2), th:nth-child(-n+2) { text-align: left } tr { border-bottom: 1px solid #ddd }
tr.pareto { background: #e8f3e8 } audio { height: 2em; width: 14em; vertical-align: middle }
figure { display: inline-block; margin: 1em 1em 0 0 } img { max-width: 100% }
"""
_HEADINGS = (
    *("Sweep", "Point", "MB", "Units", "Audio", "CPU ms a second", "First audio ms"),
    *("Memory KB", "Million instructions", "Cost", "WER %", "Listen"),
)


def to_csv(points: Sequence[Point]) -> str:
    """Every cell is a number, our own label or a peer's checked name, so none is a formula."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(field.name for field in fields(Point))
    for point in points:
        writer.writerow(f"{v:.5g}" if isinstance(v, float) else v for v in astuple(point))
    return stream.getvalue()


def _embedded(media_type: str, data: bytes) -> str:
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _number(value: float | None, scale: float, form: str) -> str:
    return "" if value is None else format(value * scale, form)


def _row(point: Point, flac: bytes) -> str:
    cells = (
        point.sweep,
        point.label,
        _number(point.bytes, 1e-6, ".2f"),
        _number(point.units, 1, ",.0f"),
        point.codec or "",
        _number(point.rtf, 1000, ".3f"),
        _number(point.first_audio_ms, 1, ".2f"),
        _number(point.memory_bytes, 1e-3, ".0f"),
        _number(point.instructions, 1e-6, ".1f"),
        _number(point.mean_cost, 1, ".1f"),
        _number(point.wer, 1, ".1f"),
    )
    return (
        ('<tr class="pareto">' if point.is_pareto else "<tr>")
        + "".join(f"<td>{html.escape(cell)}</td>" for cell in cells)
        + f'<td><audio controls preload="none" src="{_embedded("audio/flac", flac)}"></audio>'
        + "</td></tr>"
    )


def to_html(
    source: str,
    sample_text: str,
    points: Sequence[Point],
    samples: Sequence[bytes],
    plots: Mapping[str, str],
) -> str:
    """`plots` maps each caption to its SVG."""
    title = html.escape(f"What size costs: {source}")
    figures = (
        f'<figure><img alt="{html.escape(caption)}" '
        f'src="{_embedded("image/svg+xml", svg.encode())}">'
        f"<figcaption>{html.escape(caption)}</figcaption></figure>"
        for caption, svg in plots.items()
    )
    return "\n".join(
        [
            f'<!doctype html><html lang="en"><meta charset="utf-8"><title>{title}</title>',
            f"<style>{_STYLE}</style><h1>{title}</h1>",
            "<p>Lower is better in every column. Shaded rows are the Pareto front of size and "
            "quality. WER is a recogniser's, not a listener's. Cost is deaf to the codec, so judge "
            "bit rates by WER or by ear. Memory is one synthesiser's, "
            "besides the mapped voice. Instructions are an emulator's count for a second of speech "
            "on a Cortex-M4F, not a timing on a board. Each language has its own sentences and "
            "recogniser, so compare the shapes of their curves and not the heights. "
            f"Each sample says: <q>{html.escape(sample_text)}</q></p>",
            "<table><tr>" + "".join(f"<th>{heading}</th>" for heading in _HEADINGS) + "</tr>",
            *(_row(point, flac) for point, flac in zip(points, samples, strict=True)),
            "</table>",
            *figures,
            "</html>\n",
        ]
    )
