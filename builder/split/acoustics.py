"""A small acoustic model for finding a text: a mean for each half of each phone, one covariance.

It starts as the bundled voice's nearest sounds, and is then adapted to the reader.
"""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from sayso.builder.align.dtw import nearest_english_phone
from sayso.builder.align.hmm import frame_features
from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import FRAME_SECONDS, measure_spectrum
from sayso.builder.arrays import Floats, Ints
from sayso.builder.preselect.english import sample_sentences
from sayso.builder.pronouncer import PhoneSet
from sayso.runtime.language import Language
from sayso.runtime.voice import Voice

RATE_HZ = 16_000
_HOP = 3  # frames of the analysis; a phone lasts at least two hops, which allows for silent letters
HOP_SECONDS = _HOP * FRAME_SECONDS
PAUSE = 0  # the state of silence. Phone p has the states 2p and 2p + 1.
_SEED_SENTENCES = 40
_SPEECH_RANGE_DB = 30  # under a stretch's loud frames
_PRIOR_FRAMES, _PRIOR_COVARIANCE_FRAMES = 10, 300  # how much the bundled voice counts for
_SPEAKER_VARIANCE = 0.5  # added to the bundled voice's own, for sounding like someone else
_SCALE = 0.5  # neighbouring frames are not independent evidence
_WORST = -4.0  # so that a click or a breath cannot outweigh a word


def measure(samples: Floats, sample_rate: int) -> Floats:
    spectrum = measure_spectrum(condition(samples, sample_rate, RATE_HZ), RATE_HZ)
    return frame_features(*spectrum)[::_HOP].copy()


def normalise(stretches: Sequence[Floats]) -> list[Floats]:
    """On the scale of the speaker's own speech, which takes out much of who is speaking."""
    speech = np.vstack([s[s[:, 0] > s[:, 0].max() - _SPEECH_RANGE_DB] for s in stretches])
    mean, deviation = speech.mean(axis=0), speech.std(axis=0) + 1e-3
    return [(features - mean) / deviation for features in stretches]


@dataclass(frozen=True)
class HalfPhones:
    means: Floats  # [state, feature]
    covariance: Floats

    @functools.cached_property
    def _weights(self) -> Floats:
        return np.asarray(np.linalg.solve(self.covariance, self.means.T))

    def score(self, features: Floats) -> Floats:
        """[frame, state]: in nats, how much likelier the state makes a frame than the rest do."""
        logs = _SCALE * (features @ self._weights - (self.means * self._weights.T).sum(axis=1) / 2)
        ratios = special.log_softmax(logs, axis=1) + np.log(len(self.means))
        return np.asarray(np.maximum(ratios, _WORST))

    def adapted(self, features: Sequence[Floats], states: Sequence[Ints]) -> "HalfPhones":
        """Moved toward these frames, as far as their number warrants."""
        if not features:
            return self
        frames, owners = np.vstack(features), np.concatenate(states)
        sums = _PRIOR_FRAMES * self.means
        np.add.at(sums, owners, frames)
        means = sums / (_PRIOR_FRAMES + np.bincount(owners, minlength=len(sums)))[:, None]
        errors = (frames - means[owners])[owners != PAUSE]
        scatter = errors.T @ errors + _PRIOR_COVARIANCE_FRAMES * self.covariance
        return HalfPhones(means, scatter / (len(errors) + _PRIOR_COVARIANCE_FRAMES))


@functools.cache
def _bundled_voice() -> HalfPhones:
    numbers = {phone.name: number for number, phone in enumerate(Language().phones)}
    features, states = [], []
    with Voice() as voice:
        for sentence in sample_sentences(_SEED_SENTENCES):
            speech = voice.say(sentence)
            samples = np.pad(speech.samples, (0, speech.sample_rate // 5)).astype(np.float32)
            features.append(measure(samples, speech.sample_rate))
            states.append(np.full(len(features[-1]), PAUSE))
            for phone in speech.phones:
                edges = np.linspace(phone.start, phone.end, 3) / (HOP_SECONDS * speech.sample_rate)
                start, middle, end = np.ceil(edges).astype(int)
                states[-1][start:end] = 2 * numbers[phone.name.rstrip("012")]
                states[-1][middle:end] += 1
    unit = np.eye(features[0].shape[1])
    blank = HalfPhones(np.zeros((2 * len(numbers), len(unit))), unit)
    fitted = blank.adapted(normalise(features), states)
    return HalfPhones(fitted.means, fitted.covariance + _SPEAKER_VARIANCE * unit)


def first_model(phone_set: PhoneSet) -> HalfPhones:
    english = _bundled_voice()
    nearest = np.array([0, *map(nearest_english_phone, phone_set[1:])])
    return HalfPhones(english.means[(2 * nearest[:, None] + [0, 1]).ravel()], english.covariance)
