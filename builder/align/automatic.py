"""Runs one of the aligners over a corpus."""

from collections.abc import Callable, Sequence
from functools import partial

from sayso.builder import workers
from sayso.builder.align import dtw, hmm, sphinx
from sayso.builder.align.alignment import Alignment, Transcript, spread_sample
from sayso.builder.align.mixtures import Mixtures
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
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


def _with_dtw(transcripts: Sequence[Transcript], phone_set: PhoneSet) -> list[Alignment | None]:
    """Not cached: it is quick, and depends on the whole engine and the bundled voice."""
    return workers.map("Warping", partial(dtw.align, phone_set), transcripts)


_ALONE = {"sphinx": _with_sphinx, "dtw": _with_dtw}


def train_hmm(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, start: str
) -> tuple[hmm.AcousticModel, str]:
    """The first speaker's model, and a key that stands for it. `start` is an aligner or empty."""
    samples = [[clips[i] for i in spread_sample(clips, _TRAINING_PHONES)] for clips in speakers]

    def train() -> Arrays:
        pooled = [clip for sample in samples for clip in sample]
        seeds: list[Alignment | None] = [None] * len(pooled)
        if start:
            step = 1 + sum(clip.n_phones for clip in pooled) // _SEED_PHONES
            seeds[::step] = _ALONE[start](pooled[::step], phone_set)
        rounds = hmm.ROUNDS[start if any(seeds) else ""]
        model = workers.run("Training the aligner", hmm.train, samples, phone_set, seeds, rounds)
        return {"weights": model.mixtures.weights, "mean": model.mean, "deviation": model.deviation}

    key = digest(_phone_set_key(phone_set), start, [list(map(_key, clips)) for clips in samples])
    stored = the_cache().fetch(key, train)
    return hmm.AcousticModel(Mixtures(stored["weights"]), stored["mean"], stored["deviation"]), key


def usual_aligner(phone_set: PhoneSet) -> str:
    if sphinx.unknown_phones(phone_set):
        return "dtw+hmm" if dtw.can_say(phone_set) else "hmm"
    return "sphinx+hmm" if sphinx.is_installed() else "hmm"


def run_aligner(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, aligner: str | None
) -> list[Alignment | None]:
    """For each clip of the first speaker. The others only help to train the HMMs."""
    unknown = sphinx.unknown_phones(phone_set)
    aligner = aligner or usual_aligner(phone_set)
    if "sphinx" in aligner and not sphinx.is_installed():
        raise OptionError("PocketSphinx is not installed; use {aligner:hmm}.")
    if unknown and "sphinx" in aligner:
        raise OptionError(
            'PocketSphinx does not know the phone "{0}"; use {aligner:hmm}.', unknown[0]
        )
    if aligner in _ALONE:
        return _ALONE[aligner](speakers[0], phone_set)
    model, key = train_hmm(speakers, phone_set, aligner.rpartition("+")[0])
    job = partial(_cached, partial(hmm.align, model, phone_set), key)
    return workers.map("Aligning", job, speakers[0])
