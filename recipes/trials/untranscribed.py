"""slt joined into ten-minute files: with no text, and with a text of which 5% is altered."""

import collections
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import Path

import numpy as np
from bench import Bench, aligned, examined, print_table
from chapters import Placed, join_clips

from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Bools
from sayso.builder.examination import Examination
from sayso.builder.options import ExamineOptions, OutlierOptions
from sayso.formats.corpus import Corpus, read_corpus

_ALTERED = 0.05
_SHARES = (0.5, 0.3)


def _joined(bench: Bench, name: str, altered: float | None) -> tuple[Corpus, list[Placed]]:
    placed = join_clips(bench.corpus("slt").clips, bench.folder / name, altered)
    return read_corpus(bench.folder / name), placed


def _reference(bench: Bench) -> Sequence[Utterance]:
    return aligned(bench.corpus("slt"), ExamineOptions())


def _are_right(found: Examination, reference: Sequence[Utterance], placed: list[Placed]) -> Bools:
    """Whether each phone is in step with those that the true text gives for that stretch."""
    places = {place.name: place for place in placed}
    rows: dict[Path, list[np.ndarray]] = collections.defaultdict(list)
    for true in reference:
        place, alignment = places[true.transcript.name], true.alignment
        times = alignment.times[:, 1] + place.start_seconds
        rows[place.path].append(np.column_stack([times, alignment.phones]))
    tables = {path: np.vstack(clips) for path, clips in rows.items()}
    right = []
    for utterance in found.utterances:
        part, ours = utterance.transcript.clip.part_of, utterance.alignment
        assert part
        table = tables[part.path]
        span = part.start_seconds + np.array([ours.times[0, 0] - 0.1, ours.times[-1, 2] + 0.1])
        theirs = table[slice(*np.searchsorted(table[:, 0], span)), 1].astype(int)
        right.append(np.zeros(len(ours.phones), bool))
        matcher = SequenceMatcher(None, ours.phones.tolist(), theirs.tolist(), autojunk=False)
        for first, _, n in matcher.get_matching_blocks():
            right[-1][first : first + n] = True
    return np.concatenate(right)


def _by_duration(bench: Bench, corpus: Corpus, share: float) -> OutlierOptions:
    """The paper's way to a share: of the confident phones, those nearest their mean duration."""
    detectors = OutlierOptions(duration_score="phone")
    found = examined(corpus, ExamineOptions(detect=detectors))
    scores = np.where(found.rejected_speech, np.inf, np.abs(found.outliers.duration_z))
    threshold = float(np.sort(scores)[round(share * len(scores))])
    return replace(detectors, outlier_threshold=round(threshold, 2))


def run_without_text(bench: Bench) -> None:
    (corpus, placed), reference = _joined(bench, "no-text", None), _reference(bench)
    ways = {"none": OutlierOptions(outliers=()), "default": OutlierOptions()}
    for share in _SHARES:
        by_duration = _by_duration(bench, corpus, share)
        ways[f"confident-{share}"] = OutlierOptions(confident_share=share)
        ways[f"duration-{by_duration.outlier_threshold}"] = by_duration
    rows = [["Clean", *[""] * 5, bench.wer("clean", bench.corpus("slt"), ExamineOptions())]]
    for name, detectors in ways.items():
        options = ExamineOptions(detect=detectors)
        found = examined(corpus, options)
        kept, right = ~found.rejected_speech, _are_right(found, reference, placed)
        cells = (kept, kept & ~right, ~kept & ~right, ~kept & right, kept & right)
        wer = bench.wer(f"no-text-{name}", corpus, options)
        rows.append([name, *(f"{cell.mean():.1%}" for cell in cells), wer])
    header = ["Pruning", "Kept", "False accepts", "True rejects", "False rejects", "True accepts"]
    print_table([*header, "WER"], *rows)


def run_with_altered_text(bench: Bench) -> None:
    (corpus, placed), reference = _joined(bench, "altered-text", _ALTERED), _reference(bench)
    found = examined(corpus, ExamineOptions())
    spoken_seconds = sum(np.diff(u.alignment.times[:, ::2]).sum() for u in reference)
    is_speech = found.phones.ids > 0
    seconds, kept = found.phones.duration_ms[is_speech] / 1000, ~found.rejected_speech
    right = _are_right(found, reference, placed)
    print_table(
        ["Speech in aligned clips", "In the voice", "Of that, rightly labelled"],
        [
            f"{seconds.sum() / spoken_seconds:.1%}",
            f"{seconds[kept].sum() / spoken_seconds:.1%}",
            f"{seconds[kept & right].sum() / seconds[kept].sum():.1%}",
        ],
    )
