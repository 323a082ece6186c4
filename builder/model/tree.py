"""Maximum-likelihood decision trees: each split most raises the likelihood of the data under one
diagonal Gaussian for each side."""

import numpy as np

from sayso.builder._native import ffi, lib
from sayso.builder.arrays import Bools, Floats, Ints, as_ints
from sayso.formats.trees import LEAF


def grow_tree(answers: Bools, data: Floats, min_leaf: int) -> tuple[list[int], Ints]:
    """The tree as a preorder list, and the leaf of each row. `answers` is [row, question]."""
    data = (data - data.mean(axis=0, dtype=float)) / (data.std(axis=0) + 1e-9)
    rows = np.arange(len(data), dtype=np.int32)
    nodes = np.zeros((2 * (len(rows) // min_leaf) + 1, 3), np.int32)
    n_nodes = lib.sayso_grow_tree(
        ffi.from_buffer("uint8_t[]", np.ascontiguousarray(answers, bool)),
        answers.shape[1],
        ffi.from_buffer("double[]", np.ascontiguousarray(data, float)),
        data.shape[1],
        as_ints(rows),
        len(rows),
        min_leaf,
        ffi.from_buffer("sayso_grown_node[]", nodes),
    )
    if n_nodes < 0:
        raise MemoryError
    firsts, sizes, questions = nodes[:n_nodes].T
    preorder = np.lexsort((-sizes, firsts))
    sizes, questions = sizes[preorder], questions[preorder]
    leaf_sizes, leaves = sizes[questions < 0], np.zeros(len(rows), int)
    leaves[rows] = np.repeat(np.arange(len(leaf_sizes)), leaf_sizes)
    return np.where(questions < 0, LEAF, questions).tolist(), leaves
