"""The report's plots, as SVG. They need the `plots` extra."""

import io
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from sayso.formats.textfile import printable
from sayso.tools.tradeoff.paper import PaperFigures
from sayso.tools.tradeoff.points import Point


class Measure(NamedTuple):
    label: str
    of: Callable[[Point], float | None]
    is_log: bool = False
    starts_at_zero: bool = False


SIZE = Measure("Voice and lexicon (MB)", lambda p: p.bytes / 1e6 if p.bytes else None, is_log=True)
CPU = Measure("CPU time for a second of speech (ms)", lambda p: 1000 * p.rtf or None, is_log=True)
WER = Measure("Word error rate (%)", lambda p: p.wer, starts_at_zero=True)
COST = Measure("Mean search cost, held out", lambda p: p.mean_cost)
INSTRUCTIONS = Measure(
    "Cortex-M4F instructions for a second\nof speech (millions, emulated)",
    lambda p: p.instructions and p.instructions / 1e6,
    starts_at_zero=True,
)
_CURVE = ("size", "full")  # the sweeps that make a voice's line
_MARKERS = {"limits": "s", "method": "D", "kbps": "^", "beam": "v"}
_LABEL_OFFSETS = ((5, 4), (5, -10), (-5, 4), (-5, -10), (0, 11))  # in points

_Placed = tuple[Point, float, float]
_Label = tuple[str, float, float]


def _figure(n_panels: int) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(6.4 if n_panels == 1 else 10, 3.8), layout="constrained")
    panels = [figure.add_subplot(1, n_panels, i + 1) for i in range(n_panels)]
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _svg(figure: Figure) -> str:
    stream = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "sayso"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _plain_log_ticks(axis: Axis) -> None:
    low, high = axis.get_view_interval()
    subs = (1,) if high > 3000 * low else (1, 2, 5) if high > 6 * low else (1, 1.5, 2, 3, 5, 7)
    axis.set_major_locator(LogLocator(subs=subs) if high > 2 * low else MaxNLocator(5))
    axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axis.set_minor_formatter(NullFormatter())


def _as_text(name: str) -> str:
    """Matplotlib reads mathematics between dollars, and hides a label that starts with "_"."""
    return " " + printable(name).replace("$", r"\$")


def _draw(panel: Axes, rows: Sequence[_Placed], style: str, **options: Any) -> None:
    if rows:
        panel.plot([x for _, x, _ in rows], [y for _, _, y in rows], style, **options)


def _label(figure: Figure, panel: Axes, labels: Sequence[_Label]) -> None:
    """Each goes on the first side of its point where it covers nothing, or else on the last."""
    figure.draw_without_rendering()
    taken = [legend.get_window_extent()] if (legend := panel.get_legend()) else []
    spots = panel.transData.transform(np.vstack([line.get_xydata() for line in panel.lines]))
    for text, x, y in labels:
        for offset in _LABEL_OFFSETS:
            side = "left" if offset[0] > 0 else "right" if offset[0] else "center"
            label = panel.annotate(
                _as_text(text), (x, y), offset, textcoords="offset points", size=8, ha=side
            )
            box = label.get_window_extent()
            is_clear = not (box.count_overlaps(taken) or box.count_contains(spots))
            if offset == _LABEL_OFFSETS[-1] or (is_clear and box.y0 > panel.bbox.y0):
                taken.append(box)
                break
            label.remove()


def scatter(
    reports: Sequence[tuple[str, Sequence[Point]]], x: Measure, y: Measure, with_front: bool = False
) -> str:
    """A line for each voice, with its peers as crosses. The first has its other sweeps too."""
    figure, (panel,) = _figure(1)
    labels: list[_Label] = []
    drawn: set[tuple[str, int | None]] = set()  # voices of one language have the same peers
    for index, (name, points) in enumerate(reports):
        placed = ((point, x.of(point), y.of(point)) for point in points)
        rows = [(point, a, b) for point, a, b in placed if a is not None and b is not None]
        curve = sorted((r for r in rows if r[0].sweep in _CURVE), key=lambda r: r[0].bytes or 0)
        _draw(panel, curve, "o-", color=f"C{index}", label=_as_text(name), markersize=5)
        peers = [r for r in rows if r[0].sweep == "peer" and (r[0].label, r[0].bytes) not in drawn]
        drawn |= {(point.label, point.bytes) for point, _, _ in peers}
        _draw(panel, peers, "x", color=f"C{index}" if index else "0.15")
        labels += [(f"{p.label}, {name}" if index else p.label, a, b) for p, a, b in peers]
        if index:
            continue
        if x is not SIZE:
            labels += [(p.label, a, b) for p, a, b in (*curve[:1], *curve[1:][-1:])]
        for sweep, marker in _MARKERS.items():
            own = [row for row in rows if row[0].sweep == sweep]
            _draw(panel, own, marker, color="C0", fillstyle="none", markersize=5, label=f" {sweep}")
        if with_front and len(rows) > len(curve) + len(peers):
            front = sorted((row for row in rows if row[0].is_pareto), key=lambda row: row[1])
            _draw(panel, front, ":", color="0.5", label=" Pareto front", zorder=1)
    scales = ("log" if measure.is_log else "linear" for measure in (x, y))
    panel.set(
        xlabel=x.label, ylabel=y.label, **dict(zip(("xscale", "yscale"), scales, strict=True))
    )
    panel.margins(0.12)
    if y.starts_at_zero:
        panel.set(ylim=(0, 1.05 * panel.get_ylim()[1]))
    for axis, measure in (panel.xaxis, x), (panel.yaxis, y):
        if measure.is_log:
            _plain_log_ticks(axis)
    if panel.lines:
        panel.legend(frameon=False, fontsize=8)
        _label(figure, panel, labels)
    return _svg(figure)


def usage_within_leaves(paper: PaperFigures) -> str:
    figure, panels = _figure(2)
    for panel, (title, counts) in zip(panels, paper.leaf_usage.items(), strict=True):
        panel.bar(range(1, len(counts) + 1), counts)
        panel.set(title=title, xlabel="Unit, most used first", ylabel="Times used")
    return _svg(figure)


def cost_against_text(paper: PaperFigures) -> str:
    figure, (panel,) = _figure(1)
    for name, curve in paper.costs.items():
        panel.plot(*zip(*curve, strict=True), "o-", label=name)
    for (name, cost), style in zip(paper.baselines.items(), (":", "--"), strict=False):
        panel.axhline(cost, color="0.3", linestyle=style, label=name)
    panel.set(xscale="log", xlabel="Sentences of usage text", ylabel=COST.label)
    panel.legend(frameon=False, fontsize=8)
    return _svg(figure)


def relative_time(paper: PaperFigures) -> str:
    figure, (panel,) = _figure(1)
    panel.bar(list(paper.relative_times), list(paper.relative_times.values()))
    panel.set(ylabel="Time, against all units")
    return _svg(figure)
