"""How clearly each phone was said: its posterior, by a classifier that is given no context."""

import numpy as np
from scipy import special

from sayso.builder.arrays import Floats, Ints
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.phone_table import POINT_SIZE, PhoneTable

_HIDDEN = (192, 96)
_EPOCHS, _MAX_STEPS = 8, 3000  # brief, so that it does not learn the wrong labels by heart
_NOISE = 0.3


def negative_log_posteriors(phones: PhoneTable, n_phones: int) -> Floats:
    """Of each phone's own label, in nats: 0 for a phone that could be no other."""
    heard = np.delete(phones.values, np.s_[POINT_SIZE - 1 :: POINT_SIZE], axis=1)  # not F0
    heard = np.hstack([heard, phones.voiced.all(axis=2)])
    heard = (heard - heard.mean(axis=0)) / (heard.std(axis=0) + 1e-6)
    ids = phones.ids
    # With the prior left out of the posterior, a rare phone is not marked down for being rare.
    log_prior = np.log(np.bincount(ids, minlength=n_phones) + 10).astype(np.float32)
    noise = _NOISE * np.random.default_rng(2).standard_normal((4099, heard.shape[1]), np.float32)
    offsets = iter(np.random.default_rng(3).integers(len(noise), size=_MAX_STEPS))

    def inputs_of(rows: Ints) -> Floats:
        return np.asarray(heard[rows] + noise[(rows + next(offsets)) % len(noise)])

    def gradient_of(rows: Ints, outputs: Floats) -> Floats:
        gradient = special.softmax(outputs + log_prior, axis=1)
        gradient[np.arange(len(rows)), ids[rows]] -= 1
        return np.asarray(gradient)

    perceptron = Perceptron.random((heard.shape[1], *_HIDDEN, n_phones), heard.shape[1] // 4)
    n_steps = min(50 + _EPOCHS * len(ids) // 256, _MAX_STEPS)
    perceptron.train(len(ids), inputs_of, gradient_of, Schedule(n_steps, 4e-3, 0.1, 0.2))
    log_posterior = special.log_softmax(perceptron.outputs(heard), axis=1)
    return np.asarray(-log_posterior[np.arange(len(ids)), ids])
