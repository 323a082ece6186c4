"""Plants labelling faults in 2% of the segments, and sees which detectors find them."""

import io
from dataclasses import replace

import matplotlib
import numpy as np
from bench import Bench, aligned, print_table
from matplotlib.figure import Figure
from planting import CLASSES, KINDS, SOUND, classes_of, plant
from scipy import special

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.detect import detect_outliers
from sayso.builder.options import AlignOptions, ExamineOptions
from sayso.builder.phone_table import cut_phones
from sayso.builder.pronouncer import Pronouncer
from sayso.formats.atomic import write_bytes

_SHARE, _SEED = 0.02, 1
_PAPERS = ("duration", "confidence", "spectrum")
_PAPER_FLAGGED = 0.245  # at which Barnard and Davel caught 43.4%
_TICKS = np.array([0.01, 0.05, 0.2, 0.5, 0.8])


def _severities(
    bench: Bench, speaker: str, options: ExamineOptions
) -> tuple[dict[str, Floats], Ints, Ints]:
    """Each segment's severity by detector, its kind of fault, and its class."""
    phone_set = Pronouncer().phone_set
    utterances = aligned(bench.corpus(speaker), options)
    spoilt, kinds = plant([u.alignment for u in utterances], phone_set, _SHARE, _SEED)
    utterances = [replace(u, alignment=a) for u, a in zip(utterances, spoilt, strict=True)]
    phones = cut_phones(utterances)
    spoken = phones.take(phones.ids > 0)
    all_scores = detect_outliers(utterances, phones, Pronouncer().language, options.detect).scores
    severities = {name: v.severity for name in _PAPERS for v in all_scores if v.detector == name}
    pooled = replace(options.detect, outliers=("spectrum",), covariance="pooled")
    scores = detect_outliers(utterances, phones, Pronouncer().language, pooled).scores[0]
    severities["spectrum, pooled"] = scores.severity
    severities["all"] = np.max([scores.severity for scores in all_scores], axis=0)
    return severities, kinds, classes_of(phone_set)[spoken.ids]


def _det_curve(severity: Floats, is_faulty: Bools) -> tuple[Floats, Floats]:
    """False alarms and misses, as normal deviates."""
    alarms = np.geomspace(0.003, 0.8, 40)
    thresholds = np.quantile(severity[~is_faulty], 1 - alarms)
    misses = (severity[is_faulty, None] <= thresholds).mean(axis=0)
    return special.ndtri(alarms), special.ndtri(misses.clip(0.003, 0.997))


def _plot(severities: dict[str, Floats], is_faulty: Bools, classes: Ints) -> bytes:
    figure = Figure(figsize=(9, 5.6), layout="constrained")
    groups = {"all phones": classes >= 0} | {c: classes == i for i, c in enumerate(CLASSES)}
    ticks, labels = special.ndtri(_TICKS), [f"{100 * tick:g}" for tick in _TICKS]
    for index, (title, rows) in enumerate(groups.items(), 1):
        panel = figure.add_subplot(2, 3, index, title=title, xlim=(-2.8, 0.9), ylim=(-2.6, 1.9))
        for name, severity in severities.items():
            panel.plot(*_det_curve(severity[rows], is_faulty[rows]), label=name)
        panel.set(xticks=ticks, xticklabels=labels, yticks=ticks, yticklabels=labels)
        panel.grid(color="0.9")
    figure.legend(*panel.get_legend_handles_labels(), loc="outside upper center", ncols=5)
    figure.supxlabel("Sound segments flagged (%)")
    figure.supylabel("Faults missed (%)")
    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "sayso"}):
        figure.savefig(stream, format="svg", metadata={"Date": None, "Creator": None})
    return stream.getvalue()


def _rates(flagged: Bools, kinds: Ints) -> list[str]:
    groups = [kinds >= SOUND, kinds != SOUND, *(kinds == kind for kind in range(len(KINDS)))]
    return [f"{flagged[group].mean():.1%}" if group.any() else "" for group in groups]


def _at_papers_rate(severity: Floats, kinds: Ints) -> str:
    return f"{np.mean(severity[kinds != SOUND] > np.quantile(severity, 1 - _PAPER_FLAGGED)):.1%}"


def run(bench: Bench) -> None:
    ways = {
        "slt": ExamineOptions(align=AlignOptions(labels=bench.corpora / "arctic_slt_labels")),
        "bdl": ExamineOptions(),
    }
    for speaker, options in ways.items():
        severities, kinds, classes = _severities(bench, speaker, options)
        print(f"{speaker}: {len(kinds):,} segments; faulty by kind {np.bincount(kinds + 1)[1:]}\n")
        rows = [(name, severity, kinds) for name, severity in severities.items()]
        for i, name in enumerate(CLASSES):
            rows.append((f"all, on {name}", severities["all"][classes == i], kinds[classes == i]))
        print_table(
            ["Detector", "Flagged", "Caught", *KINDS, f"Caught at {_PAPER_FLAGGED:.1%}"],
            *([name, *_rates(s > 1, own), _at_papers_rate(s, own)] for name, s, own in rows),
        )
        write_bytes(bench.folder / f"det-{speaker}.svg", _plot(severities, kinds != SOUND, classes))
