"""Sparse softmax regression over hashed features, packed as lang/en/context.c reads it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.sparse import csr_array

_STEPS_PER_UNIT = 16  # of log odds
_ITERATIONS = 80

Hashes = NDArray[np.uint32]


@dataclass(frozen=True)
class Example:
    features: Hashes
    owners: Sequence[Sequence[int]]  # for each choice, whose weights add up to its score
    answer: int
    weight: float = 1.0


def pair_hash(first: Hashes, second: Hashes) -> Hashes:
    """As in frontend/hash.h."""
    value = (first * np.uint32(0x9E3779B1) + second) * np.uint32(0x85EBCA6B)
    value = (value ^ value >> 15) * np.uint32(0xC2B2AE35)
    return value ^ value >> 13


def train(examples: Sequence[Example], n_weights: int, penalty: float) -> bytes:
    """Fits all features, then refits the `n_weights` that mattered most."""
    choices = [(e.features, owners) for e in examples for owners in e.owners]
    features = np.concatenate([features for features, owners in choices for _ in owners])
    owners = np.repeat(
        np.array([owner for _, owners in choices for owner in owners], np.uint32),
        [len(features) for features, owners in choices for _ in owners],
    )
    keys, columns = np.unique(pair_hash(owners, features) >> 8, return_inverse=True)
    row_ends = np.cumsum([0] + [len(features) * len(owners) for features, owners in choices])
    matrix = csr_array((np.ones(len(columns)), columns, row_ends))
    merit = np.abs(_fit(matrix, examples, penalty)) * np.bincount(columns) ** 0.25
    kept = np.sort(np.argsort(-merit, kind="stable")[:n_weights])
    weights = _fit(matrix[:, kept], examples, penalty)
    steps = np.clip(np.round(weights * _STEPS_PER_UNIT), -127, 127).astype(np.int8)
    return (keys[kept] << 8 | steps.view(np.uint8))[steps != 0].astype("<u4").tobytes()


def _fit(matrix: csr_array, examples: Sequence[Example], penalty: float) -> NDArray[np.float64]:
    sizes = np.array([len(example.owners) for example in examples])
    starts = np.cumsum(sizes) - sizes
    right = starts + [example.answer for example in examples]
    importance = np.array([example.weight for example in examples])
    # Common features would otherwise converge long before rare ones.
    scale = 1 / np.sqrt(penalty + 0.02 * (matrix.T @ np.repeat(importance, sizes)))

    def loss(scaled: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        weights = scaled * scale
        scores = matrix @ weights
        odds = np.exp(scores - np.repeat(np.maximum.reduceat(scores, starts), sizes))
        shares = odds / np.repeat(np.add.reduceat(odds, starts), sizes)
        value = -importance @ np.log(shares[right] + 1e-300) + penalty / 2 * weights @ weights
        shares[right] -= 1
        gradient = matrix.T @ (shares * np.repeat(importance, sizes)) + penalty * weights
        return float(value), gradient * scale

    options = {"maxiter": _ITERATIONS, "maxcor": 5}
    return (
        minimize(loss, np.zeros(len(scale)), jac=True, method="L-BFGS-B", options=options).x * scale
    )
