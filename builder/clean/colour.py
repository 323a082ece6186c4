"""Each clip's colour, apart from its words and its noise.

A clip's mean spectrum depends on what it says. So each frame is compared with the nearest of the
speaker's typical sounds, and the colour is the smooth filter that best explains all the
differences. The typical sounds are first given the clip's own noise, so that a band counts only
as far as speech is heard in it. This is channel estimation by a vector Taylor series.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import fft

from sayso.builder.arrays import Floats, Ints
from sayso.builder.clean.bands import N_BANDS
from sayso.builder.clean.measure import COLOUR_TERMS, ClipSound, smooth_colour

# A few sounds first: given many at once, each sitting would learn its own, colour and all.
_N_SOUNDS = (4, 12, 32)
_LEARNING_ROUNDS, _FITTING_ROUNDS = 6, 6
_CAUTION = 1.0  # frames' worth of belief that a band needs no change, where noise hides it
_BATCH_CLIPS = 128
_NEPERS_PER_DB = np.float32(np.log(10) / 10)
_BASIS = fft.dct(np.eye(N_BANDS, dtype=np.float32), norm="ortho")[:, : COLOUR_TERMS + 1]


@dataclass(frozen=True)
class _Batch:
    frames_db: Floats  # [clip, frame, band]
    weights: Floats  # [clip, frame, 1]: 0 past the end of a short clip
    floors_db: Floats  # [clip, 1, band]

    @classmethod
    def of(cls, clips: Sequence[ClipSound]) -> "_Batch":
        sizes = np.array([len(clip.frames_db) for clip in clips])
        is_real = np.arange(sizes.max()) < sizes[:, None]
        frames_db = np.zeros((*is_real.shape, N_BANDS), np.float32)
        frames_db[is_real] = np.concatenate([clip.frames_db for clip in clips])
        floors_db = np.array([clip.floor_db - clip.speech_db for clip in clips], np.float32)
        return cls(frames_db, is_real[..., None].astype(np.float32), floors_db[:, None])

    def means_db(self) -> Floats:
        return np.asarray((self.frames_db * self.weights).sum(axis=1) / self.weights.sum(axis=1))

    def compare(self, sounds_db: Floats, colours_db: Floats) -> tuple[Ints, Floats, Floats]:
        """Each frame's nearest sound; and by band, its error and the speech's share of it."""
        odds = np.exp((sounds_db + colours_db[:, None] - self.floors_db) * _NEPERS_PER_DB)
        heard_db = self.floors_db + np.log1p(odds) / _NEPERS_PER_DB
        closeness = self.frames_db @ heard_db.transpose(0, 2, 1)
        nearest = (closeness - np.square(heard_db).sum(axis=2)[:, None] / 2).argmax(axis=2)
        chosen = np.arange(len(nearest))[:, None], nearest
        return (
            nearest,
            self.frames_db - heard_db[chosen],
            (odds / (1 + odds))[chosen] * self.weights,
        )

    def better_colours(self, sounds_db: Floats, colours_db: Floats) -> Floats:
        _, errors_db, shares = self.compare(sounds_db, colours_db)
        certainty = np.square(shares).sum(axis=1) + _CAUTION
        wanted = (shares * errors_db).sum(axis=1) + (certainty - _CAUTION) * colours_db
        normal = _BASIS.T @ (certainty[..., None] * _BASIS)
        return np.asarray(np.linalg.solve(normal, (wanted @ _BASIS)[..., None])[..., 0] @ _BASIS.T)

    def better_sounds(self, sounds_db: Floats, colours_db: Floats) -> Floats:
        nearest, errors_db, shares = self.compare(sounds_db, colours_db)
        members = (nearest.reshape(-1) == np.arange(len(sounds_db))[:, None]).astype(np.float32)
        pull, certainty = (members @ (shares * x).reshape(-1, N_BANDS) for x in (errors_db, shares))
        return np.asarray(sounds_db + pull / (certainty + _CAUTION))


def find_colours(clips: Sequence[ClipSound], sample: Sequence[ClipSound]) -> Floats:
    """[clip, band] in dB, with a mean of 0, against the typical sounds of the clips in `sample`."""
    batch = _Batch.of(sample)
    usual_db = np.median(batch.means_db(), axis=0)

    def first_guess(batch: _Batch) -> Floats:
        return smooth_colour(batch.means_db() - usual_db).astype(np.float32)

    colours_db = first_guess(batch)
    for n_sounds in _N_SOUNDS:
        frames_db = (batch.frames_db - colours_db[:, None])[batch.weights[..., 0] > 0]
        sounds_db = np.random.default_rng(0).choice(frames_db, n_sounds)
        for _ in range(_LEARNING_ROUNDS):
            sounds_db = batch.better_sounds(sounds_db, colours_db)
            colours_db = batch.better_colours(sounds_db, colours_db)
    found = []
    for first in range(0, len(clips), _BATCH_CLIPS):
        batch = _Batch.of(clips[first : first + _BATCH_CLIPS])
        colours_db = first_guess(batch)
        for _ in range(_FITTING_ROUNDS):
            colours_db = batch.better_colours(sounds_db, colours_db)
        found.append(colours_db)
    return smooth_colour(np.concatenate(found))
