"""Phone posteriors from a classifier of frames, trained on the speaker's own labels.

Most labels are right, and the classifier is too small and too briefly trained to learn the wrong
ones by heart. So it disagrees with them.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import ndimage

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
_HIDDEN = (160, 112)
# Neighbouring hops teach much the same, and with many passes it would learn the wrong labels.
_EXTRA_STEPS, _SHARE_SEEN = 110, 0.8
_PAUSE_HOPS = 12  # on each side of speech; the rest of a pause teaches nothing
_THIRDS = 3
# Between these numbers of steps it grows bolder: only a small corpus can be learned by heart.
_STEPS, _LEARNING_RATES, _DROPOUTS, _WEIGHT_DECAY = (150, 450), (4e-3, 1e-2), (0.1, 0.0), 0.1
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


def _hops(first: Ints, last: Ints) -> tuple[Ints, Ints, Ints]:
    """The hops of all the spans in turn, the span of each, and where each span starts."""
    spans = np.repeat(np.arange(len(first)), last - first)
    starts = np.cumsum(last - first) - (last - first)
    return np.arange(len(spans)) + (first - starts)[spans], spans, starts


def _states(alignment: Alignment, n_hops: int) -> Ints:
    """Each phone in thirds, the middle third of the pause beside speech, and -1 elsewhere."""
    first, last = _spans(alignment, n_hops)
    hops, spans, _ = _hops(first, last)
    thirds = (2 * (hops - first[spans]) + 1) * _THIRDS // (2 * (last - first)[spans])
    states = np.full(n_hops, -1)
    states[hops] = 1
    states = ndimage.maximum_filter1d(states, 2 * _PAUSE_HOPS + 1)
    states[hops] = alignment.phones[spans].astype(int) * _THIRDS + thirds
    return states


def _softmax(outputs: Floats) -> Floats:
    """In place."""
    outputs -= outputs.max(axis=1, keepdims=True)
    np.exp(outputs, out=outputs)
    outputs /= outputs.sum(axis=1, keepdims=True)
    return outputs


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
        inputs = features.take(rows[:, None] + _OFFSETS, axis=0).reshape(len(rows), -1)
        outputs = _softmax(self.perceptron.activations(inputs)[-1])
        return np.asarray(np.log(sum(outputs[:, i::_THIRDS] for i in range(_THIRDS)) + _FLOOR))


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
        return np.asarray(features.take(centres[rows, None] + _OFFSETS, 0).reshape(len(rows), -1))

    def gradient_of(rows: Ints, outputs: Floats) -> Floats:
        gradient = _softmax(outputs + log_prior.astype(np.float32))
        gradient[np.arange(len(rows)), states[centres[rows]]] -= 1
        return np.asarray(gradient)

    n_inputs = len(_OFFSETS) * features.shape[1]
    perceptron = Perceptron.random((n_inputs, *_HIDDEN, n_phones * _THIRDS), n_inputs // 4)
    n_steps = _EXTRA_STEPS + round(_SHARE_SEEN * len(centres) / Schedule.batch_size)
    rate, dropout = (float(np.interp(n_steps, _STEPS, v)) for v in (_LEARNING_RATES, _DROPOUTS))
    schedule = Schedule(n_steps, rate, _WEIGHT_DECAY, dropout)
    perceptron.train(len(centres), inputs_of, gradient_of, schedule)
    return FrameClassifier(perceptron, mean, deviation)


def _boundary_nats(posteriors: Floats, phones: Ints, first: Ints, last: Ints) -> Floats:
    """How much likelier the best place is for the boundary after each phone but the last."""
    ends = np.maximum(last[1:], first[:-1] + 1)
    hops, pairs, starts = _hops(first[:-1], ends)
    odds = posteriors[hops, phones[pairs]] - posteriors[hops, phones[pairs + 1]]
    totals = np.r_[0, np.cumsum(odds, dtype=float)]
    best = np.maximum(np.maximum.reduceat(totals[1:], starts), totals[starts])
    marked = totals[starts + np.clip(first[1:], first[:-1], ends) - first[:-1]]
    return np.asarray((best - marked) / _HOPS_AN_OBSERVATION * (first[1:] <= last[:-1] + 1))


def neg_log_posteriors(
    classifier: FrameClassifier, measured: Measurements, alignment: Alignment
) -> tuple[Floats, Ints]:
    """[phone, (MEAN, LABEL, BOUNDARY)] in nats, and the phone that each sounds most like."""
    posteriors = classifier.log_posteriors(measured)
    first, last = _spans(alignment, len(posteriors))
    phones = alignment.phones
    hops, spans, starts = _hops(first, last)
    totals = np.add.reduceat(posteriors[hops], starts)
    nats = np.zeros((len(phones), 3), np.float32)
    nats[:, MEAN] = -totals[np.arange(len(phones)), phones] / (last - first)
    # A long phone may hide a stretch of another.
    foreign = np.maximum(-posteriors[hops, phones[spans]] - _USUAL_NATS, 0)
    nats[:, LABEL] = np.maximum(nats[:, MEAN], np.bincount(spans, foreign) / _HOPS_AN_OBSERVATION)
    if len(phones) > 1:
        moved = _boundary_nats(posteriors, phones, first, last)
        nats[:, BOUNDARY] = np.maximum(np.r_[0, moved], np.r_[moved, 0])
    return nats, totals.argmax(axis=1)
