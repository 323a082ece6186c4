"""Aligns clips with every letter optional, and tables what became of each."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import partial

import numpy as np

from sayso.builder import workers
from sayso.builder.align import hmm
from sayso.builder.align.alignment import Transcript
from sayso.builder.align.graph import Arcs, Graph
from sayso.builder.analysis.pitch import F0_FRAME_SECONDS
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.phoneset import CONSONANT

_SKIP_COST = 5.0  # in nats; a letter that is said in passing should still be found
_PAUSE_COST, _PAUSE_STATES = 12.0, (0, 1, 1, 1, 1, 1, 2)
_N_STATIC = 13


@dataclass(frozen=True)
class Letters:
    """A row for each phone of the transcripts, in order. One that was not said has only zeros."""

    phones: Ints
    words: Ints  # counted through all the clips
    n_frames: Ints
    sound: Floats  # [letter, third, feature]: energy and cepstra, in the speaker's deviations
    is_voiced: Bools

    @property
    def is_said(self) -> Bools:
        return self.n_frames > 0


def _graph(transcript: Transcript) -> Graph:
    """As the aligner's, but any phone may be left out, unless the one before it was."""
    labels: list[tuple[int, ...]] = []
    arcs_into: list[Arcs] = []

    def add(entries: Arcs, label: tuple[int, int, int], states: Sequence[int], row: int) -> Arcs:
        for position in states:
            arcs_into.append(entries)
            entries = [(len(labels), 0.0)]
            labels.append((*label, position, row))
        return entries

    def pause(entries: Arcs, cost: float, states: Sequence[int]) -> Arcs:
        return add([(s, score - cost) for s, score in entries], (-1, 0, CONSONANT), states, -1)

    said: Arcs = [(-1, 0.0), *pause([(-1, 0.0)], 0, (1, 2))]
    skipped: Arcs = []
    phones = transcript.usual_phones
    for row, label in enumerate(phones):
        if row and label[0] != phones[row - 1][0]:
            said = said + pause(said + skipped, _PAUSE_COST, _PAUSE_STATES)
        entries, skipped = said + skipped, [(s, score - _SKIP_COST) for s, score in said]
        said = add(entries, label, (0, 1, 2), row)
    return Graph.of(arcs_into, said + skipped + pause(said + skipped, 0, (0, 1)), labels)


def _hear(model: hmm.AcousticModel, phone_set: PhoneSet, transcript: Transcript) -> Letters | None:
    features, graph = hmm.coarse_features(model, transcript), _graph(transcript)
    scores = model.mixtures.score(features, hmm.every_state(phone_set))
    if (path := graph.best_path(scores, graph.emitters)) is None:
        return None
    words, phones, _ = np.array(transcript.usual_phones).T
    rows = graph.labels[path, 4]
    frames = np.flatnonzero(rows >= 0)
    n_frames = np.bincount(rows[frames], minlength=len(phones))
    places = np.arange(len(frames)) - (np.cumsum(n_frames) - n_frames)[rows[frames]]
    cells = rows[frames], 3 * places // n_frames[rows[frames]]
    sums, sizes = np.zeros((len(phones), 3, _N_STATIC)), np.zeros((len(phones), 3, 1))
    np.add.at(sums, cells, features[frames, :_N_STATIC])
    np.add.at(sizes, cells, 1)
    f0_frames = np.round(frames * hmm.COARSE_SECONDS / F0_FRAME_SECONDS).astype(int)
    has_f0 = np.take(transcript.analysis.load().f0_hz, f0_frames, mode="clip") > 0
    n_voiced = np.bincount(rows[frames], has_f0, len(phones))
    return Letters(phones, words, n_frames, sums / sizes.clip(1), 2 * n_voiced > n_frames)


def hear_letters(
    model: hmm.AcousticModel, phone_set: PhoneSet, transcripts: Sequence[Transcript]
) -> Letters | None:
    """None if no clip is long enough for its text."""
    heard = workers.map("Listening to the letters", partial(_hear, model, phone_set), transcripts)
    firsts = np.cumsum([0, *(len(transcript.words) for transcript in transcripts)])
    tables = [
        replace(own, words=own.words + n) for own, n in zip(heard, firsts, strict=False) if own
    ]
    if not tables:
        return None
    return Letters(*(np.concatenate([getattr(t, f.name) for t in tables]) for f in fields(Letters)))
