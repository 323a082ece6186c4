"""Finds where each phone lies in its clip: by an aligner, or from the user's labels."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from sayso.builder import workers
from sayso.builder.align import given
from sayso.builder.align.alignment import Alignment, Transcript, Utterance
from sayso.builder.align.automatic import run_aligner
from sayso.builder.arrays import Bools
from sayso.builder.clips import Clips, attempt, drop
from sayso.builder.options import AlignOptions
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.labels import find_labels
from sayso.formats.review import corrected_labels

_MIN_PHONES = 300  # about ten sentences, or half a minute
_SAME_SECONDS = 0.002
_WILL_NOT_ALIGN = "will not align; check that its text is what is said."

_Labels = Alignment | DroppedClip


def _read(phone_set: PhoneSet, encoding: str | None, job: tuple[Path, Transcript]) -> _Labels:
    path, transcript = job
    read = partial(given.align, phone_set, *job, encoding)
    return attempt(transcript.clip, Cause.LABELS, path, read)


def _from_files(
    transcripts: Sequence[Transcript],
    paths: Sequence[Path | None],
    phone_set: PhoneSet,
    encoding: str | None = None,
) -> list[_Labels | None]:
    jobs = [(path, clip) for path, clip in zip(paths, transcripts, strict=True) if path]
    found = iter(workers.map("Reading labels", partial(_read, phone_set, encoding), jobs))
    return [next(found) if path else None for path in paths]


def _from_folder(
    transcripts: Sequence[Transcript], folder: Path, phone_set: PhoneSet, encoding: str | None
) -> list[_Labels]:
    paths = [find_labels(folder, clip.name) for clip in transcripts]
    read = _from_files(transcripts, paths, phone_set, encoding)
    return [
        found or DroppedClip(t.name, Cause.LABELS, str(folder), f'has no labels for "{t.name}".')
        for t, found in zip(transcripts, read, strict=True)
    ]


def _from_aligner(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, aligner: str | None
) -> list[_Labels]:
    return [
        found or drop(t.clip, Cause.ALIGNMENT, _WILL_NOT_ALIGN)
        for t, found in zip(speakers[0], run_aligner(speakers, phone_set, aligner), strict=True)
    ]


def _changed(corrected: Alignment, usual: _Labels) -> Bools:
    if isinstance(usual, DroppedClip):
        return np.ones(len(corrected.phones), bool)
    offsets = np.abs(corrected.times[:, None, ::2] - usual.times[:, ::2]).max(axis=2)
    is_same = (offsets < _SAME_SECONDS) & (corrected.phones[:, None] == usual.phones)
    return np.asarray(~is_same.any(axis=1))


def _utterance(
    transcript: Transcript, usual: _Labels, corrected: _Labels | None
) -> Utterance | DroppedClip:
    if isinstance(found := corrected or usual, DroppedClip):
        return found
    changed = _changed(found, usual) if corrected else np.zeros(len(found.phones), bool)
    return Utterance(transcript, found, changed)


def _check_enough(clips: Clips[Any], usable: Sequence[Transcript], least: int) -> None:
    if not usable:
        raise clips.refusal("no clip is usable.")
    if (n_phones := sum(clip.n_phones for clip in usable)) < least:
        raise clips.refusal(
            f"too small: {n_phones} phones in {len(usable)} usable clip{'s' * (len(usable) > 1)}. "
            f"A voice needs {least} (ten sentences), and is good from about half an hour."
        )


def _check_most_align(clips: Clips[Utterance], labels: Sequence[_Labels]) -> None:
    n_failed = sum(isinstance(one, DroppedClip) and one.cause is Cause.ALIGNMENT for one in labels)
    if 2 * n_failed > len(labels):
        raise clips.refusal(
            "most clips ({0} of {1}) will not align. Is the text out of step with the audio?",
            *(n_failed, len(labels)),
        )


def align(
    clips: Clips[Transcript],
    helpers: Sequence[Clips[Transcript]],
    phone_set: PhoneSet,
    options: AlignOptions,
    review: Path | None,
) -> Clips[Utterance]:
    """`helpers` are other speakers to train the aligner on. Labels corrected in `review` win."""
    _check_enough(clips, transcripts := clips.kept, _MIN_PHONES)
    for helper in helpers:
        _check_enough(helper, helper.kept, 1)
    paths = [corrected_labels(review, clip.name) if review else None for clip in transcripts]
    corrected = _from_files(transcripts, paths, phone_set)
    if options.labels:
        usual = _from_folder(transcripts, options.labels, phone_set, options.encoding)
    else:
        speakers = [transcripts, *(helper.kept for helper in helpers)]
        usual = _from_aligner(speakers, phone_set, options.aligner)
    utterances: Clips[Utterance] = clips.become(map(_utterance, transcripts, usual, corrected))
    _check_most_align(utterances, [c or u for c, u in zip(corrected, usual, strict=True)])
    _check_enough(utterances, [utterance.transcript for utterance in utterances.kept], _MIN_PHONES)
    return utterances
