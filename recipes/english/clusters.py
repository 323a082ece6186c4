"""Groups the commonest words by the company they keep, as a stand-in for parts of speech."""

import re
import textwrap
from collections import Counter
from collections.abc import Container, Iterable

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array, hstack

N_WORDS = 11_000  # each costs about 8 bytes, and saves running the letter-to-sound network
_N_CLUSTERS = 63
_N_LANDMARKS = 120  # neighbours this common count as themselves; others, as their cluster
_SPELLING_WEIGHT = 1.5  # a word's ending counts as this many sightings
_MAX_SIGHTINGS = 40  # so that a few very common words do not define the clusters
_ROUNDS = 30

Ints = NDArray[np.int64]


def cluster(
    sentences: Iterable[str], known: Container[str], needed: Iterable[str]
) -> dict[str, int]:
    """Clusters from 1 up, by hard EM for a mixture of multinomials. `needed` words are all kept."""
    written = [t for line in sentences for t in [*re.findall(r"[A-Za-z']+|[,.]|\d+", line), "."]]
    tokens = ["0" if token.isdigit() else token.lower() for token in written]
    counts = Counter(tokens)
    words = [word for word, _ in counts.most_common() if word in known or not word[0].isalpha()]
    words = list(dict.fromkeys(words[:N_WORDS] + sorted(word for word in needed if word in known)))
    numbers = {word: number for number, word in enumerate(words)}
    text = np.array([numbers.get(token, len(words)) for token in tokens])

    endings = np.unique([word[-2:] for word in words], return_inverse=True)[1]
    spelling = _tally(np.arange(len(words)), endings, len(words)) * _SPELLING_WEIGHT
    inside = np.flatnonzero(text[:-1] != numbers["."]) + 1
    case = _tally(
        text[inside], np.array([written[i][0].isupper() for i in inside], int), len(words)
    )
    weights = np.array([min(1, _MAX_SIGHTINGS / (counts[word] + 1)) for word in words])

    groups = np.arange(len(words)) % _N_CLUSTERS
    for round_number in range(_ROUNDS):
        seen_as = np.append(_N_LANDMARKS + groups * (round_number > 2), _N_LANDMARKS + _N_CLUSTERS)
        seen_as[:_N_LANDMARKS] = np.arange(_N_LANDMARKS)
        left = _tally(text[1:], seen_as[text[:-1]], len(words))
        right = _tally(text[:-1], seen_as[text[1:]], len(words))
        evidence = csr_array(hstack([left, right, case, spelling]))
        members = coo_array((weights, (groups, np.arange(len(words)))), (_N_CLUSTERS, len(words)))
        profiles = (members @ evidence).toarray() + 0.05
        groups = (evidence @ np.log(profiles / profiles.sum(axis=1, keepdims=True)).T).argmax(
            axis=1
        )
    return {
        word: int(group) + 1 for word, group in zip(words, groups, strict=True) if word in known
    }


def _tally(rows: Ints, columns: Ints, n_rows: int) -> csr_array:
    kept = rows < n_rows
    shape = (n_rows, int(columns.max()) + 1)
    return coo_array((np.ones(kept.sum()), (rows[kept], columns[kept])), shape).tocsr()


def to_text(clusters: dict[str, int]) -> str:
    lines = ["# Common words by cluster. Written by recipes/english/make.py."]
    for number in sorted(set(clusters.values())):
        words = " ".join(word for word, own in clusters.items() if own == number)
        lines += [f"{number} {line}" for line in textwrap.wrap(words, 400)]
    return "\n".join(lines) + "\n"
