"""Trains the homograph and phrase-break models on the features that the C reader computes."""

import csv
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import linear
import numpy as np

from sayso.builder.language import lists, sources
from sayso.builder.language.hashing import text_hash
from sayso.formats.textfile import read_text
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import FrontEnd, Language

HERE = Path(__file__).parent
_MAX_WORDS = 512
_HOMOGRAPH_WEIGHTS, _BREAK_WEIGHTS = 9000, 2000  # 4 bytes each
_EVERYDAY_WEIGHT = 3.0  # against an encyclopedia's sentence: speech is more like these
_SEED_WEIGHT = 0.25
_SEED_SIGHTINGS = 120  # of one word, at most
_RIVALS = (("noun", "verb", "adjective", "past"), ("plural", "does"))
_MIN_WORDS_AROUND_BREAK = 3


class Labelled(NamedTuple):
    word: str
    reading: int
    sentence: str
    start: int  # in bytes


def is_held_out(text: str) -> bool:
    return zlib.crc32(text.encode()) % 10 == 0


def _reading_names() -> dict[str, list[str]]:
    names: dict[str, list[str]] = {}
    for _, (word, name, *_) in sources.rows("homographs.txt"):
        names.setdefault(word, []).append(name)
    return names


def encyclopedia_sentences(folder: Path) -> list[Labelled]:
    names = _reading_names()
    with open(folder / "train.tsv", encoding="utf-8", newline="") as file:
        return [
            Labelled(
                row["homograph"],
                names[row["homograph"]].index(row["wordid"].partition("_")[2] or "-"),
                row["sentence"],
                int(row["start"]),
            )
            for row in csv.DictReader(file, delimiter="\t")
        ]


def _everyday_sentences() -> Iterator[Labelled]:
    names = _reading_names()
    for line in read_text(HERE / "sentences.tsv").splitlines()[1:]:
        name, marked = line.split("\t")
        word = marked[marked.index("[") + 1 : marked.index("]")].lower()
        sentence = marked.replace("[", "").replace("]", "")
        yield Labelled(word, names[word].index(name), sentence, marked.index("["))


class _Contexts:
    def __init__(self, language: Language) -> None:
        self._reader = FrontEnd(language)
        self._buffer = ffi.new("sayso_text_context[]", _MAX_WORDS)

    def of(self, sentence: str) -> list[Any]:
        """These last until the next call."""
        data = sentence.encode()
        count = lib.sayso_text_contexts(
            self._reader.handle, data, len(data), self._buffer, _MAX_WORDS
        )
        return list(self._buffer[0:count])


def _hashes(array: Any) -> linear.Hashes:
    values = np.frombuffer(ffi.buffer(array), np.uint32)
    return values[values != 0]


def train_homographs(
    language: Language, english: sources.Sources, labelled: Sequence[Labelled], text: Sequence[str]
) -> bytes:
    contexts = _Contexts(language)
    examples = list(_seed_examples(contexts, text))
    weighted = [(item, 1.0) for item in labelled]
    for item, weight in weighted + [(item, _EVERYDAY_WEIGHT) for item in _everyday_sentences()]:
        key = text_hash(item.word, 0)
        owners = [
            [_role(reading.role)] + [(key + number) % 2**32] * (number > 0)
            for number, reading in enumerate(english.homographs[item.word])
        ]
        examples += [
            linear.Example(_hashes(context.homograph), owners, item.reading, weight)
            for context in contexts.of(item.sentence)
            if context.word.text_start == item.start
        ]
    return linear.train(examples, _HOMOGRAPH_WEIGHTS, penalty=1.0)


def _role(name: str) -> int:
    return lists.ROLES.index(name) + 1


def _seed_examples(contexts: _Contexts, text: Sequence[str]) -> Iterator[linear.Example]:
    rows = [line.split() for line in read_text(HERE / "seeds.txt").splitlines() if line[0] != "#"]
    roles = {word.encode(): role for role, *words in rows for word in words}
    sightings: Counter[bytes] = Counter()
    for sentence in text:
        for context in contexts.of(sentence):
            word = ffi.string(context.word.spelling)
            if word in roles and sightings[word] < _SEED_SIGHTINGS:
                sightings[word] += 1
                rivals = next(group for group in _RIVALS if roles[word] in group)
                owners = [[_role(rival)] for rival in rivals]
                answer = rivals.index(roles[word])
                yield linear.Example(_hashes(context.homograph), owners, answer, _SEED_WEIGHT)


def train_breaks(language: Language, text: Sequence[str]) -> bytes:
    """Where writers put a comma, well inside a sentence, a speaker would break."""
    contexts, examples = _Contexts(language), []
    for sentence in text:
        words, n_since = contexts.of(sentence), 0
        for context in words[:-_MIN_WORDS_AROUND_BREAK]:
            n_since += 1
            boundary = context.word.boundary
            if n_since > _MIN_WORDS_AROUND_BREAK and boundary < lib.SAYSO_BOUNDARY_SENTENCE:
                examples.append(
                    linear.Example(_hashes(context.phrase_break), [[], [0]], boundary > 0)
                )
            n_since *= not boundary
    return linear.train(examples, _BREAK_WEIGHTS, penalty=4.0)
