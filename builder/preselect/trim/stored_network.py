"""Reads a voice's integer network back into floats. runtime/src/target/network.h has the layout."""

import itertools
from collections.abc import Sequence

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import N_CONTEXT_FEATURES
from sayso.builder.model.network import TargetModel
from sayso.builder.model.perceptron import Perceptron
from sayso.formats._layout import lib as layout
from sayso.formats.container import Sections
from sayso.formats.voice_info import INFO
from sayso.runtime._native import lib

_HEADER_WORDS = 8
_SCALE_BITS = 21  # a scale is 2^21 over a standard deviation


def context_sizes_of(models: Sections) -> Ints:
    """How many values the voice reads of each context feature."""
    if "voice.info" in models:
        [info] = np.frombuffer(models["voice.info"], INFO, 1)
        return np.array(info["n_values"][:N_CONTEXT_FEATURES], int)
    n_phones = round(len(models["phone_distances"]) ** 0.5)
    sizes = np.zeros(N_CONTEXT_FEATURES, int)
    for feature in range(layout.SAYSO_CONTEXT_ENDING + 1):
        sizes[feature] = lib.sayso_engine_context_n_values(feature, n_phones)
    return sizes


def info_with_sizes(section: bytes, sizes: Ints) -> bytes:
    info = np.frombuffer(section, INFO, 1).copy()
    info["n_values"][0, : len(sizes)] = sizes
    return info.tobytes() + section[INFO.itemsize :]


def n_bytes_of(sizes: Ints, hidden: Sequence[int]) -> int:
    shapes = itertools.pairwise([int(sizes.sum()), *hidden, layout.SAYSO_N_OUTPUTS])
    return 4 * _HEADER_WORDS + sum(n_out * (8 + n_in) for n_in, n_out in shapes)


def read_network(section: bytes, sizes: Ints) -> TargetModel:
    n_layers, *widths = np.frombuffer(section, "<u4", _HEADER_WORDS).tolist()
    weights: list[Floats] = []
    biases, offset = [], 4 * _HEADER_WORDS
    for n_in, n_out in itertools.pairwise([int(sizes.sum()), *widths[:n_layers]]):
        bias, multiplier = np.frombuffer(section, "<i4", 2 * n_out, offset).reshape(2, n_out)
        codes = np.frombuffer(section, "i1", n_in * n_out, offset + 8 * n_out)
        codes = codes.reshape(n_out, n_in).T if weights else codes.reshape(n_in, n_out)
        step = multiplier / (1 << layout.SAYSO_MULTIPLIER_SHIFT)
        weights.append((codes * step).astype(np.float32))
        biases.append((bias * step - 0.5).astype(np.float32))  # the runtime's shift rounds down
        offset += n_out * (8 + n_in)
    scales = slice(layout.SAYSO_N_MEANS, None)
    weights[-1][:, scales] *= -np.log(2) / 16
    biases[-1][scales] = (_SCALE_BITS - biases[-1][scales] / 16) * np.log(2)
    return TargetModel(Perceptron(weights, biases), np.cumsum([0, *sizes]))
