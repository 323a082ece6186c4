"""Maximum-likelihood decision trees: each split most raises the likelihood of the data under one
diagonal Gaussian for each side."""

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.formats.trees import LEAF

_VARIANCE_FLOOR = 0.1  # of the data's own; stops a few alike units from looking like a fine split
# A node with more rows has them added up in blocks, which bounds memory. Its larger child then gets
# its sums by subtraction, so that a lopsided tree takes no longer than a balanced one.
_BLOCK_ROWS = 2048


def _spread(counts: Floats, sums: Floats) -> Floats:
    """Minus twice the log likelihood, but for a constant. `sums` holds those of x, then of x^2."""
    means, mean_squares = (sums / counts[:, None]).reshape(len(sums), 2, -1).swapaxes(0, 1)
    return np.asarray(counts * np.log(mean_squares - means**2 + _VARIANCE_FLOOR).sum(axis=1))


def _sums_if_yes(answers: Bools, terms: Floats, rows: Ints) -> Floats:
    """[question, term] over `rows`, with the number that answer yes as one more term."""
    sums = np.zeros((answers.shape[1], terms.shape[1] + 1))
    for block in np.split(rows, range(_BLOCK_ROWS, len(rows), _BLOCK_ROWS)):
        sums += answers[block].astype(float).T @ np.c_[terms[block], np.ones(len(block))]
    return sums


def _best_question(
    answers: Bools, terms: Floats, rows: Ints, sums: Floats | None, min_leaf: int
) -> int:
    if len(rows) < 2 * min_leaf:
        return LEAF
    n_yes = answers[rows].sum(axis=0, dtype=np.int32) if sums is None else sums[:, -1]
    allowed = np.flatnonzero((n_yes >= min_leaf) & (len(rows) - n_yes >= min_leaf))
    if len(allowed) == 0:
        return LEAF
    own, n_yes = terms[rows], n_yes[allowed].astype(float)
    yes = answers[rows][:, allowed].T.astype(float) @ own if sums is None else sums[allowed, :-1]
    spread = _spread(n_yes, yes) + _spread(len(rows) - n_yes, own.sum(axis=0) - yes)
    # Rounding makes questions that part the data alike tie exactly, and the first of them wins.
    return int(allowed[np.round(spread, 6).argmin()])


def grow_tree(answers: Bools, data: Floats, min_leaf: int) -> tuple[list[int], Ints]:
    """The tree as a preorder list, and the leaf of each row. `answers` is [row, question]."""
    data = (data - data.mean(axis=0, dtype=float)) / (data.std(axis=0) + 1e-9)
    terms = np.hstack([data, data**2])
    preorder: list[int] = []
    leaves = np.zeros(len(data), int)
    n_leaves = 0
    answers = np.ascontiguousarray(answers)
    pending: list[tuple[Ints, Floats | None]] = [(np.arange(len(data)), None)]
    while pending:
        rows, sums = pending.pop()
        if len(rows) <= _BLOCK_ROWS:
            sums = None
        elif sums is None:
            sums = _sums_if_yes(answers, terms, rows)
        question = _best_question(answers, terms, rows, sums, min_leaf)
        preorder.append(question)
        if question == LEAF:
            leaves[rows] = n_leaves
            n_leaves += 1
            continue
        is_yes = answers[rows, question]
        no, yes = rows[~is_yes], rows[is_yes]
        if sums is None:
            pending += [(no, None), (yes, None)]
        else:
            fewer = _sums_if_yes(answers, terms, min(no, yes, key=len))
            no_sums, yes_sums = (fewer, sums - fewer)[:: 1 if len(no) <= len(yes) else -1]
            pending += [(no, no_sums), (yes, yes_sums)]
    return preorder, leaves
