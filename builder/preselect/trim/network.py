"""Distils a smaller target model from the stored one, on the contexts of the usage text."""

import itertools
from collections.abc import Mapping, Sequence

import numpy as np
from threadpoolctl import threadpool_limits

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import contexts_of
from sayso.builder.model.network import TargetModel, network_section
from sayso.builder.model.perceptron import Perceptron, Schedule
from sayso.builder.preselect.default_text import endless_sentences
from sayso.builder.preselect.trim.stored_network import (
    context_sizes_of,
    info_with_sizes,
    n_bytes_of,
    read_network,
)
from sayso.builder.preselect.trim.texts import Reader, Texts, Trimmed
from sayso.formats import container
from sayso.formats._layout import lib
from sayso.runtime.language import Language

_WIDTHS = ((32, 32), (64, 32), (64, 64), (96, 64), (96, 96), (128, 96), (160, 128), (192, 160))
_SENTENCES = 1500
_USAGE_SHARE = 0.35  # of the examples; the rest are ordinary text
_EXCLAIM_EVERY = 20  # sentences, since the default text has no exclamations
_SCHEDULE = Schedule(3000, learning_rate=6e-3, weight_decay=0.0, batch_size=192)
_PROSODY_WEIGHT = 1.7  # on errors of F0 and duration, which are few among the outputs
_FIT_ROWS = 6000
_FEW_VALUES = 8  # a context feature with no more than these is cheap, and always stays
_DROPPED_VARIANCE = 0.02  # the most of the first layer's variance that dropped features may carry
_N_MEANS: int = lib.SAYSO_N_MEANS


def _contexts(models: Mapping[str, bytes], texts: Texts, sizes: Ints) -> Ints:
    reader = Reader(Language(container.pack(models)), texts.lexicon)

    def of(sentences: Sequence[str]) -> Ints:
        contexts, _ = contexts_of([w for w in reader.read("\n\n".join(sentences)) if w.phones])
        return np.minimum(contexts[:, : len(sizes)], np.maximum(sizes - 1, 0)).astype(np.uint8)

    ordinary = list(itertools.islice(endless_sentences(models), _SENTENCES))
    ordinary[::_EXCLAIM_EVERY] = [text[:-1] + "!" for text in ordinary[::_EXCLAIM_EVERY]]
    contexts, own = of(ordinary), of(texts.usage[:: 1 + len(texts.usage) // _SENTENCES])
    n_own = round(len(contexts) * _USAGE_SHARE / (1 - _USAGE_SHARE)) if len(own) else 0
    contexts = np.vstack([contexts, np.resize(own, (n_own, len(sizes)))])
    return np.random.default_rng(0).permutation(contexts)


def _needed_sizes(teacher: TargetModel, contexts: Ints, sizes: Ints) -> Ints:
    """Without the context features that have many rows and little effect."""
    rows, first = teacher.perceptron.weights[0], teacher.first_rows
    effects = np.zeros(len(sizes))
    for feature in np.flatnonzero(sizes):
        effects[feature] = rows[first[feature] + contexts[:, feature]].var(axis=0).sum()
    large = np.flatnonzero(sizes > _FEW_VALUES)
    large = large[np.argsort(effects[large] / sizes[large])]
    dropped = large[np.cumsum(effects[large]) < _DROPPED_VARIANCE * effects.sum()]
    return np.where(np.isin(np.arange(len(sizes)), dropped), 0, sizes)


def _pruned(
    teacher: Perceptron,
    layers: Sequence[Floats],
    inputs: Floats,
    wanted: Floats,
    widths: Sequence[int],
) -> Perceptron:
    """The busiest units of the teacher's first and last hidden layers, refitted in turn."""
    student = Perceptron([], [])

    def fit(values: Floats, goal: Floats) -> Floats:
        mean = values.mean(axis=0)
        centred = values - mean
        gram = centred.T @ centred + np.eye(len(mean))
        weights = np.linalg.solve(gram, centred.T @ goal).astype(np.float32)
        student.weights.append(weights)
        student.biases.append(goal.mean(axis=0) - mean @ weights)
        return np.asarray(values @ weights + student.biases[-1])

    for at, width in zip((0, len(teacher.weights) - 2), widths, strict=True):
        onward = teacher.weights[at + 1]
        onward = onward / (layers[at + 1] @ onward).std(axis=0).clip(1e-6)
        effects = layers[at + 1].std(axis=0) * np.linalg.norm(onward, axis=1)
        units = np.resize(np.argsort(-effects), width)
        sums = layers[at] @ teacher.weights[at][:, units] + teacher.biases[at][units]
        inputs = np.maximum(fit(inputs, sums / sums.std(axis=0).clip(1e-6)), 0)
    fit(inputs, wanted)
    return student


def distil_network(models: Mapping[str, bytes], texts: Texts, max_bytes: int) -> Trimmed:
    sizes = context_sizes_of(models)
    teacher = read_network(models["network"], sizes)
    contexts = _contexts(models, texts, sizes)
    if "voice.info" in models:  # a voice of version 1 cannot say which features it reads
        sizes = _needed_sizes(teacher, contexts[:_FIT_ROWS], sizes)
    widths = max(w for w in _WIDTHS if w == _WIDTHS[0] or n_bytes_of(sizes, w) <= max_bytes)
    if n_bytes_of(sizes, widths) >= len(models["network"]):
        return {}, {}
    with threadpool_limits(1):  # products this small gain nothing from threads, and bytes repeat
        section = network_section(_distil(teacher, contexts, sizes, widths), contexts)
    sections = {"network": section}
    if "voice.info" in models:
        sections["voice.info"] = info_with_sizes(models["voice.info"], sizes)
    return sections, {"target_model": f"a smaller one of {len(section) / 1000:.0f} kB stands in"}


def _distil(
    teacher: TargetModel, contexts: Ints, sizes: Ints, widths: Sequence[int]
) -> TargetModel:
    first_rows = np.cumsum([0, *sizes])
    columns = (contexts + first_rows[:-1])[:, sizes > 0].astype(np.int16)

    def inputs_of(rows: Ints) -> Floats:
        inputs = np.zeros((len(rows), first_rows[-1]), np.float32)
        inputs[np.arange(len(rows))[:, None], columns[rows]] = 1
        return inputs

    blocks = np.array_split(contexts, 1 + len(contexts) // _FIT_ROWS)
    wanted = np.concatenate([teacher.activations(block)[-1] for block in blocks])
    # An error in a mean counts in the teacher's deviations, as the search will count it.
    mean, scale = wanted.mean(axis=0), np.ones(2 * _N_MEANS, np.float32)
    scale[:_N_MEANS] = np.exp(mean[_N_MEANS:])
    is_f0 = np.arange(_N_MEANS) % lib.SAYSO_POINT_SIZE == lib.SAYSO_POINT_SIZE - 1
    scale[[*np.flatnonzero(is_f0), _N_MEANS - 2, _N_MEANS - 1]] /= _PROSODY_WEIGHT
    wanted -= mean
    wanted /= scale
    sample = np.arange(len(blocks[0]))
    layers = teacher.activations(blocks[0])
    student = _pruned(teacher.perceptron, layers, inputs_of(sample), wanted[sample], widths)
    student.train(len(wanted), inputs_of, lambda rows, outputs: outputs - wanted[rows], _SCHEDULE)
    student.weights[-1] *= scale
    student.biases[-1] = student.biases[-1] * scale + mean
    return TargetModel(student, first_rows)
