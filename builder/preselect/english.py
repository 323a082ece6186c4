"""The default usage text: sentences drawn from statistics of which word follows which."""

import bisect
import functools
import itertools
import lzma
import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

STATISTICS = Path(__file__).parent.parent / "data" / "word-pairs.txt.xz"
_ENDS = ".?"
_MAX_WORDS = 30
_ANY = "*"  # stands for the words that followed only once, which are pooled


def compile_statistics(sentences: Iterable[str]) -> bytes:
    """A line for each word: the word, then each word that follows it and how often."""
    followers: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in sentences:
        tokens = re.findall(r"[a-z]+(?:'[a-z]+)?|\d+|,", sentence.lower().replace("’", "'"))
        for word, following in itertools.pairwise([".", *tokens, "?" if "?" in sentence else "."]):
            followers[word][following] += 1
    table: dict[str, Counter[str]] = {_ANY: Counter()}
    for word, counts in followers.items():
        once = [following for following, count in counts.items() if count == 1]
        table[_ANY].update(once)
        if len(once) < len(counts):
            table[word] = counts - Counter(once) + Counter({_ANY: len(once)})
    lines = (
        " ".join([word, *(f"{following} {count}" for following, count in sorted(counts.items()))])
        for word, counts in sorted(table.items())
    )
    return lzma.compress("\n".join(lines).encode())


@functools.cache
def _followers() -> dict[str, tuple[list[str], list[int]]]:
    table = {}
    for line in lzma.decompress(STATISTICS.read_bytes()).decode().split("\n"):
        word, *pairs = line.split()
        table[word] = (pairs[::2], list(itertools.accumulate(map(int, pairs[1::2]))))
    return table


def common_words() -> list[str]:
    """All that the statistics know, commonest first."""
    counts: Counter[str] = Counter()
    for words, totals in _followers().values():
        for word, (before, total) in zip(words, itertools.pairwise([0, *totals]), strict=True):
            counts[word] += total - before
    return [word for word, _ in counts.most_common()]


def endless_sentences() -> Iterator[str]:
    """Always the same ones."""
    table, draw = _followers(), random.Random(0).random

    def after(word: str) -> str:
        words, totals = table.get(word) or table[_ANY]
        following = words[bisect.bisect(totals, draw() * totals[-1])]
        return after(_ANY) if following == _ANY else following

    while True:
        words = [after(".")]
        while words[-1] not in _ENDS and len(words) <= _MAX_WORDS:
            words.append(after(words[-1]))
        if words[-1] in _ENDS and len(words) > 2:
            yield (" ".join(words[:-1]).replace(" ,", ",") + words[-1]).capitalize()


def sample_sentences(n_sentences: int) -> list[str]:
    """Always the same ones, and a longer list starts with a shorter."""
    return list(itertools.islice(endless_sentences(), n_sentences))
