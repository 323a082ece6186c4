"""The report's plots, as SVG. They need the `plots` extra."""

import io
from collections.abc import Sequence

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from sayso.tools.tradeoff.paper import PaperFigures
from sayso.tools.tradeoff.points import Point, quality

_COST = "Mean search cost, held out"
_WER = "Word error rate (%)"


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


def _log_x(panel: Axes, label: str) -> None:
    panel.set(xscale="log", xlabel=label)
    panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    panel.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    panel.xaxis.set_minor_formatter(NullFormatter())


def _scatter(panel: Axes, rows: Sequence[tuple[Point, float, float]]) -> None:
    for index, sweep in enumerate(dict.fromkeys(point.sweep for point, _, _ in rows)):
        own = [(x, y) for point, x, y in rows if point.sweep == sweep]
        marker = "x" if sweep == "peer" else "o"
        panel.plot(*zip(*own, strict=True), marker, color=f"C{index}", label=sweep)
    for point, x, y in rows:
        if point.sweep in ("size", "peer", "full"):
            panel.annotate(point.label, (x, y), xytext=(4, 5), textcoords="offset points", size=8)
    panel.margins(0.12)
    panel.legend(frameon=False, fontsize=8)


def size_against_quality(points: Sequence[Point], by_wer: bool) -> str:
    figure, (panel,) = _figure(1)
    rows = [
        (p, p.bytes / 1e6, y) for p in points if p.bytes and (y := quality(p, by_wer)) is not None
    ]
    front = sorted((x, y) for point, x, y in rows if point.is_pareto)
    if front and by_wer == (points[0].wer is not None):
        panel.plot(*zip(*front, strict=True), color="0.6", label="Pareto front")
    _log_x(panel, "Voice and lexicon (MB)")
    _scatter(panel, rows)
    panel.set(ylabel=_WER if by_wer else _COST, ylim=(0 if by_wer else None, None))
    return _svg(figure)


def speed_against_quality(points: Sequence[Point], by_wer: bool) -> str:
    figure, (panel,) = _figure(1)
    _log_x(panel, "CPU time for a second of speech (ms)")
    _scatter(panel, [(p, 1000 * p.rtf, y) for p in points if (y := quality(p, by_wer)) is not None])
    panel.set(ylabel=_WER if by_wer else _COST)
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
    panel.set(xscale="log", xlabel="Sentences of usage text", ylabel=_COST)
    panel.legend(frameon=False, fontsize=8)
    return _svg(figure)


def relative_time(paper: PaperFigures) -> str:
    figure, (panel,) = _figure(1)
    panel.bar(list(paper.relative_times), list(paper.relative_times.values()))
    panel.set(ylabel="Time, against all units")
    return _svg(figure)
