"""The words that a trimmed language must keep, and those that it should, commonest first."""

import itertools
import re
from collections.abc import Iterable
from dataclasses import dataclass

from sayso.builder.language import sources
from sayso.builder.preselect import english, vocabulary
from sayso.builder.preselect.trim.texts import Reader

_FIRST_WORDS = 300  # of English, which come before even the user's
_TEACHING_SENTENCES = 3000
# Reading these shows the words that a language's rules make of digits.
_NUMERALS = (
    *(f"{n}." for n in (*range(101), *range(200, 1000, 100))),
    *(f"{n * 10**power}." for power in (3, 6, 9, 12) for n in (1, 2, 5)),
    *(f"2021-{day % 12 + 1:02}-{day:02}." for day in range(1, 32)),
    *(f"{n}th." for n in range(40, 101, 10)),
    "-3.5, 3,5, 1/2, 3/4, 5%, 1:00, 12:05, 1905, $1, $2.50, 1 €, 2 €, 20 °C.",
)


@dataclass(frozen=True)
class Words:
    """All are folded, as the stored lexicon's keys are."""

    needed: list[str]  # to be said exactly as before
    common: list[str]  # with the needed ones among the first
    made_up: list[str]  # only to teach letter-to-sound, where few real words can be named


def _rule_words() -> list[str]:
    """What English's lists say for abbreviations, units and symbols."""
    lists = sources.read_sources(b"", b"").lists
    said = (value for items in lists.values() for value in items.values())
    return [form for value in said for form in (value, re.sub("[()]", "", value))]


def _distinct(*groups: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(itertools.chain(*groups)))


def find_words(reader: Reader, spoken: Iterable[str], stored_vocabulary: bytes | None) -> Words:
    """`spoken` has the spelling of each word that the user's text is read as."""
    own = [word for word, _ in reader.keys(spoken).most_common()]
    needed = _distinct(own, reader.spoken_keys("\n\n".join(_NUMERALS)))
    if reader.language.is_english:
        common = list(reader.keys(english.common_words()))
        needed = _distinct(needed, reader.keys(_rule_words()))
        return Words(needed, _distinct(common[:_FIRST_WORDS], own, common, needed), [])
    if not stored_vocabulary:
        return Words(needed, needed, [])
    real = reader.spoken_keys("\n\n".join(vocabulary.common_words(stored_vocabulary)))
    sentences = itertools.islice(
        vocabulary.endless_sentences(stored_vocabulary), _TEACHING_SENTENCES
    )
    written = _distinct(*(sentence.split() for sentence in sentences))
    return Words(needed, _distinct(own, real, needed), list(reader.spoken_keys(" ".join(written))))
