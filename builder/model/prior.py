"""The shipped target model, of an average English speaker, and its adaptation to one person.

`recipes/voice/prior.py` makes it. It knows how sounds change in contexts that a few minutes of
speech never show.
"""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.model.examples import Examples
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.phone_table import N_MEANS, POINT_SIZE
from sayso.builder.pronouncer import PhoneSet

PRIOR = Path(__file__).parents[1] / "data" / "english-target.npz"
_MIN_STEPS, _MAX_STEPS = 180, 6000
_STEPS_FOR_QUESTIONS = 600
_DECAY = 0.5
# Little speech moves the model less: these go with the log of the number of phones.
_PHONES, _LEARNING_RATES, _DROPOUTS = (3000, 30_000), (1.5e-3, 3e-3), (0.15, 0.05)
_EPOCHS = (12, 6)  # with an hour of speech, more do not lower the held-out error
# Of the way back from the trained weights to the shipped ones, which speak more clearly.
_RETREATS = (0.3, 0.15)
_TRANSFORM_PHONES = 4000
_TRANSFORM_RIDGE = 100.0  # points' worth of trust in leaving the outputs as they are


def names_of(phone_set: PhoneSet) -> list[str]:
    return [" ".join([phone.name, *sorted(phone.features)]) for phone in phone_set]


def load_prior(phone_set: PhoneSet, sizes: Sequence[int]) -> Perceptron | None:
    """Without the inputs of the features whose size is 0. None for another set of phones."""
    with np.load(PRIOR) as stored:
        if stored["phones"].tolist() != names_of(phone_set):
            return None
        layers = range(stored["n_layers"])
        weights = [stored[f"weights{i}"].astype(np.float32) for i in layers]
        biases = [stored[f"biases{i}"].astype(np.float32) for i in layers]
        counts = stored["sizes"]
    is_unread = np.array(sizes) == 0
    biases[0] += weights[0][(np.cumsum(counts) - counts)[is_unread]].sum(axis=0)  # as if it were 0
    weights[0] = np.delete(weights[0], np.flatnonzero(np.repeat(is_unread, counts)), axis=0)
    return Perceptron(weights, biases)


def _transform_outputs(
    perceptron: Perceptron, examples: Examples, inputs_of: Callable[[Ints], Floats]
) -> None:
    """One linear map for the spectrum of every phone, as in MLLR. It takes up the length of the
    speaker's vocal tract, and so carries over to the sounds that they never recorded."""
    rows = np.flatnonzero(examples.known.all(axis=1))
    rows = rows[:: 1 + len(rows) // _TRANSFORM_PHONES]
    columns = np.arange(5 * POINT_SIZE).reshape(5, POINT_SIZE)[:, :-1]  # all but F0
    n = columns.shape[1]
    guessed = perceptron.outputs(inputs_of(rows))[:, :N_MEANS][:, columns].reshape(-1, n)
    errors = examples.wanted[rows][:, columns].reshape(-1, n) - guessed
    change = np.linalg.solve(guessed.T @ guessed + _TRANSFORM_RIDGE * np.eye(n), guessed.T @ errors)
    for table in (perceptron.weights[-1], perceptron.biases[-1]):
        table[..., columns] += table[..., columns] @ change


def adapt(
    perceptron: Perceptron, examples: Examples, inputs_of: Callable[[Ints], Floats], *, asks: bool
) -> None:
    """`asks` says that the speaker's questions are to be learned. The shipped model's are flat,
    and a brief training would leave them so."""
    _transform_outputs(perceptron, examples, inputs_of)
    rate, dropout, retreat, n_epochs = (
        float(np.interp(np.log(len(examples)), np.log(_PHONES), ends))
        for ends in (_LEARNING_RATES, _DROPOUTS, _RETREATS, _EPOCHS)
    )
    n_steps = int(np.clip(n_epochs * len(examples) // 256, _MIN_STEPS, _MAX_STEPS))
    if asks:
        n_steps, retreat = max(n_steps, _STEPS_FOR_QUESTIONS), 0
    schedule = Schedule(n_steps, rate, _DECAY, dropout, is_anchored=True)
    tables = [*perceptron.weights, *perceptron.biases]
    starts = [table.copy() for table in tables]
    perceptron.train(len(examples), inputs_of, examples.gradient, schedule)
    for table, start in zip(tables, starts, strict=True):
        table += retreat * (start - table)
