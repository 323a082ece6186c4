"""HMM-GMM alignment with monophone models trained on the speaker, by Viterbi re-estimation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from sayso.builder.align.alignment import Alignment, Transcript, Utterance
from sayso.builder.align.graph import N_STATES, model_of
from sayso.builder.align.lattice import build_graph
from sayso.builder.align.mixtures import Mixtures, fit_mixtures
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Arrays
from sayso.builder.pronouncer import PhoneSet

# Components in each round. Larger mixtures fit better, but learn to absorb their neighbours.
# A better start needs fewer rounds.
ROUNDS = {
    "": (1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 4, 4),
    "adapted": (1, 1, 2, 2, 4),
    "dtw": (1, 1, 2, 2, 4),
    "sphinx": (2, 4),
}
COARSE_SECONDS = 2 * FRAME_SECONDS
_N_CEPSTRA = 12
_SPEECH_RANGE_DB = 35  # under the loudest frame, when guessing where speech starts and ends
_SLOPE = np.arange(-3, 4) / 28


@dataclass(frozen=True)
class AcousticModel:
    mixtures: Mixtures
    mean: Floats  # of the speaker's features
    deviation: Floats

    def scaled(self, features: Floats) -> Floats:
        return np.asarray((features - self.mean) / self.deviation)

    def score(self, features: Floats) -> Floats:
        """[frame, state], from features as they were measured."""
        every = np.arange(self.mixtures.weights.shape[1])
        return self.mixtures.score(self.scaled(features), every)

    def to_arrays(self) -> Arrays:
        return {"weights": self.mixtures.weights, "mean": self.mean, "deviation": self.deviation}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "AcousticModel":
        return cls(Mixtures(arrays["weights"]), arrays["mean"], arrays["deviation"])


def frame_features(cepstra: Floats, energy_db: Floats) -> Floats:
    static = np.column_stack([energy_db, cepstra[:, :_N_CEPSTRA]])
    slope = ndimage.correlate1d(static, _SLOPE, axis=0, mode="nearest")
    return np.hstack([static, slope, ndimage.correlate1d(slope, _SLOPE, axis=0, mode="nearest")])


def _features(transcript: Transcript) -> Floats:
    measured = transcript.analysis.load()
    return frame_features(measured.cepstra, measured.energy_db)


def _even_guess(transcript: Transcript, energy: Floats) -> Alignment:
    """The usual pronunciations, spread evenly over the frames that are loud enough for speech."""
    spoken = transcript.usual_phones
    quiet = max(energy.max() - _SPEECH_RANGE_DB, np.percentile(energy, 3) + 6)
    loud = np.flatnonzero(ndimage.maximum_filter1d(energy, 5) > min(quiet, energy.max() - 1))
    edges = np.quantile(loud, np.linspace(0, 1, len(spoken) + 1)) * COARSE_SECONDS
    return Alignment.from_rows(
        [(*phone, edges[i], edges[i], edges[i + 1]) for i, phone in enumerate(spoken)]
    )


def _frame_states(alignment: Alignment, n_frames: int) -> Ints:
    """Each phone in thirds, and the pause model's middle state elsewhere."""
    states = np.ones(n_frames, int)
    spans = np.minimum(np.round(alignment.times / COARSE_SECONDS).astype(int), n_frames)
    models = model_of(alignment.phones, alignment.stress)
    for model, (start, _, end) in zip(models, spans, strict=True):
        states[start:end] = model * N_STATES + np.arange(end - start) * N_STATES // max(
            end - start, 1
        )
    is_pause = states == 1
    states[is_pause & ~np.roll(is_pause, 2)] = 0
    states[is_pause & ~np.roll(is_pause, -2)] = 2
    return states


def every_state(phone_set: PhoneSet) -> Ints:
    return np.arange(2 * len(phone_set) * N_STATES)


def twins(phone_set: PhoneSet) -> Ints:
    """For each state, the same state of the same phone with the other kind of stress."""
    states = every_state(phone_set)
    return np.asarray((states // N_STATES ^ 1) * N_STATES + states % N_STATES)


def fit(utterances: Sequence[Utterance], phone_set: PhoneSet) -> AcousticModel:
    """A plain model from alignments as they stand."""
    clips = [_features(utterance.transcript)[::2] for utterance in utterances]
    states = [_frame_states(u.alignment, len(c)) for u, c in zip(utterances, clips, strict=True)]
    features = np.vstack(clips)
    mean, deviation = features.mean(axis=0), features.std(axis=0) + 1e-3
    features = (features - mean) / deviation
    mixtures = fit_mixtures(features, np.concatenate(states), twins(phone_set), 1)
    return AcousticModel(mixtures, mean, deviation)


def train(
    speakers: Sequence[Sequence[Transcript]],
    phone_set: PhoneSet,
    seeds: Sequence[Alignment | None],
    rounds: Sequence[int],
) -> AcousticModel:
    """A model for the first speaker, from all of them. It starts flat, or from any `seeds`."""
    transcripts = [transcript for speaker in speakers for transcript in speaker]
    clips: list[Floats] = []
    energies: list[Floats] = []
    scales = []
    for speaker in speakers:
        raw = [_features(transcript)[::2].copy() for transcript in speaker]
        stacked = np.vstack(raw)
        mean, deviation = stacked.mean(axis=0), stacked.std(axis=0) + 1e-3
        scales.append((mean, deviation))
        energies += [clip[:, 0].copy() for clip in raw]
        clips += [(clip - mean) / deviation for clip in raw]
    states = [
        _frame_states(seeds[i] or _even_guess(transcript, energies[i]), len(clips[i]))
        for i, transcript in enumerate(transcripts)
    ]
    graphs = [build_graph(transcript, phone_set, 1) for transcript in transcripts]
    needed = [np.unique(graph.emitters, return_inverse=True) for graph in graphs]
    pairs = twins(phone_set)
    features = np.vstack(clips)
    trusted = np.repeat([bool(seed) or not any(seeds) for seed in seeds], list(map(len, clips)))
    for n_components in rounds[:-1]:
        mixtures = fit_mixtures(
            features[trusted], np.concatenate(states)[trusted], pairs, n_components
        )
        trusted[:] = True
        for i, (emitters, columns) in enumerate(needed):
            path = graphs[i].best_path(mixtures.score(clips[i], emitters), columns)
            if path is not None:
                states[i] = emitters[columns[path]]
    mixtures = fit_mixtures(features, np.concatenate(states), pairs, rounds[-1])
    return AcousticModel(mixtures, *scales[0])


def coarse_features(model: AcousticModel, transcript: Transcript) -> Floats:
    """As the model was trained on them: every COARSE_SECONDS."""
    return model.scaled(_features(transcript)[::2])


def align(model: AcousticModel, phone_set: PhoneSet, transcript: Transcript) -> Alignment | None:
    graph = build_graph(transcript, phone_set, 2)
    return graph.align(model.score(_features(transcript)), graph.emitters, FRAME_SECONDS)
