"""How slurred each phone is: how unlike itself it sounds to a classifier with no context."""

import numpy as np
from scipy import special

from sayso.builder.arrays import Floats, Ints
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.units import POINT_SIZE, Phones

_HIDDEN = (192, 96)
_EPOCHS, _MAX_STEPS = 8, 3000  # brief, so that it does not learn the wrong labels by heart
_NOISE = 0.3


def measure_doubt(phones: Phones, n_phones: int) -> Floats:
    """Minus the log posterior of each phone's own label, in nats."""
    heard = np.delete(phones.values, np.s_[POINT_SIZE - 1 :: POINT_SIZE], axis=1)  # not F0
    heard = np.hstack([heard, phones.voiced.all(axis=2)])
    heard = (heard - heard.mean(axis=0)) / (heard.std(axis=0) + 1e-6)
    names = phones.names
    # With the prior left out of the posterior, a rare phone is not doubted for being rare.
    log_prior = np.log(np.bincount(names, minlength=n_phones) + 10).astype(np.float32)
    noise = _NOISE * np.random.default_rng(2).standard_normal((4099, heard.shape[1]), np.float32)
    offsets = iter(np.random.default_rng(3).integers(len(noise), size=_MAX_STEPS))

    def inputs_of(rows: Ints) -> Floats:
        return np.asarray(heard[rows] + noise[(rows + next(offsets)) % len(noise)])

    def gradient_of(rows: Ints, outputs: Floats) -> Floats:
        gradient = special.softmax(outputs + log_prior, axis=1)
        gradient[np.arange(len(rows)), names[rows]] -= 1
        return np.asarray(gradient)

    perceptron = Perceptron.random((heard.shape[1], *_HIDDEN, n_phones), heard.shape[1] // 4)
    n_steps = min(50 + _EPOCHS * len(names) // 256, _MAX_STEPS)
    perceptron.train(len(names), inputs_of, gradient_of, Schedule(n_steps, 4e-3, 0.1, 0.2))
    log_posterior = special.log_softmax(perceptron.outputs(heard), axis=1)
    return np.asarray(-log_posterior[np.arange(len(names)), names])
