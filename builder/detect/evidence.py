"""What the detectors need to know of each spoken phone, gathered in one pass over the clips."""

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
_CLASSIFIER_CODE = (
    "builder/detect/posteriors.py",
    "builder/model/perceptron.py",
    "builder/model/optimiser.py",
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


def _gather(classifier: FrameClassifier, classifier_key: str, utterance: Utterance) -> Evidence:
    analysis, alignment = utterance.transcript.analysis, utterance.alignment

    def listen() -> Arrays:
        measured, spans = analysis.load(), alignment.times[:, ::2]
        noisy_snr_db = analysis.treatment.noisy_snr_db if analysis.treatment else None
        snr_db = signal_to_noise_db(measured, spans) if noisy_snr_db is None else noisy_snr_db
        nats, heard = neg_log_posteriors(classifier, measured, alignment)
        samples = measured.samples / np.float32(32768)
        return {
            "spectra": mean_spectra(samples, analysis.sample_rate, spans),
            "neg_log_posteriors": nats,
            "heard": heard,
            "clipped_ms": clipped_ms(measured, spans),
            "snr_db": np.full(len(spans), snr_db),
        }

    key = digest(code_digest("builder/detect/*.py"), classifier_key, _labels_key(utterance))
    recognised = _word_confidences(utterance.transcript)[alignment.words]
    return Evidence(recognised=recognised, **the_cache().fetch(key, listen))


def _classifier(utterances: Sequence[Utterance], n_phones: int) -> tuple[FrameClassifier, str]:
    """And its key in the cache."""
    sample = steady_sample(utterances, _TRAINING_CLIPS)

    def train() -> Arrays:
        return workers.run("Learning the phones", train_classifier, sample, n_phones).to_arrays()

    key = digest(code_digest(*_CLASSIFIER_CODE), n_phones, *map(_labels_key, sample))
    return FrameClassifier.from_arrays(the_cache().fetch(key, train)), key


def gather_evidence(utterances: Sequence[Utterance], n_phones: int) -> Evidence:
    job = functools.partial(_gather, *_classifier(utterances, n_phones))
    clips = workers.map("Listening for faults", job, utterances)
    return Evidence(
        *(np.concatenate([getattr(clip, f.name) for clip in clips]) for f in fields(Evidence))
    )
