"""Train the target model that English builds start from, on several speakers' corpora.

example: python recipes/voice/prior.py build/voice/default build/voice/man
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from sayso.builder import api, build, keywords
from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import context_sizes, phonetic_features
from sayso.builder.language_sources import read_language
from sayso.builder.model.clarity import negative_log_posteriors
from sayso.builder.model.examples import Examples
from sayso.builder.model.network import untrained
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.model.prior import PRIOR, names_of
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.atomic import atomic_output
from sayso.runtime.language import Language

_EPOCHS = 30
_ANONYMOUS_SHARE = 0.3  # of examples hide their speaker, which is how the average voice is learned


def examples_of(folder: Path) -> Examples:
    parsed = keywords.parse({})
    corpus = keywords.corpus_of(folder, parsed)
    options = keywords.build_options(corpus, parsed).examine
    with api.workers_and_cache(parsed):
        examined = build.examine(corpus, read_language(corpus, options.pronounce), options)
    phones, _ = examined.kept_phones()
    return Examples.of(phones, negative_log_posteriors(phones, len(examined.language.phones)))


def train(speakers: Sequence[Examples], phone_set: PhoneSet, n_epochs: int = _EPOCHS) -> Perceptron:
    sizes = context_sizes(phone_set, with_question=True)
    first_rows, phonetic = np.cumsum([0, *sizes]), phonetic_features(phone_set).astype("f4")
    examples, rng = Examples.join(speakers), np.random.default_rng(0)
    codes = np.eye(len(speakers), dtype="f4").repeat([len(one) for one in speakers], axis=0)

    def inputs_of(rows: Ints) -> Floats:
        told = codes[rows] * (rng.random((len(rows), 1)) > _ANONYMOUS_SHARE)
        return np.hstack([examples.inputs(rows, first_rows, phonetic), 2 * told])

    perceptron = untrained(phone_set, sizes, len(speakers))
    schedule = Schedule(n_epochs * len(examples) // 512, 4e-3, 0.4, 0.05, batch_size=512)
    perceptron.train(len(examples), inputs_of, examples.gradient, schedule)
    perceptron.weights[0] = perceptron.weights[0][: -len(speakers)]
    return perceptron


def save(perceptron: Perceptron, phone_set: PhoneSet) -> None:
    layers = {
        f"{kind}{i}": layer.astype(np.float16)
        for kind, own in vars(perceptron).items()
        for i, layer in enumerate(own)
    }
    with atomic_output(PRIOR) as stream:
        np.savez_compressed(
            stream,
            phones=names_of(phone_set),
            sizes=context_sizes(phone_set, with_question=True),
            n_layers=len(perceptron.weights),
            **layers,
        )


if __name__ == "__main__":
    english = Language().phones
    save(train([examples_of(Path(folder)) for folder in sys.argv[1:]], english), english)
