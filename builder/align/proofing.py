"""Says whether one take is its text, and which words are not, quickly enough to ask for another.

The take is aligned with every word optional. A word is misread if, frame by frame, the shipped
triphones hold much likelier sounds than its own. They adapt to the takes that were accepted.
"""

import functools
from collections import deque
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np

from sayso.builder.align import hmm, sphinx
from sayso.builder.align.adaptation import Adaptation
from sayso.builder.align.adapted import nearest_phones
from sayso.builder.align.alignment import pronunciations
from sayso.builder.align.lattice import build_graph
from sayso.builder.align.mixtures import log_density_weights
from sayso.builder.align.trellis import Trellis
from sayso.builder.align.triphones import shipped, triphone_features
from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.pronouncer import Pronouncer
from sayso.runtime.language import Pronunciation, SpokenWord

Kind = Literal["misread", "missing", "cut off", "extra", "other text"]

_RATE_HZ = 16_000
_MOST_TAKES, _FEWEST_TAKES, _FEWEST_FOREIGN_TAKES = 32, 2, 8
_PASSES = 3
# Misfit is in nats a frame, by which the likeliest of all sounds beats the expected one.
_ALLOWED_MISFIT = 4.5  # for English, before the speaker is known
_MARGIN, _FOREIGN_MARGIN = 1.2, 1.8  # allowed over the speaker's usual misfit, once that is known
_WORST_EXCESS = 8.0  # over what is allowed, so that a click cannot outweigh a word
_EXTRA_EXCESS = 3.0  # of speech that is not in the text
_MISREAD = 14.0  # a word's excess, summed and divided by the root of its frames
_SKIP_COST = 50.0
_OTHER_TEXT_SHARE = 0.4  # of the phones, in words with a slip
_LOUD_DB = 18  # under the take's loud frames; a breath is quieter
_EXTRA_FRAMES, _EDGE_FRAMES = 15, 3
_PAUSE_FRAMES = 2  # are added at the end, since the graph must end in a pause


class Slip(NamedTuple):
    kind: Kind
    start: int  # of the words, in the text's characters
    end: int


class _Take(NamedTuple):
    words: tuple[SpokenWord, ...]
    pronunciations: tuple[tuple[Pronunciation, ...], ...]
    features: Floats
    is_loud: Bools


@functools.cache
def _every_sound() -> Floats:
    return log_density_weights(shipped().means, shipped().variances)


