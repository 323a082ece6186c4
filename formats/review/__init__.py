"""A corpus's review folder: the user's decisions and corrected labels. See docs/review.md."""

import unicodedata
from collections.abc import Iterable
from pathlib import Path

from sayso.formats.corpus import Clip
from sayso.formats.review.decisions import DECISIONS, Decision
from sayso.formats.review.history import read_decisions
from sayso.formats.review.labels import (
    LABELS,
    STAMP_TIER,
    corrected_labels,
    is_corrected,
    labels_path,
    stamps,
)

__all__ = [
    "DECISIONS",
    "LABELS",
    "STAMP_TIER",
    "Decision",
    "corrected_labels",
    "labels_path",
    "read_decisions",
    "stamps",
    "unused",
]


def unused(review_folder: Path, clips: Iterable[Clip]) -> list[str]:
    """A message for each part of the review that bears on none of these clips."""
    recordings, paths = set(), set()
    for clip in clips:
        recordings.add(clip.recording_name)
        paths.add(labels_path(review_folder, clip.name).name)
    named = {decision.recording for decision in read_decisions(review_folder)}
    return [
        f'{review_folder / DECISIONS}: no usable recording is called "{name}".'
        for name in sorted(named - recordings)
    ] + [
        f"{path}: is named after no usable clip, so it has no effect."
        for path in sorted((review_folder / LABELS).glob("[!.]*.TextGrid"))
        if unicodedata.normalize("NFC", path.name) not in paths and is_corrected(path)
    ]
