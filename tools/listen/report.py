"""A test's analysis as lines of text."""

from collections.abc import Iterator
from typing import Any

from sayso.formats.textfile import printable

_SIGNIFICANT_P = 0.05
_TITLES = {
    "mos": "Mean opinion score, 1 to 5",
    "preference": "Preferred, %",
    "rank": "Mean rank, 1 is best",
    "wer": "Word error rate, %",
    "f1": "Word F1",
}


def _cells(row: dict[str, Any]) -> str:
    mean = "-" if row["mean"] is None else f"{row['mean']:.2f}"
    interval = "{:.2f} to {:.2f}".format(*row["interval"]) if row["interval"] else "-"
    return f"{row['listeners']:9} {mean:>7} {interval:>18}"


def _table(title: str, measure: dict[str, Any]) -> Iterator[str]:
    rows = [(row["system"], _cells(row)) for row in measure["systems"]]
    for pair in measure["pairs"]:
        verdict = "  significant" if pair["p_corrected"] < _SIGNIFICANT_P else ""
        cells = f"{_cells(pair)} {pair['p_corrected']:12.3g}{verdict}"
        rows.append((" minus ".join(pair["systems"]), cells))
    for layer in measure["layers"]:
        rows += [
            (f"layer {layer['threshold']}: {r['system']}", _cells(r)) for r in layer["systems"]
        ]
    width = max(len(title), *(len(name) for name, _ in rows))
    p_heading = "  corrected p" if measure["pairs"] else ""
    yield f"{title:{width}}  listeners    mean       95% interval{p_heading}"
    for name, cells in rows:
        yield f"{printable(name):{width}}  {cells}"


def report_lines(report: dict[str, Any]) -> Iterator[str]:
    yield (
        f"Listeners counted: {report['listeners']} ({report['unfinished']} unfinished). "
        f"Left out: {len(report['left_out'])}. Sentences: {report['sentences']}."
    )
    for row in report["left_out"]:
        yield f"Listener {row['listener']} is left out: {row['reason']}."
    for name, measure in report["measures"].items() if report["listeners"] else ():
        yield ""
        yield from _table(_TITLES[name], measure)