class Proofer:
    """For one speaker. It is not for several threads at once."""

    def __init__(self, pronouncer: Pronouncer) -> None:
        self._pronouncer, self._phone_set = pronouncer, pronouncer.phone_set
        self._is_english = not sphinx.unknown_phones(self._phone_set)
        self._nearest = nearest_phones(self._phone_set)
        self._takes: deque[_Take] = deque(maxlen=_MOST_TAKES)
        self._n_new_takes = 0
        self._adaptation: Adaptation | None = None
        self._allowed_misfit = _ALLOWED_MISFIT

    @property
    def is_ready(self) -> bool:
        """Another language needs some takes to learn its sounds from."""
        return self._is_english or self._adaptation is not None

    def learn(self, samples: Floats, sample_rate: int, text: str) -> None:
        """From a take that was accepted."""
        if (take := self._measure(samples, sample_rate, text)).words:
            self._takes.append(take)
            self._n_new_takes += 1
        least = _FEWEST_TAKES if self._is_english else _FEWEST_FOREIGN_TAKES
        if len(self._takes) >= least and 3 * self._n_new_takes >= len(self._takes):
            self._adapt()
            self._n_new_takes = 0

    def check(self, samples: Floats, sample_rate: int, text: str) -> list[Slip]:
        """In the order of the text. There are none if the take matches, or this is not ready."""
        if not self.is_ready or not (take := self._measure(samples, sample_rate, text)).words:
            return []
        kinds = dict(_slips(take, *self._follow(take)))
        sizes = [len(word.phones) for word in take.words]
        n_wrong = sum(sizes[word] for word, kind in kinds.items() if kind in ("misread", "missing"))
        if n_wrong > _OTHER_TEXT_SHARE * sum(sizes) and [*kinds.values()].count("misread") > 1:
            return [Slip("other text", 0, len(text))]
        slips: list[Slip] = []
        for word, kind in sorted(kinds.items()):
            start, end = take.words[word].start, take.words[word].end
            if kinds.get(word - 1) == kind:
                start = slips.pop().start
            slips.append(Slip(kind, start, end))
        return slips

    def _measure(self, samples: Floats, sample_rate: int, text: str) -> _Take:
        words = tuple(self._pronouncer.read(text))
        variants = tuple(pronunciations(self._pronouncer.language, word) for word in words)
        samples = np.pad(samples, (0, max(0, sample_rate // 10 - len(samples))))
        cepstra, energy_db = measure_spectrum(condition(samples, sample_rate, _RATE_HZ), _RATE_HZ)
        features = triphone_features(cepstra, energy_db, _RATE_HZ)[::2].copy()
        is_loud = energy_db[::2] > np.percentile(energy_db, 98) - _LOUD_DB
        return _Take(words, variants, features, is_loud)

    def _first(self, features: Floats) -> Adaptation:
        return Adaptation.first(self._nearest, len(hmm.every_state(self._phone_set)), features)

    def _refitted(self, adaptation: Adaptation, takes: list[_Take]) -> Adaptation | None:
        trellises = [Trellis.of(build_graph(t, self._phone_set, 1), adaptation) for t in takes]
        for _ in range(_PASSES):
            found = [
                (take.features, states.T)
                for take, trellis in zip(takes, trellises, strict=True)
                if (states := trellis.best_states(adaptation, take.features, None)) is not None
            ]
            if not found:
                return None
            features, states = map(np.vstack, zip(*found, strict=True))
            adaptation = adaptation.refitted(features, *states.T)
        return adaptation

    def _adapt(self) -> None:
        """Every fourth take is kept back, to show how well a new one should fit."""
        takes = list(self._takes)
        tried, learned = takes[::4], [take for i, take in enumerate(takes) if i % 4]
        first = self._first(np.vstack([take.features for take in takes]))
        if adaptation := self._refitted(first, learned):
            self._adaptation = adaptation
            excess = np.concatenate([own[words >= 0] for words, own in map(self._follow, tried)])
            margin = _MARGIN if self._is_english else _FOREIGN_MARGIN
            self._allowed_misfit += float(excess.mean()) + margin if len(excess) else 0

    def _follow(self, take: _Take) -> tuple[Ints, Floats]:
        """Each frame's word, or -1 between words, and its misfit over what is allowed."""
        adaptation = self._adaptation or self._first(take.features)
        graph = build_graph(take, self._phone_set, 1, skip_cost=_SKIP_COST)
        trellis = Trellis.of(graph, adaptation)
        best = (adaptation.terms(take.features) @ _every_sound().T).max(axis=1, keepdims=True)
        misfits = best - np.maximum(*trellis.scores(adaptation, take.features, None))
        misfits -= self._allowed_misfit
        is_pause = np.zeros(misfits.shape[1], bool)
        is_pause[trellis.columns] = graph.labels[:, 0] < 0
        # A pause may hold speech that is not in the text.
        misfits = np.minimum(misfits, np.where(is_pause, _EXTRA_EXCESS, _WORST_EXCESS))
        ending = np.tile(np.where(is_pause, 0, _SKIP_COST), (_PAUSE_FRAMES, 1))
        path = graph.best_path(-np.vstack([misfits, ending]), trellis.columns)
        assert path is not None, "every word may be left out"
        path = path[: len(misfits)]
        return graph.labels[path, 0], misfits[np.arange(len(path)), trellis.columns[path]]


def _slips(take: _Take, words: Ints, misfit: Floats) -> Iterator[tuple[int, Kind]]:
    """Later ones overrule earlier ones of the same word."""
    n_words, is_word = len(take.words), words >= 0
    n_frames = np.bincount(words[is_word], minlength=n_words)
    totals = np.bincount(words[is_word], misfit[is_word], n_words)
    said = np.flatnonzero(n_frames).tolist()
    latest = np.maximum.accumulate(words)  # the word that each pause follows
    n_extra = np.bincount(latest[~is_word & take.is_loud] + 1, minlength=n_words + 1)
    for before, after in zip([-1, *said], [*said, n_words], strict=True):
        skipped = range(before + 1, after)
        if skipped:
            kind: Kind = "misread" if 2 * n_extra[before + 1] >= _EXTRA_FRAMES else "missing"
            yield from ((word, kind) for word in skipped)
        elif n_extra[before + 1] >= _EXTRA_FRAMES:
            yield max(before, 0), "extra"
    yield from ((w, "misread") for w in said if totals[w] > _MISREAD * np.sqrt(n_frames[w]))
    if said and take.is_loud[:_EDGE_FRAMES].any():
        yield from ((word, "cut off") for word in range(max(said[0], 1)))
    if said and take.is_loud[-_EDGE_FRAMES:].any():
        yield from ((word, "cut off") for word in range(min(said[-1] + 1, n_words - 1), n_words))
