"""Semantically unpredictable sentences, after Benoît, Grice and Hazan (1996): grammatical, but
with no meaning from which to guess a word."""

import itertools
import random
import re
from collections import defaultdict
from pathlib import Path

_WORDS = Path(__file__).parent / "words.txt"
_PATTERNS = (
    "the {noun} {intransitive past} {preposition} the {adjective} {noun}.",
    "the {adjective} {noun} {transitive past} the {noun}.",
    "{transitive} the {noun} and the {noun}.",
    "{question} does the {noun} {transitive} the {adjective} {noun}?",
    "the {noun} {transitive past} the {noun} that {intransitive past}.",
)
_SLOT = re.compile(r"\{(\w+)( past)?\}")


def _word_lists() -> dict[str, list[str]]:
    _, *parts = re.split(r"\[(\w+)\]", re.sub("#.*", "", _WORDS.read_text("utf-8")))
    return {name: words.split() for name, words in zip(parts[::2], parts[1::2], strict=True)}


def unpredictable_sentences(n_sentences: int, seed: int = 0) -> list[str]:
    """All different, with the five patterns in turn. A longer list starts with a shorter.

    No word comes again until its list is used up, so that listeners do not learn it.
    """
    lists, generator = _word_lists(), random.Random(seed)
    decks: defaultdict[str, list[str]] = defaultdict(list)

    def draw(slot: re.Match[str]) -> str:
        name, is_past = slot.groups()
        if not decks[name]:
            decks[name] = sorted(lists[name], key=lambda _: generator.random())
        return decks[name].pop().split("/")[-1 if is_past else 0]

    sentences: dict[str, None] = {}
    while len(sentences) < n_sentences:
        sentence = _SLOT.sub(draw, _PATTERNS[len(sentences) % len(_PATTERNS)])
        words = [word for word in sentence[:-1].split() if word != "the"]
        if all(a != b for a, b in itertools.combinations(words, 2)):
            sentences[sentence.capitalize()] = None
    return list(sentences)
