"""Alignment that starts from the shipped triphones, and learns the speaker in a few passes.

Two models score each frame. The adapted triphones know every sound in every context, however little
was recorded. The speaker's own monophones put each boundary at the same place in every context.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from sayso.builder.align import hmm
from sayso.builder.align.adaptation import Adaptation
from sayso.builder.align.alignment import Alignment, Transcript
from sayso.builder.align.dtw import nearest_english_phone
from sayso.builder.align.lattice import build_graph
from sayso.builder.align.mixtures import fit_mixtures
from sayso.builder.align.trellis import Trellis
from sayso.builder.align.triphones import triphone_features
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Arrays
from sayso.builder.pronouncer import PhoneSet

_ROUNDS = (1, 2, 4)  # components of the monophones after each pass
_MISFIT_HOP = 3  # frames; finding the best of all the states is most of the work


@dataclass(frozen=True)
class AdaptedModel:
    triphones: Adaptation
    monophones: hmm.AcousticModel

    def to_arrays(self) -> Arrays:
        return {**vars(self.triphones), **self.monophones.to_arrays()}

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "AdaptedModel":
        triphones = Adaptation(**{name: arrays[name] for name in Adaptation.__annotations__})
        return cls(triphones, hmm.AcousticModel.from_arrays(arrays))


class _Frames(NamedTuple):
    features: Floats
    emitters: Ints


def _both_features(transcript: Transcript) -> tuple[Floats, Floats]:
    measured, rate = transcript.analysis.load(), transcript.analysis.sample_rate
    spectrum = measured.cepstra, measured.energy_db
    return triphone_features(*spectrum, rate), hmm.frame_features(*spectrum)


def nearest_phones(phone_set: PhoneSet) -> Ints:
    return np.array([0, *map(nearest_english_phone, phone_set[1:])])


def _learn(
    transcripts: Sequence[Transcript], phone_set: PhoneSet, pooled: Sequence[_Frames]
) -> tuple[AdaptedModel, _Frames] | None:
    """None if no clip is long enough for its text."""
    clips = [[features[::2].copy() for features in _both_features(t)] for t in transcripts]
    theirs, ours = (np.vstack(kind) for kind in zip(*clips, strict=True))
    spans = [slice(*ends) for ends in pairwise(np.cumsum([0, *(len(clip[0]) for clip in clips)]))]
    mean, deviation = ours.mean(axis=0), ours.std(axis=0) + 1e-3
    ours = (ours - mean) / deviation
    twins = hmm.twins(phone_set)
    triphones = Adaptation.first(nearest_phones(phone_set), len(twins), theirs)
    trellises = [Trellis.of(build_graph(t, phone_set, 1), triphones) for t in transcripts]
    states = np.full((2, len(ours)), -1)  # of each frame: the tied one, and the monophone's
    mixtures = None
    for n_components in _ROUNDS:
        for trellis, rows in zip(trellises, spans, strict=True):
            own = mixtures.score(ours[rows], trellis.emitters) if mixtures else None
            if (found := trellis.best_states(triphones, theirs[rows], own)) is not None:
                states[:, rows] = found
        if not (known := states[0] >= 0).any():
            return None
        triphones = triphones.refitted(theirs[known], *states[:, known])
        frames = _Frames(ours[known], states[1, known])
        features, emitters = map(np.concatenate, zip(frames, *pooled, strict=True))
        mixtures = fit_mixtures(features, emitters, twins, n_components)
    assert mixtures
    return AdaptedModel(triphones, hmm.AcousticModel(mixtures, mean, deviation)), frames


def train(speakers: Sequence[Sequence[Transcript]], phone_set: PhoneSet) -> AdaptedModel | None:
    """A model for the first speaker. The others' frames help to train its monophones."""
    helpers = [_learn(transcripts, phone_set, ()) for transcripts in speakers[1:]]
    learned = _learn(speakers[0], phone_set, [helper[1] for helper in helpers if helper])
    return learned[0] if learned else None


def align(model: AdaptedModel, phone_set: PhoneSet, transcript: Transcript) -> Alignment | None:
    theirs, ours = _both_features(transcript)
    trellis = Trellis.of(build_graph(transcript, phone_set, 2), model.triphones)
    monophones = model.monophones
    own = monophones.mixtures.score(monophones.scaled(ours), trellis.emitters)
    scores = np.maximum(*trellis.scores(model.triphones, theirs, own))
    if (path := trellis.graph.best_path(scores, trellis.columns)) is None:
        return None
    some = monophones.score(ours[::_MISFIT_HOP])
    misfit = (
        some.max(axis=1) - some[np.arange(len(some)), trellis.graph.emitters[path[::_MISFIT_HOP]]]
    )
    nearest = (np.arange(len(path)) + _MISFIT_HOP // 2) // _MISFIT_HOP
    return trellis.graph.alignment(path, misfit.take(nearest, mode="clip"), FRAME_SECONDS)
