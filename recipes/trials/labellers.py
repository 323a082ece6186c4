"""How well the labellers agree with each other, and with the HTS demo's labels of slt."""

from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np
from bench import Bench, aligned, print_table

from sayso.builder.align.alignment import Alignment
from sayso.builder.options import CHOICES, AlignOptions, ExamineOptions

_N_CLIPS = 200
_NEAR_SECONDS = 0.02


def agreement(ours: dict[str, Alignment], theirs: dict[str, Alignment]) -> float:
    """The share of phones that start near each other, of those that both have in common."""
    offsets = []
    for name in ours.keys() & theirs.keys():
        a, b = ours[name], theirs[name]
        matcher = SequenceMatcher(None, a.phones.tolist(), b.phones.tolist(), autojunk=False)
        for i, j, n in matcher.get_matching_blocks():
            offsets.append(a.times[i : i + n, 0] - b.times[j : j + n, 0])
    return float(np.mean(np.abs(np.concatenate(offsets)) <= _NEAR_SECONDS))


def run(bench: Bench) -> None:
    slt = bench.corpus("slt")
    slt = replace(slt, clips=slt.clips[:_N_CLIPS])
    ways = {name: ExamineOptions(align=AlignOptions(name)) for name in CHOICES["aligner"]}
    ways["HTS demo"] = ExamineOptions(
        align=AlignOptions(labels=bench.corpora / "arctic_slt_labels")
    )
    found = {
        name: {u.transcript.name: u.alignment for u in aligned(slt, way)}
        for name, way in ways.items()
    }
    print_table(
        ["", "Clips", *found],
        *(
            [name, len(a), *("" if a is b else f"{agreement(a, b):.0%}" for b in found.values())]
            for name, a in found.items()
        ),
    )
