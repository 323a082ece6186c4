"""What every labeller takes and gives."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sayso.builder.analysis.clip import Analysis
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.builder.cache import Arrays
from sayso.formats.corpus import Clip
from sayso.runtime.language import Language, Pronunciation, SpokenWord

_MAX_VARIANTS = 6


@dataclass(frozen=True)
class Transcript:
    """A clip and its words, each with the ways that it may have been said, the usual one first."""

    clip: Clip
    analysis: Analysis
    words: tuple[SpokenWord, ...]
    pronunciations: tuple[tuple[Pronunciation, ...], ...]

    @property
    def name(self) -> str:
        return self.clip.name

    @property
    def n_phones(self) -> int:
        return sum(len(word.phones) for word in self.words)

    @property
    def usual_phones(self) -> list[tuple[int, int, int]]:
        """The word, phone and stress of each sound, if every word is said in the usual way."""
        return [
            (index, phone, stress)
            for index, word in enumerate(self.words)
            for phone, stress in zip(word.phones, word.stress, strict=True)
        ]


def spread_sample(transcripts: Sequence[Transcript], n_phones: int) -> list[int]:
    """The indices of clips from all through the corpus, with about `n_phones` in all."""
    total = sum(transcript.n_phones for transcript in transcripts)
    n_clips = min(len(transcripts), 1 + len(transcripts) * n_phones // total)
    return [i * len(transcripts) // n_clips for i in range(n_clips)]


def pronunciations(language: Language, word: SpokenWord) -> tuple[Pronunciation, ...]:
    """Of those that differ only in stress, which no aligner can tell apart, the first is kept."""
    distinct: dict[tuple[int, ...], Pronunciation] = {}
    for phones, stress in [(word.phones, word.stress), *language.variants(word)]:
        distinct.setdefault(phones, (phones, stress))
    return tuple(distinct.values())[:_MAX_VARIANTS]


@dataclass(frozen=True)
class Alignment:
    """The phones that were spoken, with no pauses: those are the gaps between them."""

    words: Ints  # the word that each phone belongs to
    phones: Ints
    stress: Ints
    times: Floats  # [phone, (start, cut, end)] in seconds; the cut parts its halves
    misfit: Floats  # nats a frame by which some other sound fits better; 0 if not known

    @classmethod
    def from_arrays(cls, arrays: Arrays) -> "Alignment | None":
        return cls(**arrays) if arrays else None

    @classmethod
    def from_rows(cls, rows: Sequence[tuple[float, ...]]) -> "Alignment":
        """From (word, phone, stress, start, cut, end)."""
        table = np.array(rows, float).reshape(-1, 6)
        words, phones, stress = table[:, :3].astype(int).T
        return cls(words, phones, stress, table[:, 3:], np.zeros(len(table)))


@dataclass(frozen=True)
class Utterance:
    transcript: Transcript
    alignment: Alignment
    corrected: Bools  # for each phone, whether a user set its label or its boundaries
