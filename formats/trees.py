"""The decision trees of a voice, one for each type of unit.

In memory they are one preorder list, tree after tree: a question's number for an inner node, whose
yes side comes first, and LEAF for a leaf. Leaves are numbered in that order.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats.records import record_type

LEAF = -1
QUESTION = record_type("sayso_question")
NODE = record_type("sayso_node")

_Array = NDArray[Any]


def leaf_types(preorder: Sequence[int]) -> _Array:
    """The tree that each leaf belongs to."""
    is_leaf = np.asarray(preorder) == LEAF
    # A tree ends where its leaves first outnumber its inner nodes.
    n_ended = np.maximum.accumulate(np.maximum(np.cumsum(np.where(is_leaf, 1, -1)), 0))
    return np.asarray(np.r_[0, n_ended[:-1]][is_leaf])


def to_nodes(preorder: Sequence[int], leaf_sizes: _Array) -> _Array:
    """The inner nodes, as stored."""
    nodes = []
    subtrees: list[tuple[int, int]] = []  # inner nodes and members of each finished subtree
    sizes = leaf_sizes.tolist()
    for question in reversed(preorder):
        if question == LEAF:
            subtrees.append((0, sizes.pop()))
        else:
            yes, no = subtrees.pop(), subtrees.pop()
            nodes.append((question, *yes))
            subtrees.append((1 + yes[0] + no[0], yes[1] + no[1]))
    return np.array(nodes[::-1], NODE)


def from_nodes(nodes: _Array, n_members: int) -> tuple[list[int], list[int]]:
    """One stored tree as its preorder list and its leaves' sizes. ValueError if it is no tree."""
    preorder, sizes = [], []
    rows = iter(nodes.tolist())
    pending = [(len(nodes), n_members)]
    while pending:
        n_nodes, n_members = pending.pop()
        if n_nodes < 0 or n_members < 1:
            raise ValueError("a subtree is larger than its tree")
        if n_nodes == 0:
            preorder.append(LEAF)
            sizes.append(n_members)
            continue
        question, n_yes_nodes, n_yes_members = next(rows)
        if n_yes_nodes >= n_nodes:
            raise ValueError("a subtree is larger than its tree")
        preorder.append(question)
        pending.append((n_nodes - 1 - n_yes_nodes, n_members - n_yes_members))
        pending.append((n_yes_nodes, n_yes_members))
    return preorder, sizes
