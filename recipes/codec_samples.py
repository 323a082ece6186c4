"""Writes some recordings as they are and as the codec gives them back, for a judge to compare.

usage: python recipes/codec_samples.py CORPUS FOLDER KBPS [KBPS ...]

The codec is trained on the first clips, and codes the last. Each is cut at its pitch marks into
units of about 45 ms, all of one type. FOLDER gets text.txt, recorded/, and a folder for each rate.
"""

import itertools
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import soundfile

from sayso.builder.analysis import analyse
from sayso.builder.analysis.clip import Measurements
from sayso.builder.clips import Clips
from sayso.builder.codec import UnitAudio, decode_unit, encode_run, train_codec
from sayso.builder.workers import use_workers
from sayso.formats.corpus import read_corpus

_N_TRAINING, _N_CODED = 24, 20
_RATE_HZ, _UNIT_SECONDS = 16_000, 0.045


class Runs(NamedTuple):
    training: list[list[UnitAudio]]
    coded: list[list[UnitAudio]]
    texts: list[str]  # of the coded ones


def _units(measured: Measurements, rate: int) -> list[UnitAudio]:
    marks = measured.marks
    starts = range(0, marks[-1], round(_UNIT_SECONDS * rate))
    edges = np.union1d(np.searchsorted(marks, starts), len(marks) - 1)
    return [
        UnitAudio(
            0,
            measured.samples[marks[a] : marks[b]],
            np.diff(marks[a : b + 1]),
            measured.voiced[a:b],
        )
        for a, b in itertools.pairwise(edges)
    ]


def _save(folder: Path, runs: Sequence[Sequence[UnitAudio]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for number, run in enumerate(runs, 1):
        samples = np.concatenate([unit.samples for unit in run])
        soundfile.write(folder / f"{number:04}.wav", samples, _RATE_HZ)


def analysed_runs(corpus: str, rate: int) -> Runs:
    clips = read_corpus(corpus).clips
    clips = clips[:_N_TRAINING] + clips[-_N_CODED:]
    with use_workers(1):
        analysed = analyse(Clips(Path(corpus), clips), rate)
    if analysed.dropped:
        sys.exit(str(analysed.dropped[0]))
    runs = [_units(clip.analysis.load(), rate) for clip in analysed.kept]
    texts = [f"{clip.text}" for clip in clips[_N_TRAINING:]]
    return Runs(runs[:_N_TRAINING], runs[_N_TRAINING:], texts)


def main(corpus: str, output: str, *rates: str) -> None:
    (training, runs, texts), folder = analysed_runs(corpus, _RATE_HZ), Path(output)
    _save(folder / "recorded", runs)
    (folder / "text.txt").write_text("".join(f"{text}\n" for text in texts))
    seconds = sum(len(unit.samples) for run in runs for unit in run) / _RATE_HZ
    for kbps in rates:
        codec = train_codec(training, _RATE_HZ, 1, float(kbps))
        coded = [encode_run(codec, run) for run in runs]
        _save(folder / kbps, [[decode_unit(codec, unit, 0) for unit in run] for run in coded])
        n_bytes = sum(len(unit) for run in coded for unit in run)
        print(f"{kbps} kbit/s asked, {n_bytes / seconds / 125:.1f} got")


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
