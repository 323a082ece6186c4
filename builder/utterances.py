"""From a corpus to aligned utterances, setting aside the clips that cannot be used."""

from collections.abc import Sequence
from dataclasses import dataclass

from sayso.builder.align import align, read_alignments
from sayso.builder.align.alignment import Alignment, Transcript, pronunciations
from sayso.builder.analysis.recording import analyse
from sayso.builder.cache import Cache
from sayso.builder.options import BuildOptions
from sayso.builder.workshop import Workshop
from sayso.formats.corpus import Corpus
from sayso.formats.errors import SaysoError

MIN_PHONES = 300  # about ten sentences, or half a minute
_MAX_CLIP_PHONES = 3000


@dataclass(frozen=True)
class Utterance:
    transcript: Transcript
    alignment: Alignment


def _transcribe(
    corpus: Corpus, options: BuildOptions, workshop: Workshop
) -> tuple[list[Transcript], list[str]]:
    paths = [clip.audio_path for clip in corpus.clips]
    recordings = analyse(paths, options.sample_rate, Cache(options.work_folder), workshop)
    transcripts, problems = [], list(corpus.problems)
    for clip, recording in zip(corpus.clips, recordings, strict=True):
        read = options.language.read(clip.text or "", options.lexicon)
        words = tuple(word for word in read if word.phones)
        if isinstance(recording, str):
            problems.append(recording)
        elif not words:
            problems.append(f"{clip.audio_path}: its text has no words.")
        elif sum(len(word.phones) for word in words) > _MAX_CLIP_PHONES:
            problems.append(f"{clip.audio_path}: its text has over {_MAX_CLIP_PHONES} phones.")
        else:
            variants = tuple(pronunciations(options.language, word) for word in words)
            transcripts.append(Transcript(clip, recording, words, variants))
    _check_size(corpus, transcripts, problems)
    return transcripts, problems


def _check_size(corpus: Corpus, usable: Sequence[Transcript], problems: Sequence[str]) -> None:
    n_phones = sum(clip.n_phones for clip in usable)
    if n_phones < MIN_PHONES:
        raise SaysoError(
            f"{corpus.folder}: too small: {len(usable)} usable clips with {n_phones} phones. A "
            f"voice needs {MIN_PHONES} (ten sentences), and is good from about half an hour."
            + "".join(f"\n  {problem}" for problem in problems[:10])
        )


def align_corpus(
    corpus: Corpus, options: BuildOptions, workshop: Workshop
) -> tuple[list[Utterance], list[str]]:
    """The usable clips, and a message for each of the others."""
    transcripts, problems = _transcribe(corpus, options, workshop)
    phone_set = options.language.phones
    if options.labels:
        results = read_alignments(options.labels, transcripts, phone_set, workshop)
    else:
        others = [_transcribe(other, options, workshop)[0] for other in options.other_speakers]
        results = align([transcripts, *others], phone_set, options.aligner, workshop)
    problems += [result for result in results if isinstance(result, str)]
    utterances = [
        Utterance(transcript, result)
        for transcript, result in zip(transcripts, results, strict=True)
        if not isinstance(result, str)
    ]
    _check_size(corpus, [utterance.transcript for utterance in utterances], problems)
    return utterances, problems
