"""Finds where each phone of a transcript lies in its recording."""

import functools
from collections.abc import Callable, Sequence
from pathlib import Path

from sayso.builder.align import dtw, given, hmm, sphinx
from sayso.builder.align.alignment import Alignment, PhoneSet, Transcript, spread_sample, where
from sayso.builder.align.mixtures import Mixtures
from sayso.builder.attempt import attempt
from sayso.builder.cache import Arrays, code_digest, digest
from sayso.builder.workshop import Workshop
from sayso.formats.errors import SaysoError

ALIGNERS = ("sphinx+hmm", "hmm", "sphinx", "dtw")
_TRAINING_PHONES = 30_000  # for each speaker; more changes little and takes longer
_SEED_PHONES = 9_000  # PocketSphinx is slow, and the HMMs need only a start

_Aligner = Callable[[Transcript], Alignment | None]


def _key(transcript: Transcript) -> str:
    words = [(word.word_class, word.boundary) for word in transcript.words]
    return digest(transcript.recording.key, words, transcript.pronunciations)


def _phone_set_key(phone_set: PhoneSet) -> str:
    return digest(code_digest("align"), [(p.name, sorted(p.features)) for p in phone_set])


def _cached(aligner: _Aligner, aligner_key: str, transcript: Transcript) -> Alignment | None:
    def make() -> Arrays:
        alignment = aligner(transcript)
        return vars(alignment) if alignment else {}

    cache = transcript.recording.cache
    return Alignment.from_arrays(cache.fetch(digest(aligner_key, _key(transcript)), make))


def _with_sphinx(
    transcripts: Sequence[Transcript], phone_set: PhoneSet, workshop: Workshop
) -> list[Alignment | None]:
    aligner = functools.partial(sphinx.align, phone_set)
    job = functools.partial(_cached, aligner, _phone_set_key(phone_set))
    return workshop.map("Aligning with PocketSphinx", job, transcripts)


def _with_dtw(
    transcripts: Sequence[Transcript], phone_set: PhoneSet, workshop: Workshop
) -> list[Alignment | None]:
    """Not cached: it is quick, and depends on the whole engine and the bundled voice."""
    return workshop.map("Warping", functools.partial(dtw.align, phone_set), transcripts)


def _check_in_step(transcripts: Sequence[Transcript], found: Sequence[Alignment | None]) -> None:
    """HMMs would learn to fit any text, and no clip would then stand out as wrong."""
    failed = [clip for clip, alignment in zip(transcripts, found, strict=True) if not alignment]
    if 2 * len(failed) > len(found):
        raise SaysoError(
            f"{where(failed[0].clip)}: will not align, nor will most clips ({len(failed)} of "
            f"{len(found)} tried). Is the transcript out of step with the audio? If it is right, "
            "use --aligner hmm."
        )


def _with_hmm(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, seeded: bool, workshop: Workshop
) -> list[Alignment | None]:
    samples = [[clips[i] for i in spread_sample(clips, _TRAINING_PHONES)] for clips in speakers]

    def train() -> Arrays:
        pooled = [clip for sample in samples for clip in sample]
        seeds: list[Alignment | None] = [None] * len(pooled)
        if seeded:
            step = 1 + sum(clip.n_phones for clip in pooled) // _SEED_PHONES
            seeds[::step] = _with_sphinx(pooled[::step], phone_set, workshop)
            _check_in_step(pooled[::step], seeds[::step])
        model = workshop.run("Training the aligner", hmm.train, samples, phone_set, seeds)
        return {"weights": model.mixtures.weights, "mean": model.mean, "deviation": model.deviation}

    key = digest(_phone_set_key(phone_set), seeded, [list(map(_key, clips)) for clips in samples])
    stored = speakers[0][0].recording.cache.fetch(key, train)
    model = hmm.AcousticModel(Mixtures(stored["weights"]), stored["mean"], stored["deviation"])
    job = functools.partial(_cached, functools.partial(hmm.align, model, phone_set), key)
    return workshop.map("Aligning", job, speakers[0])


def _from_labels(phone_set: PhoneSet, job: tuple[Path, Transcript]) -> Alignment | str:
    path, transcript = job
    return attempt(path, lambda: given.align(phone_set, path, transcript))


def read_alignments(
    labelled: Sequence[tuple[Path, Transcript]], phone_set: PhoneSet, workshop: Workshop
) -> list[Alignment | str]:
    """For each clip, the alignment that its labels give, or else what is wrong with them."""
    return workshop.map("Reading labels", functools.partial(_from_labels, phone_set), labelled)


def align(
    speakers: Sequence[Sequence[Transcript]],
    phone_set: PhoneSet,
    aligner: str | None,
    workshop: Workshop,
) -> list[Alignment | str]:
    """For each clip of the first speaker, its alignment or else why it has none.

    The other speakers only help to train the HMMs.
    """
    unknown = sphinx.unknown_phones(phone_set)
    aligner = aligner or ("hmm" if unknown else "sphinx+hmm")
    if unknown and "sphinx" in aligner:
        raise SaysoError(f'PocketSphinx does not know the phone "{unknown[0]}"; use --aligner hmm.')
    if aligner == "sphinx":
        found = _with_sphinx(speakers[0], phone_set, workshop)
    elif aligner == "dtw":
        found = _with_dtw(speakers[0], phone_set, workshop)
    else:
        found = _with_hmm(speakers, phone_set, aligner == "sphinx+hmm", workshop)
    return [
        alignment
        or f"{where(transcript.clip)}: will not align; check that its text is what is said."
        for transcript, alignment in zip(speakers[0], found, strict=True)
    ]
