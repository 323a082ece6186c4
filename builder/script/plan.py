"""From sentences to a recording script."""

import itertools
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from sayso.builder.script.choose import choose, count_diphones, coverage, worth_of_types
from sayso.builder.script.sieve import Sieve
from sayso.builder.script.sounds import count_sounds
from sayso.runtime.language import Language, SpokenWord


@dataclass(frozen=True)
class ScriptOptions:
    max_sentences: int | None = None
    max_seconds: float = math.inf
    gap_seconds: float = 0.0  # what a sentence costs besides its own time
    min_words: int = 3
    max_words: int = 15  # longer sentences are hard to read in one breath
    plain: bool = True  # leave out digits, abbreviations and unknown words
    avoid: frozenset[str] = frozenset()
    domain_share: float = 0.5


@dataclass(frozen=True)
class RecordingScript:
    """The chosen sentences, most useful first. Coverage counts what was recorded before, too."""

    sentences: list[str]
    seconds: float
    n_candidates: int
    left_out: Counter[str]
    n_diphones: int
    n_diphones_possible: int
    coverage: dict[str, float]  # of the domain if there is one, else of the usage or the text


def plan_script(
    language: Language,
    text: Iterable[str],
    options: ScriptOptions,
    recorded: Iterable[str] = (),
    domain: Iterable[str] = (),
    usage: Iterable[str] = (),
) -> RecordingScript:
    """Choose among the sentences of `text` and `domain` those that add most to `recorded`.

    `usage`, if there is any, says how common each sound is in place of `text`.
    """
    sieve = Sieve(language, options.min_words, options.max_words, options.avoid)
    had: list[int] = []
    wanted: list[int] = []
    general: list[int] = []
    used: list[int] = []
    candidates: dict[int, str] = {}
    row_numbers = itertools.count()
    domain = list(domain)

    def read() -> Iterator[list[SpokenWord]]:
        # The words of a large text would fill memory, so they pass by one sentence at a time.
        for sentence in recorded:
            words = [word for word in language.read(sentence) if word.phones]
            sieve.remember(words)
            had.append(next(row_numbers))
            yield words
        # All of the domain says what is wanted, even sentences too long to record.
        for sentence in domain:
            wanted.append(next(row_numbers))
            yield language.read(sentence)
        # A domain's numbers and jargon are the point of it, so they stay in.
        for sentence, words in sieve.sift(domain, plain=False):
            candidates[next(row_numbers)] = sentence
            yield words
        for sentence, words in sieve.sift(text, plain=options.plain):
            general.append(next(row_numbers))
            candidates[general[-1]] = sentence
            yield words
        for sentence in usage:
            used.append(next(row_numbers))
            yield language.read(sentence)

    sounds = count_sounds(read())
    general = used or general
    worth = worth_of_types(sounds, general, wanted, options.domain_share if wanted else 0)
    best_first = choose(
        sounds, worth, list(candidates), had, options.max_seconds, options.gap_seconds
    )
    chosen = list(itertools.islice(best_first, options.max_sentences))
    return RecordingScript(
        sentences=[candidates[row] for row in chosen],
        seconds=float(sounds.seconds[chosen].sum()),
        n_candidates=len(candidates),
        left_out=sieve.left_out,
        n_diphones=count_diphones(sounds, had + chosen),
        n_diphones_possible=count_diphones(sounds, [*had, *candidates]),
        coverage=coverage(sounds, had + chosen, wanted or general),
    )
