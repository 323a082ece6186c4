"""Chooses units in order of priority, within a budget and the limits on each leaf."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sayso.builder.arrays import Bools, Floats, Ints
from sayso.formats.trees import LEAF
from sayso.formats.voice import VoiceData


@dataclass(frozen=True)
class Limits:
    least: int
    most: int


def ranks_within(groups: Ints, priority: Floats | Ints) -> Ints:
    """0 for each group's unit of lowest `priority`, and so on. Ties go to the earlier unit."""
    order = np.lexsort((priority, groups))
    sizes = np.bincount(groups)
    ranks = np.empty(len(groups), int)
    ranks[order] = np.arange(len(groups)) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    return ranks


def usage_before(leaves: Ints, counts: Ints) -> Floats:
    """The share of its leaf's usage that goes to units used more than this one.

    The paper's rule keeps a unit while this is under the usage fraction. Unused units get 1 or
    more, in an order that spreads them over the leaves.
    """
    order = np.lexsort((-counts, leaves))
    totals = np.bincount(leaves, counts)
    before = np.empty(len(leaves))
    before[order] = np.cumsum(counts[order]) - counts[order]
    before -= (np.cumsum(totals) - totals)[leaves]
    unused = 1.0 + ranks_within(leaves, -counts)
    return np.where(counts > 0, before / np.maximum(totals[leaves], 1), unused)


def choose(
    required: Bools, allowed: Bools, priority: Floats, costs: Floats, budget: float
) -> Bools:
    """The `required` units, then the `allowed` ones of lowest priority, while the budget lasts."""
    optional = np.flatnonzero(allowed & ~required)
    optional = optional[np.argsort(priority[optional], kind="stable")]
    kept = required.copy()
    kept[optional[np.cumsum(costs[optional]) <= budget - costs[required].sum()]] = True
    return kept


def _merged(preorder: Sequence[int], sizes: Sequence[int], least: int) -> tuple[list[int], Ints]:
    """The new preorder list, and each old leaf's new number."""
    # Each finished subtree: its list, the old leaves in each of its leaves, and its size.
    subtrees: list[tuple[list[int], list[list[int]], int]] = []
    leaf = len(sizes)
    for question in reversed(preorder):
        if question == LEAF:
            leaf -= 1
            subtrees.append(([LEAF], [[leaf]], sizes[leaf]))
            continue
        (yes, yes_leaves, n_yes), (no, no_leaves, n_no) = subtrees.pop(), subtrees.pop()
        if n_yes < least:  # then it is one leaf by now, and joins the leaf beside it
            no_leaves[0] += yes_leaves[0]
            subtrees.append((no, no_leaves, n_yes + n_no))
        elif n_no < least:
            yes_leaves[-1] += no_leaves[0]
            subtrees.append((yes, yes_leaves, n_yes + n_no))
        else:
            subtrees.append(([question, *yes, *no], yes_leaves + no_leaves, n_yes + n_no))
    numbers = np.zeros(len(sizes), int)
    for number, old in enumerate(old for _, leaves, _ in reversed(subtrees) for old in leaves):
        numbers[old] = number
    return [question for tree, _, _ in reversed(subtrees) for question in tree], numbers


def merge_leaves(voice: VoiceData, counted: Bools, least: int) -> VoiceData:
    """Merge leaves until each has `least` of the `counted` units, or is its whole tree."""
    sizes = np.bincount(voice.leaves[counted], minlength=len(voice.leaf_sizes))
    preorder, numbers = _merged(voice.preorder, sizes.tolist(), least)
    return replace(voice, preorder=preorder, leaves=numbers[voice.leaves])
