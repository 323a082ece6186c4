"""Maximum-likelihood decision trees: each split most raises the likelihood of the data under one
diagonal Gaussian for each side."""

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.formats.trees import LEAF

_VARIANCE_FLOOR = 0.1  # of the data's own; stops a few alike units from looking like a fine split


def _spread(counts: Floats, sums: Floats) -> Floats:
    """Minus twice the log likelihood, but for a constant. `sums` holds those of x, then of x^2."""
    means, mean_squares = np.split(sums / counts[:, None], 2, axis=1)
    return np.asarray(counts * np.log(mean_squares - means**2 + _VARIANCE_FLOOR).sum(axis=1))


def _best_question(answers: Bools, terms: Floats, min_leaf: int) -> int:
    n_yes = answers.sum(axis=0)
    allowed = np.flatnonzero((n_yes >= min_leaf) & (len(answers) - n_yes >= min_leaf))
    if len(allowed) == 0:
        return LEAF
    yes, n_yes = answers[:, allowed].T.astype(float) @ terms, n_yes[allowed].astype(float)
    spread = _spread(n_yes, yes) + _spread(len(answers) - n_yes, terms.sum(axis=0) - yes)
    # Rounding makes questions that part the data alike tie exactly, and the first of them wins.
    return int(allowed[np.round(spread, 6).argmin()])


def grow_tree(answers: Bools, data: Floats, min_leaf: int) -> tuple[list[int], Ints]:
    """The tree as a preorder list, and the leaf of each row. `answers` is [row, question]."""
    data = (data - data.mean(axis=0, dtype=float)) / (data.std(axis=0) + 1e-9)
    terms = np.hstack([data, data**2])
    preorder: list[int] = []
    leaves = np.zeros(len(data), int)
    n_leaves = 0
    pending = [np.arange(len(data))]
    while pending:
        rows = pending.pop()
        question = _best_question(answers[rows], terms[rows], min_leaf)
        preorder.append(question)
        if question == LEAF:
            leaves[rows] = n_leaves
            n_leaves += 1
        else:
            pending += [rows[~answers[rows, question]], rows[answers[rows, question]]]
    return preorder, leaves
