"""Labelling by dynamic time warping: the bundled voice says the transcript, and its phone
boundaries are carried over to the recording. It needs no training, so it suits a few clips."""

import functools

import numpy as np

from sayso.builder.align.alignment import Alignment, Transcript
from sayso.builder.align.graph import Arcs, Graph
from sayso.builder.align.hmm import frame_features
from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import FRAME_SECONDS, measure_spectrum
from sayso.builder.arrays import Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.phoneset import CONSONANT, PhoneDefinition, spell
from sayso.runtime.language import Language
from sayso.runtime.voice import Voice

_HOP = 2  # frames of the analysis
_N_STATIC = 13
_SLOPE_WEIGHT = 0.7
_SKIP_COST = 1.0  # for each frame of the synthetic speech that is passed over
_PAUSE_COST, _MIN_PAUSE_HOPS = 6.0, 7
_QUIET_PERCENTILE = 8


@functools.cache
def _speaker() -> tuple[Voice, PhoneSet]:
    return Voice(), Language().phones


@functools.cache
def nearest_english_phone(phone: PhoneDefinition) -> int:
    """Another accent's phone is said as the English one that shares most of its features."""

    def likeness(other: PhoneDefinition) -> tuple[bool, float, bool]:
        shared = len(phone.features & other.features) / len(phone.features | other.features)
        is_alike = ("vowel" in phone.features) == ("vowel" in other.features)
        return is_alike, shared + bool(set(phone.ipa[:1]) & set(other.ipa)), phone == other

    english = _speaker()[1]
    return max(range(1, len(english)), key=lambda index: likeness(english[index]))


def can_say(phone_set: PhoneSet) -> bool:
    """Whether most phones are described by more than being a vowel or a consonant."""
    return 2 * sum(len(phone.features) > 1 for phone in phone_set) > len(phone_set)


def _say(phone_set: PhoneSet, transcript: Transcript) -> tuple[Floats, list[Ints]]:
    """The transcript's sound at the recording's rate, and the hops of each of its phones."""
    voice, english = _speaker()
    spellings = (
        spell(
            english, [nearest_english_phone(phone_set[phone]) for phone in word.phones], word.stress
        )
        for word in transcript.words
    )
    markup = " ".join(f'<phoneme alphabet="cmu" ph="{ph}">word</phoneme>' for ph in spellings)
    speech = voice.say(f"<speak>{markup}</speak>", rate=0.9, ssml=True)
    hop = _HOP * FRAME_SECONDS * speech.sample_rate
    edges = np.round([(phone.start / hop, phone.end / hop) for phone in speech.phones]).astype(int)
    samples = np.pad(speech.samples, (0, speech.sample_rate // 10)).astype(np.float32)
    samples = condition(samples, speech.sample_rate, transcript.analysis.sample_rate)
    return samples, [np.arange(first, max(last, first + 1)) for first, last in edges]


def _normalised(features: Floats, speech: Floats) -> Floats:
    """On the scale of the clip's own speech, which takes out much of who is speaking."""
    scaled = ((features - speech.mean(axis=0)) / (speech.std(axis=0) + 1e-3))[:, : 2 * _N_STATIC]
    return np.asarray(scaled * np.repeat([1, _SLOPE_WEIGHT], _N_STATIC))


def _graph(transcript: Transcript, hops: list[Ints]) -> tuple[Graph, Ints]:
    """A state for each hop of the synthetic phones, with optional pauses, and each state's hop."""
    labels: list[tuple[int, ...]] = []
    arcs_into: list[Arcs] = []
    columns: list[int] = []

    def add(entries: Arcs, label: tuple[int, ...], column: int) -> int:
        arcs_into.append(entries)
        labels.append(label)
        columns.append(column)
        return len(labels) - 1

    def pause(entries: Arcs, n_hops: int, cost: float) -> Arcs:
        here, serial = [(source, score - cost) for source, score in entries], len(labels)
        for _ in range(n_hops):
            here = [(add(here, (-1, 0, CONSONANT, 1, serial), -1), 0.0)]
        return entries + here

    ends, spans = pause([(-1, 0.0)], 1, 0), iter(hops)
    for index, word in enumerate(transcript.words):
        for phone, stress, span in zip(word.phones, word.stress, spans, strict=False):
            serial, reached = len(labels), [ends]
            for hop in span:  # from one of the three hops before, but never over a whole phone
                entries = [
                    (source, score - n_skipped * _SKIP_COST)
                    for n_skipped, earlier in enumerate(reached[:-4:-1])
                    for source, score in earlier
                ]
                half = 2 * (2 * (hop - span[0]) >= len(span))
                reached.append([(add(entries, (index, phone, stress, half, serial), hop), 0.0)])
            ends = reached[-1] + [(s, -_SKIP_COST) for last in reached[1:][-2:-1] for s, _ in last]
        is_last = index == len(transcript.words) - 1
        ends = pause(ends, 1, 0) if is_last else pause(ends, _MIN_PAUSE_HOPS, _PAUSE_COST)
    return Graph.of(arcs_into, ends, labels), np.array(columns)


def align(phone_set: PhoneSet, transcript: Transcript) -> Alignment | None:
    from scipy.spatial import distance  # slow to load, and no usual build needs it

    samples, hops = _say(phone_set, transcript)
    if len(hops) != transcript.n_phones:
        return None
    ours = frame_features(*measure_spectrum(samples, transcript.analysis.sample_rate))[::_HOP]
    measured = transcript.analysis.load()
    theirs = frame_features(measured.cepstra, measured.energy_db)[::_HOP]
    level_db = theirs[:, 0]
    is_quiet = level_db <= np.percentile(level_db, _QUIET_PERCENTILE)
    is_speech = level_db >= 0.7 * level_db[is_quiet].mean() + 0.3 * level_db.max()
    theirs = _normalised(theirs, theirs[is_speech])
    ours = _normalised(ours, ours[np.concatenate(hops)])
    scores = -distance.cdist(theirs, np.vstack([ours, theirs[is_quiet].mean(axis=0)]))
    graph, columns = _graph(transcript, hops)
    return graph.align(scores, columns % scores.shape[1], _HOP * FRAME_SECONDS)
