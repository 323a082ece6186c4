"""The data of Hamza and Donovan's figures 1, 2 and 4, for one of our voices."""

import contextlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayso import SaysoError
from sayso.builder.options import ShrinkOptions
from sayso.builder.preselect import preselect_and_encode
from sayso.builder.preselect.usage import count_usage
from sayso.formats.voice import VoiceData, to_bytes
from sayso.tools.bench.measure import Sayso, measure_speed

_SHARES = (0.5, 0.3)
_TEXT_LENGTHS = (100, 1000, 10_000)
_TIMED_SENTENCES = 100


@dataclass(frozen=True)
class PaperFigures:
    leaf_usage: dict[str, list[int]]  # of a busy and a quiet leaf, most used unit first
    costs: dict[str, list[tuple[int, float]]]  # by sentences of usage text
    baselines: dict[str, float]  # costs that need no usage text
    relative_times: dict[str, float]


def _leaf_usage(full: VoiceData, usage: Sequence[str]) -> dict[str, list[int]]:
    counts = count_usage(full, usage).counts
    totals, sizes = np.bincount(full.leaves, counts), full.leaf_sizes
    large = np.flatnonzero((sizes >= np.median(sizes[totals > 0])) & (totals > 0))
    ranked = large[np.argsort(totals[large], kind="stable")]
    chosen = {"A busy leaf": ranked[-1], "A quiet leaf": ranked[len(ranked) // 10]}
    return {
        name: sorted(counts[full.leaves == leaf].tolist(), reverse=True)
        for name, leaf in chosen.items()
    }


def measure_paper(
    full: VoiceData, usage: Sequence[str], held_out: Sequence[str], folder: Path
) -> PaperFigures:
    def engine(name: str, options: ShrinkOptions) -> Sayso:
        path = folder / f"{name} {len(options.usage or ())}.voice"
        path.write_bytes(to_bytes(preselect_and_encode(full, options)))
        return Sayso(path, {})

    engines = {"all units": engine("all", ShrinkOptions("none"))}
    with contextlib.suppress(SaysoError):  # a voice that is already small has no such share
        engines["50%, the first"] = engine("first", ShrinkOptions("first", keep=_SHARES[0]))
    baselines = {name: voice.mean_cost(held_out) for name, voice in engines.items()}
    costs: dict[str, list[tuple[int, float]]] = {}
    for share in _SHARES:
        name = f"{share:.0%}, by usage"
        with contextlib.suppress(SaysoError):
            for length in [*(n for n in _TEXT_LENGTHS if n < len(usage)), len(usage)]:
                sample = [usage[i * len(usage) // length] for i in range(length)]
                engines[name] = engine(name, ShrinkOptions("usage", sample, keep=share))
                costs.setdefault(name, []).append((length, engines[name].mean_cost(held_out)))
    speeds = measure_speed(list(engines.values()), held_out[:_TIMED_SENTENCES], 3)
    times = {name: speed.rtf / speeds[0].rtf for name, speed in zip(engines, speeds, strict=True)}
    return PaperFigures(_leaf_usage(full, usage), costs, baselines, times)
