"""From a corpus to aligned utterances, setting aside the clips that cannot be used."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayso.builder.align import align, read_alignments
from sayso.builder.align.alignment import Alignment, Transcript, pronunciations, where
from sayso.builder.analysis.recording import analyse
from sayso.builder.arrays import Bools
from sayso.builder.cache import Cache
from sayso.builder.options import BuildOptions
from sayso.builder.split import split_corpus
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Corpus
from sayso.formats.errors import SaysoError
from sayso.formats.labels import find_labels
from sayso.formats.review import mended_labels

MIN_PHONES = 300  # about ten sentences, or half a minute
_MAX_CLIP_PHONES = 3000
_SAME_SECONDS = 0.002
_PROBLEMS_SHOWN = 10


@dataclass(frozen=True)
class Utterance:
    transcript: Transcript
    alignment: Alignment
    mended: Bools  # for each phone, whether a user set its label or its boundaries


def too_small(corpus: Corpus, cause: str, problems: Sequence[str]) -> SaysoError:
    """With the first few problems, which are likely to be why."""
    lines = [f"{corpus.folder}: {cause}", *problems[:_PROBLEMS_SHOWN]]
    if rest := problems[_PROBLEMS_SHOWN:]:
        lines.append(f"... and {len(rest):,} more.")
    return SaysoError("\n  ".join(lines))


def _check_size(
    corpus: Corpus, clips: Sequence[Transcript], problems: Sequence[str], least: int
) -> None:
    if not clips:
        raise too_small(corpus, "no clip is usable.", problems)
    if (n_phones := sum(clip.n_phones for clip in clips)) < least:
        cause = (
            f"too small: {n_phones} phones in {len(clips)} usable clip{'s' * (len(clips) > 1)}. "
            f"A voice needs {least} (ten sentences), and is good from about half an hour."
        )
        raise too_small(corpus, cause, problems)


def _transcribe(
    corpus: Corpus, options: BuildOptions, workshop: Workshop, least_phones: int
) -> tuple[list[Transcript], list[str]]:
    language, lexicon, cache = options.language, options.lexicon, Cache(options.work_folder)
    if not options.labels:  # labels are of the clips as they stand
        corpus = split_corpus(corpus, language, lexicon, options.recogniser, cache, workshop)
    paths = [clip.audio_path for clip in corpus.clips]
    recordings = analyse(paths, options.sample_rate, cache, workshop)
    transcripts, problems = [], list(corpus.problems)
    for clip, recording in zip(corpus.clips, recordings, strict=True):
        words = tuple(word for word in language.read(clip.text or "", lexicon) if word.phones)
        if isinstance(recording, str):
            problems.append(recording.replace(str(clip.audio_path), where(clip), 1))
        elif clip.text is None:
            problems.append(f"{where(clip)}: has no text, which --labels needs.")
        elif not words:
            problems.append(f"{where(clip)}: its text has no words.")
        elif sum(len(word.phones) for word in words) > _MAX_CLIP_PHONES:
            problems.append(f"{where(clip)}: its text has over {_MAX_CLIP_PHONES} phones.")
        else:
            variants = tuple(pronunciations(language, word) for word in words)
            transcripts.append(Transcript(clip, recording, words, variants))
    _check_size(corpus, transcripts, problems, least_phones)
    return transcripts, problems


def _labelled(
    transcripts: Sequence[Transcript],
    paths: Sequence[Path | None],
    options: BuildOptions,
    workshop: Workshop,
) -> list[Alignment | str | None]:
    jobs = [(path, clip) for path, clip in zip(paths, transcripts, strict=True) if path]
    found = iter(read_alignments(jobs, options.language.phones, workshop) if jobs else ())
    return [next(found) if path else None for path in paths]


def _label(
    transcripts: Sequence[Transcript], options: BuildOptions, workshop: Workshop
) -> list[Alignment | str]:
    if not (folder := options.labels):
        others = [_transcribe(other, options, workshop, 1)[0] for other in options.other_speakers]
        return align([transcripts, *others], options.language.phones, options.aligner, workshop)
    paths = [find_labels(folder, clip.name) for clip in transcripts]
    return [
        found or f'{folder}: has no labels for "{clip.name}".'
        for clip, found in zip(
            transcripts, _labelled(transcripts, paths, options, workshop), strict=True
        )
    ]


def _changed(mended: Alignment, automatic: Alignment | str) -> Bools:
    if isinstance(automatic, str):
        return np.ones(len(mended.phones), bool)
    offsets = np.abs(mended.times[:, None, ::2] - automatic.times[:, ::2]).max(axis=2)
    is_same = (offsets < _SAME_SECONDS) & (mended.phones[:, None] == automatic.phones)
    return np.asarray(~is_same.any(axis=1))


def align_corpus(
    corpus: Corpus, options: BuildOptions, workshop: Workshop
) -> tuple[list[Utterance], list[str]]:
    """The usable clips, and a message for each of the others."""
    transcripts, problems = _transcribe(corpus, options, workshop, MIN_PHONES)
    review = options.review_folder
    paths = [mended_labels(review, clip.name) if review else None for clip in transcripts]
    by_user = _labelled(transcripts, paths, options, workshop)
    utterances = []
    for clip, automatic, mended in zip(
        transcripts, _label(transcripts, options, workshop), by_user, strict=True
    ):
        if isinstance(found := mended or automatic, str):
            problems.append(found)
        else:
            changed = _changed(found, automatic) if mended else np.zeros(len(found.phones), bool)
            utterances.append(Utterance(clip, found, changed))
    _check_size(corpus, [utterance.transcript for utterance in utterances], problems, MIN_PHONES)
    return utterances, problems
