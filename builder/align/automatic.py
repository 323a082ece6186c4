"""Runs one of the aligners over a corpus."""

from collections.abc import Callable, Sequence
from functools import partial

from sayso.builder import workers
from sayso.builder.align import adapted, dtw, hmm, sphinx
from sayso.builder.align.alignment import Alignment, Transcript, spread_sample
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.clips import HALF, MOST, steady_count
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.errors import OptionError

# For each speaker; more changes little and takes longer.
_TRAINING_PHONES, _ADAPTING_PHONES = 30_000, 9_000
_SEED_PHONES = 9_000  # the other aligners are slow, and the HMMs need only a start
# Sources, since an extension differs from one compilation to the next.
_CODE = (
    *("builder/align/*.py", "builder/data/triphones.npz"),
    *("builder/native/best_path.c", "builder/native/add_rows.c"),
)
_SPEAKING = ("runtime/src/**/*.[ch]", "runtime/*.py", "runtime/data/default.voice")

_Aligner = Callable[[Transcript], Alignment | None]


def _key(transcript: Transcript) -> str:
    words = [(word.word_class, word.boundary) for word in transcript.words]
    return digest(transcript.analysis.key, words, transcript.pronunciations)


def _phone_set_key(phone_set: PhoneSet) -> str:
    return digest(code_digest(*_CODE), [(p.name, sorted(p.features), p.ipa) for p in phone_set])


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


def _samples(
    speakers: Sequence[Sequence[Transcript]], n_phones: int, n_bits: int
) -> tuple[list[list[Transcript]], str]:
    """Clips to train on, which a few new ones seldom change, and a key that stands for them."""
    firsts = [clips[: steady_count(len(clips), n_bits)] for clips in speakers]
    samples = [[clips[i] for i in spread_sample(clips, n_phones)] for clips in firsts]
    return samples, digest([list(map(_key, clips)) for clips in samples])


def _with_adapted(
    transcripts: Sequence[Transcript], phone_set: PhoneSet, *helpers: Sequence[Transcript]
) -> list[Alignment | None]:
    samples, samples_key = _samples([transcripts, *helpers], _ADAPTING_PHONES, HALF)

    def train() -> Arrays:
        model = workers.run("Adapting the aligner", adapted.train, samples, phone_set)
        return model.to_arrays() if model else {}

    key = digest(_phone_set_key(phone_set), adapted.nearest_phones(phone_set), samples_key)
    if not (stored := the_cache().fetch(key, train)):
        return [None] * len(transcripts)
    align = partial(adapted.align, adapted.AdaptedModel.from_arrays(stored), phone_set)
    return workers.map("Aligning", partial(_cached, align, key), transcripts)


_ALONE: dict[str, Callable[[Sequence[Transcript], PhoneSet], list[Alignment | None]]] = {
    "adapted": _with_adapted,
    "sphinx": _with_sphinx,
    "dtw": _with_dtw,
}


def _train_hmm(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, start: str
) -> tuple[hmm.AcousticModel, str]:
    """The first speaker's model, and a key that stands for it. `start` is an aligner or empty."""
    samples, samples_key = _samples(speakers, _TRAINING_PHONES, MOST)

    def train() -> Arrays:
        pooled = [clip for sample in samples for clip in sample]
        seeds: list[Alignment | None] = [None] * len(pooled)
        if start:
            step = 1 + sum(clip.n_phones for clip in pooled) // _SEED_PHONES
            seeds[::step] = _ALONE[start](pooled[::step], phone_set)
        rounds = hmm.ROUNDS[start if any(seeds) else ""]
        model = workers.run("Training the aligner", hmm.train, samples, phone_set, seeds, rounds)
        return model.to_arrays()

    speaking = code_digest(*_SPEAKING) if start == "dtw" else ""
    key = digest(_phone_set_key(phone_set), start, speaking, samples_key)
    return hmm.AcousticModel.from_arrays(the_cache().fetch(key, train)), key


def usual_aligner(phone_set: PhoneSet) -> str:
    """English sounds are only a start for another language, whose letters may not be as guessed."""
    if not sphinx.unknown_phones(phone_set):
        return "adapted"
    return "adapted+hmm" if dtw.can_say(phone_set) else "hmm"


def speaker_model(transcripts: Sequence[Transcript], phone_set: PhoneSet) -> hmm.AcousticModel:
    return _train_hmm([transcripts], phone_set, "adapted" if dtw.can_say(phone_set) else "")[0]


def _check_sphinx(phone_set: PhoneSet) -> None:
    if not sphinx.is_installed():
        raise OptionError("PocketSphinx is not installed; use {aligner:adapted}.")
    if unknown := sphinx.unknown_phones(phone_set):
        raise OptionError(
            'PocketSphinx does not know the phone "{0}"; use {aligner:hmm}.', unknown[0]
        )


def run_aligner(
    speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet, aligner: str | None
) -> list[Alignment | None]:
    """For each clip of the first speaker. The others only help to train the HMMs."""
    aligner = aligner or usual_aligner(phone_set)
    if "sphinx" in aligner:
        _check_sphinx(phone_set)
    if aligner == "adapted":
        return _with_adapted(speakers[0], phone_set, *speakers[1:])
    if aligner in _ALONE:
        return _ALONE[aligner](speakers[0], phone_set)
    model, key = _train_hmm(speakers, phone_set, aligner.rpartition("+")[0])
    job = partial(_cached, partial(hmm.align, model, phone_set), key)
    return workers.map("Aligning", job, speakers[0])
