"""Runs one of the aligners over a corpus."""

from collections.abc import Callable, Sequence
from functools import partial

from sayso.builder import workers
from sayso.builder.align import dtw, hmm, sphinx
from sayso.builder.align.alignment import Alignment, Transcript, spread_sample
from sayso.builder.align.mixtures import Mixtures
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.clips import where
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.errors import OptionError

_TRAINING_PHONES = 30_000  # for each speaker; more changes little and takes longer
_SEED_PHONES = 9_000  # PocketSphinx is slow, and the HMMs need only a start
# The source of best_path, since the extension differs from one compilation to the next.
_CODE = ("builder/align/*.py", "builder/native/best_path.c")

_Aligner = Callable[[Transcript], Alignment | None]


def _key(transcript: Transcript) -> str:
    words = [(word.word_class, word.boundary) for word in transcript.words]
    return digest(transcript.analysis.key, words, transcript.pronunciations)


def _phone_set_key(phone_set: PhoneSet) -> str:
    return digest(code_digest(*_CODE), [(p.name, sorted(p.features)) for p in phone_set])


def _cached(aligner: _Aligner, aligner_key: str, transcript: Transcript) -> Alignment | None:
    def make() -> Arrays:
        alignment = aligner(transcript)
        return vars(alignment) if alignment else {}

    return Alignment.from_arrays(the_cache().fetch(digest(aligner_key, _key(transcript)), make))


def _with_sphinx(transcripts: Sequence[Transcript], phone_set: PhoneSet) -> list[Alignment | None]:
    job = partial(_cached, partial(sphinx.align, phone_set), _phone_set_key(phone_set))
    return workers.map("Aligning with PocketSphinx", job, transcripts)


def _check_in_step(transcripts: Sequence[Transcript], found: Sequence[Alignment | None]) -> None:
    """HMMs would learn to fit any text, and no clip would then stand out as wrong."""
    failed = [clip for clip, alignment in zip(transcripts, found, strict=True) if not alignment]
    if 2 * len(failed) > len(found):
        raise OptionError(
            "{0}: will not align, nor will most clips ({1} of {2} tried). Is the transcript out of "
            "step with the audio? If it is right, use {aligner:hmm}.",
            *(where(failed[0].clip), len(failed), len(found)),
        )


def _with_hmm(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, seeded: bool
) -> list[Alignment | None]:
    samples = [[clips[i] for i in spread_sample(clips, _TRAINING_PHONES)] for clips in speakers]

    def train() -> Arrays:
        pooled = [clip for sample in samples for clip in sample]
        seeds: list[Alignment | None] = [None] * len(pooled)
        if seeded:
            step = 1 + sum(clip.n_phones for clip in pooled) // _SEED_PHONES
            seeds[::step] = _with_sphinx(pooled[::step], phone_set)
            _check_in_step(pooled[::step], seeds[::step])
        model = workers.run("Training the aligner", hmm.train, samples, phone_set, seeds)
        return {"weights": model.mixtures.weights, "mean": model.mean, "deviation": model.deviation}

    key = digest(_phone_set_key(phone_set), seeded, [list(map(_key, clips)) for clips in samples])
    stored = the_cache().fetch(key, train)
    model = hmm.AcousticModel(Mixtures(stored["weights"]), stored["mean"], stored["deviation"])
    job = partial(_cached, partial(hmm.align, model, phone_set), key)
    return workers.map("Aligning", job, speakers[0])


def run_aligner(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, aligner: str | None
) -> list[Alignment | None]:
    """For each clip of the first speaker. The others only help to train the HMMs."""
    unknown = sphinx.unknown_phones(phone_set)
    aligner = aligner or ("hmm" if unknown or not sphinx.is_installed() else "sphinx+hmm")
    if "sphinx" in aligner and not sphinx.is_installed():
        raise OptionError("PocketSphinx is not installed; use {aligner:hmm}.")
    if unknown and "sphinx" in aligner:
        raise OptionError(
            'PocketSphinx does not know the phone "{0}"; use {aligner:hmm}.', unknown[0]
        )
    if aligner == "sphinx":
        return _with_sphinx(speakers[0], phone_set)
    if aligner == "dtw":  # not cached: it is quick, and depends on the engine and the bundled voice
        return workers.map("Warping", partial(dtw.align, phone_set), speakers[0])
    return _with_hmm(speakers, phone_set, aligner == "sphinx+hmm")
