"""What the detectors need to know of each spoken phone, gathered from the clips."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, fields

import numpy as np

from sayso.builder import workers
from sayso.builder.align.alignment import Transcript, Utterance
from sayso.builder.arrays import Floats, Ints
from sayso.builder.cache import Arrays, code_digest, digest, the_cache
from sayso.builder.clips import steady_sample
from sayso.builder.detect.posteriors import FrameClassifier, neg_log_posteriors, train_classifier
from sayso.builder.detect.sound import clipped_ms, signal_to_noise_db
from sayso.builder.detect.spectrum import mean_spectra

_TRAINING_CLIPS = 768  # more change little
_CODE = "builder/detect/*.py"
_CLASSIFIER_CODE = (
    "builder/detect/posteriors.py",
    "builder/model/perceptron.py",
    "builder/model/optimiser.py",
    "builder/native/learning.c",
)


@dataclass(frozen=True)
class Evidence:
    """A row for each phone of each alignment, in order."""

    spectra: Floats
    neg_log_posteriors: Floats  # [phone, (MEAN, LABEL, BOUNDARY)]
    heard: Ints
    recognised: Floats  # a recogniser's confidence in the phone's word; 1 if the text was given
    clipped_ms: Ints
    snr_db: Floats  # of the whole clip, as it was recorded


def _word_confidences(transcript: Transcript) -> Floats:
    clip = transcript.clip
    if not clip.confidences:
        return np.ones(len(transcript.words))
    token_ends = [token.end() for token in re.finditer(r"\S+", clip.text or "")]
    tokens = np.searchsorted(token_ends, [word.start for word in transcript.words], "right")
    return np.asarray(np.take(clip.confidences, tokens, mode="clip"))


def _labels_key(utterance: Utterance) -> str:
    alignment = utterance.alignment
    return digest(utterance.transcript.analysis.key, alignment.phones, alignment.times)


def _measure(utterance: Utterance) -> Arrays:
    """The fields of Evidence that need no classifier."""
    analysis, alignment = utterance.transcript.analysis, utterance.alignment

    def measure() -> Arrays:
        measured, spans = analysis.load(), alignment.times[:, ::2]
        noisy_snr_db = analysis.treatment.noisy_snr_db if analysis.treatment else None
        snr_db = signal_to_noise_db(measured, spans) if noisy_snr_db is None else noisy_snr_db
        samples = measured.samples / np.float32(32768)
        return {
            "spectra": mean_spectra(samples, analysis.sample_rate, spans),
            "clipped_ms": clipped_ms(measured, spans),
            "snr_db": np.full(len(spans), snr_db),
        }

    key = digest(code_digest(_CODE), _labels_key(utterance))
    recognised = _word_confidences(utterance.transcript)[alignment.words]
    return {"recognised": recognised, **the_cache().fetch(key, measure)}


def _listen(classifier: FrameClassifier, classifier_key: str, utterance: Utterance) -> Arrays:
    def listen() -> Arrays:
        measured = utterance.transcript.analysis.load()
        nats, heard = neg_log_posteriors(classifier, measured, utterance.alignment)
        return {"neg_log_posteriors": nats, "heard": heard}

    key = digest(code_digest(_CODE), classifier_key, _labels_key(utterance))
    return the_cache().fetch(key, listen)


def _train(key: str, sample: Sequence[Utterance], n_phones: int) -> FrameClassifier:
    stored = the_cache().fetch(key, lambda: train_classifier(sample, n_phones).to_arrays())
    return FrameClassifier.from_arrays(stored)


def gather_evidence(utterances: Sequence[Utterance], n_phones: int) -> Evidence:
    sample = steady_sample(utterances, _TRAINING_CLIPS)
    key = digest(code_digest(*_CLASSIFIER_CODE), n_phones, *map(_labels_key, sample))
    classifier = workers.start("Learning the phones", _train, key, sample, n_phones)
    measured = workers.map("Measuring each phone", _measure, utterances)
    listen = functools.partial(_listen, classifier(), key)
    heard = workers.map("Listening for faults", listen, utterances)
    clips = [{**one, **other} for one, other in zip(measured, heard, strict=True)]
    return Evidence(*(np.concatenate([clip[f.name] for clip in clips]) for f in fields(Evidence)))
