"""A clip's alignment as tiers of words and phones, for the page and for correcting in Praat."""

import itertools
from pathlib import Path

from sayso.builder.align.alignment import Utterance
from sayso.builder.pronouncer import PhoneSet
from sayso.formats import review
from sayso.formats.atomic import write_bytes
from sayso.formats.labels import Segment, to_textgrid
from sayso.formats.phoneset import spell


def tiers_of(utterance: Utterance, phone_set: PhoneSet) -> dict[str, list[Segment]]:
    alignment = utterance.alignment
    names = spell(phone_set, alignment.phones.tolist(), alignment.stress.tolist()).split()
    times = alignment.times.astype(float).round(4).tolist()
    phones = [Segment(name, start, end) for name, (start, _, end) in zip(names, times, strict=True)]
    words = []
    for word, group in itertools.groupby(range(len(phones)), lambda row: alignment.words[row]):
        rows = list(group)
        spelling = utterance.transcript.words[word].spelling
        words.append(Segment(spelling, times[rows[0]][0], times[rows[-1]][2]))
    return {"words": words, "phones": phones}


def export(phone_set: PhoneSet, review_folder: Path, utterance: Utterance) -> None:
    """Write the clip's TextGrid, unless the user has changed the one that is there."""
    name, recording = utterance.transcript.name, utterance.transcript.analysis
    tiers, path = tiers_of(utterance, phone_set), review.labels_path(review_folder, name)
    clip_seconds = round(len(recording.load().samples) / recording.sample_rate, 4)
    end_seconds = max(clip_seconds, tiers["phones"][-1].end_seconds)
    _, stamp = review.stamps(to_textgrid(tiers, end_seconds), path)
    tiers[review.STAMP_TIER] = [Segment(stamp, 0, end_seconds)]
    if not review.corrected_labels(review_folder, name):
        write_bytes(path, to_textgrid(tiers, end_seconds).encode())
