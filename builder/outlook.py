"""How clear a voice is likely to be, and what to record next.

Both come from its diphones, the pairs of sounds. Where a recording lacks one, the voice must join
two units that were spoken beside other sounds, and most lost words have such a join.
"""

import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Ints
from sayso.builder.context import NEXT
from sayso.builder.examination import Examination
from sayso.builder.preselect import vocabulary
from sayso.builder.preselect.default_text import default_sentences
from sayso.builder.script.shipped import everyday_words
from sayso.formats.voice import VoiceData
from sayso.runtime.language import Language, SpokenWord

_SENTENCES = 1500
_WORDS = 12
# Minutes of a real speaker's English, and the word error rate that docs/figures.md gives for them.
_MINUTES, _WER = (1.45, 4.3, 47), (15, 8.5, 6)
_STEPS_MINUTES = (5, 15, 45)  # goals to suggest
_DOUBT = 1.5  # speakers differ by about this factor, either way
_USUAL_COVERAGE = (0.78, 0.92, 0.995)  # for those minutes, of a balanced script

Diphone = tuple[int, int]


@dataclass(frozen=True)
class Outlook:
    """An estimate from what was recorded. No recogniser or listener has heard the voice."""

    coverage: float  # the share of the pairs of sounds in ordinary text that the voice has
    word_errors: tuple[float, float]  # the likely range of a recogniser's error rate, in percent
    words_to_record: tuple[str, ...]  # these have the most used of the missing pairs
    advice: tuple[str, ...]  # all of that, for people


def _diphones(words: Sequence[SpokenWord]) -> Iterator[Diphone]:
    """Those between words too, and those with a pause, which is phone 0."""
    last = 0
    for word in words:
        if word.phones:
            yield from itertools.pairwise([last, *word.phones])
            last = word.phones[-1]
        if word.boundary and last:
            yield last, 0
            last = 0


def _pairs(first: Ints, second: Ints) -> set[Diphone]:
    return set(zip(first.tolist(), second.tolist(), strict=True))


def familiar_words(language: Language, voice: VoiceData) -> list[SpokenWord]:
    """Commonest first. Ordinary text will not do: it has names, and outside English it has words
    that are made up."""
    stored = voice.models.get(vocabulary.SECTION)
    words = vocabulary.common_words(bytes(stored)) if stored else everyday_words()
    return list(language.read("\n\n".join(words)))


def _best_words(missing: Sequence[Diphone], words: Sequence[SpokenWord]) -> list[str]:
    """Greedily, those that hold the most uses of missing diphones; of equals, the earlier."""
    uses = Counter(missing)
    inside = {w.spelling: set(itertools.pairwise(w.phones)) for w in words if w.spelling.isalpha()}
    chosen: list[str] = []
    while len(chosen) < _WORDS:
        worth = {word: sum(uses[pair] for pair in pairs) for word, pairs in inside.items()}
        if not any(worth.values()):
            break
        chosen.append(max(worth, key=worth.__getitem__))
        for pair in inside[chosen[-1]]:
            uses[pair] = 0
    return chosen


def _advise(minutes: float, outlook: Outlook, is_english: bool) -> Iterator[str]:
    low, high = outlook.word_errors
    yield (
        f"From {minutes:.1f} minutes of speech, the voice has {int(100 * outlook.coverage)}% of "
        "the pairs of sounds in ordinary text."
    )
    yield (
        f"An estimate of its clarity: a recogniser mishears {low:.0f} to {high:.0f} words in 100 "
        "from English voices like it, and 2 to 4 from a person. Noise, echo or unclear speech "
        f"adds to that{'' if is_english else ', and another language may differ'}."
    )
    if goal := next((step for step in _STEPS_MINUTES if step > 1.2 * minutes), None):
        errors = np.interp(np.log(goal), np.log(_MINUTES), _WER)
        yield f"With {goal} minutes in all, expect about {errors:.0f} in 100."
    if outlook.words_to_record and outlook.coverage < _USUAL_COVERAGE[-1]:
        yield f"Next, record sentences with these words: {', '.join(outlook.words_to_record)}."


def outlook_of(examined: Examination, voice: VoiceData) -> Outlook:
    language, phones = examined.language, examined.phones.take(~examined.rejected)
    text = list(_diphones(language.read("\n\n".join(default_sentences(voice, _SENTENCES)))))
    recorded = _pairs(phones.ids[phones.usable[:, 1]], phones.contexts[phones.usable[:, 1], NEXT])
    ends = voice.unit_types % 2 == 1
    stored = recorded & _pairs(voice.unit_types[ends] // 2, voice.contexts[ends, 1])
    coverage = sum(pair in stored for pair in text) / max(len(text), 1)
    minutes = float(phones.duration_ms.sum()) / 60_000
    # Repeats add minutes and no pairs, and a list of words the reverse, so the worse one counts.
    errors = max(
        np.interp(np.log(minutes), np.log(_MINUTES), _WER) * max(1, _MINUTES[0] / minutes) ** 0.5,
        np.interp(coverage, (0, *_USUAL_COVERAGE), (100, *_WER)),
    )
    likely = round(float(errors / _DOUBT), 1), round(min(float(errors * _DOUBT), 100), 1)
    missing = [pair for pair in text if pair not in recorded]
    words = tuple(_best_words(missing, familiar_words(language, voice)))
    advice = _advise(minutes, Outlook(coverage, likely, words, ()), language.is_english)
    return Outlook(coverage, likely, words, tuple(advice))
