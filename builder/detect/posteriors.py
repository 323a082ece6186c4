"""Phone posteriors from a classifier of frames, trained on the speaker's own labels.

Most labels are right, and the classifier is too small and too briefly trained to learn the wrong
ones by heart. So it disagrees with them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from sayso.builder.align.alignment import Alignment, Utterance
from sayso.builder.analysis.clip import Measurements
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Arrays
from sayso.builder.model.perceptron import Perceptron, Schedule

_HOP = 2  # frames of the analysis
_HOP_SECONDS = _HOP * FRAME_SECONDS
_OFFSETS = np.array([-7, -4, -2, -1, 0, 1, 2, 4, 7])  # the hops around a frame that it is heard in
_MARGIN = int(_OFFSETS.max())
_HIDDEN = (256, 160)
_EXTRA_STEPS = 100  # besides one pass over the frames; with more passes it learns wrong labels
_THIRDS = 3
_FLOOR = 1e-5  # of a posterior
_HOPS_AN_OBSERVATION = 3.3  # neighbouring hops hear much the same, so this many count as one
_USUAL_NATS = 1.5  # a negative log posterior that is ordinary for one hop
MEAN, LABEL, BOUNDARY = range(3)


def _features(measured: Measurements) -> Floats:
    static = np.column_stack([measured.energy_db / 2, measured.cepstra])[::_HOP]
    return np.pad(static, ((_MARGIN, _MARGIN), (0, 0)), "edge")


def _spans(alignment: Alignment, n_hops: int) -> tuple[Ints, Ints]:
    first, last = np.ceil(alignment.times[:, ::2].T / _HOP_SECONDS).astype(int).clip(0, n_hops - 1)
    return first, np.maximum(last, first + 1)


def _states(alignment: Alignment, n_hops: int) -> Ints:
    """Each phone in thirds, and the middle third of the pause elsewhere."""
    states = np.ones(n_hops, int)
    for phone, first, last in zip(alignment.phones, *_spans(alignment, n_hops), strict=True):
        thirds = (np.arange(last - first) + 0.5) * _THIRDS // (last - first)
        states[first:last] = phone * _THIRDS + thirds
    return states


@dataclass(frozen=True)
class FrameClassifier:
    perceptron: Perceptron
    mean: Floats
    deviation: Floats

    def to_arrays(self) -> Arrays:
        parts = [self.mean, self.deviation, *self.perceptron.weights, *self.perceptron.biases]
        return {str(index): part for index, part in enumerate(parts)}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "FrameClassifier":
        mean, deviation, *layers = (arrays[str(index)] for index in range(len(arrays)))
        n_layers = len(layers) // 2
        return cls(Perceptron(layers[:n_layers], layers[n_layers:]), mean, deviation)

    def log_posteriors(self, measured: Measurements) -> Floats:
        """[hop, phone], as if all phones were equally common."""
        features = (_features(measured) - self.mean) / self.deviation
        rows = np.arange(_MARGIN, len(features) - _MARGIN)
        inputs = features[rows[:, None] + _OFFSETS].reshape(len(rows), -1)
        outputs = special.softmax(self.perceptron.activations(inputs)[-1], axis=1)
        return np.asarray(np.log(outputs.reshape(len(rows), -1, _THIRDS).sum(axis=2) + _FLOOR))


def train_classifier(utterances: Sequence[Utterance], n_phones: int) -> FrameClassifier:
    clips = [_features(utterance.transcript.analysis.load()) for utterance in utterances]
    states = np.concatenate(
        [
            np.pad(_states(u.alignment, len(clip) - 2 * _MARGIN), _MARGIN, constant_values=-1)
            for u, clip in zip(utterances, clips, strict=True)
        ]
    )
    features = np.vstack(clips)
    mean, deviation = features.mean(axis=0), features.std(axis=0) + 1e-3
    features = (features - mean) / deviation
    centres = np.flatnonzero(states >= 0)
    log_prior = np.log(np.bincount(states[centres], minlength=n_phones * _THIRDS) + 10.0)

    def inputs_of(rows: Ints) -> Floats:
        return np.asarray(features[centres[rows, None] + _OFFSETS].reshape(len(rows), -1))

    def gradient_of(rows: Ints, outputs: Floats) -> Floats:
        gradient = special.softmax(outputs + log_prior.astype(np.float32), axis=1)
        gradient[np.arange(len(rows)), states[centres[rows]]] -= 1
        return np.asarray(gradient)

    n_inputs = len(_OFFSETS) * features.shape[1]
    perceptron = Perceptron.random((n_inputs, *_HIDDEN, n_phones * _THIRDS), n_inputs // 4)
    n_steps = _EXTRA_STEPS + len(centres) // 256
    perceptron.train(len(centres), inputs_of, gradient_of, Schedule(n_steps, 4e-3, 0.1, 0.1))
    return FrameClassifier(perceptron, mean, deviation)


def _label_nats(own: Floats) -> float:
    """From a phone's log posterior at each hop. A long phone may hide a stretch of another."""
    foreign = np.maximum(-own - _USUAL_NATS, 0).sum() / _HOPS_AN_OBSERVATION
    return max(-float(own.mean()), float(foreign))


def _boundary_nats(odds: Floats, boundary: int) -> float:
    """How much likelier the best boundary is. `odds` favour the first phone over the second."""
    totals = np.r_[0, np.cumsum(odds)]
    return float(totals.max() - totals[min(boundary, len(odds))]) / _HOPS_AN_OBSERVATION


def neg_log_posteriors(
    classifier: FrameClassifier, measured: Measurements, alignment: Alignment
) -> tuple[Floats, Ints]:
    """[phone, (MEAN, LABEL, BOUNDARY)] in nats, and the phone that each sounds most like."""
    posteriors = classifier.log_posteriors(measured)
    first, last = _spans(alignment, len(posteriors))
    phones = alignment.phones
    nats, heard = np.zeros((len(phones), 3), np.float32), np.zeros(len(phones), int)
    for i, phone in enumerate(phones):
        own = posteriors[first[i] : last[i]]
        nats[i, [MEAN, LABEL]] = -own[:, phone].mean(), _label_nats(own[:, phone])
        heard[i] = own.mean(axis=0).argmax()
        if i and first[i] <= last[i - 1] + 1:
            both = posteriors[first[i - 1] : last[i]]
            moved = _boundary_nats(both[:, phones[i - 1]] - both[:, phone], first[i] - first[i - 1])
            nats[i - 1 : i + 1, BOUNDARY] = np.maximum(nats[i - 1 : i + 1, BOUNDARY], moved)
    return nats, heard
