"""What the letter-to-sound network sees and chooses at each letter, as the runtime sets it out.

Words are sounded from the last letter to the first, because endings often settle the stress.
"""

from dataclasses import dataclass

import numpy as np

from sayso.builder.arrays import Bools, Ints
from sayso.builder.language.align import AlignedWords
from sayso.formats.phoneset import CONSONANT, MAX_PHONES
from sayso.runtime._native import lib

_BEFORE, _AFTER, _COUNTS = lib.SAYSO_LTS_BEFORE, lib.SAYSO_LTS_AFTER, lib.SAYSO_LTS_COUNTS
_N_SOUNDS = 4 * MAX_PHONES
_RARE_SHARE = 2e-5  # of words; a rarer choice costs more bytes than listing its words
_MAX_CHUNKS = 1000  # each costs 180 bytes, and time in training


@dataclass(frozen=True)
class LetterChoices:
    """The chunks of none to two sounds, and those that each letter may choose from."""

    alphabet: str
    n_phones: int
    chunks: Ints  # [chunk, 2], in order, so the first is silence
    allowed: Bools  # [letter, chunk]; letter 0 lies beyond the word

    @property
    def n_rows(self) -> int:
        """Of the embedding table."""
        return int(len(self.allowed) + 2 * _COUNTS + 4 * self.n_phones + len(self.chunks))


@dataclass(frozen=True)
class Examples:
    """A row for each letter."""

    inputs: Ints  # rows of the embedding table
    chunks: Ints

    @property
    def letters(self) -> Ints:
        return self.inputs[:, _BEFORE]

    def take(self, rows: Ints | Bools | slice) -> "Examples":
        return Examples(self.inputs[rows], self.chunks[rows])


def _codes(chunks: Ints) -> Ints:
    return chunks[:, 0] * _N_SOUNDS + chunks[:, 1]


def find_choices(
    aligned: AlignedWords, alphabet: str, n_phones: int, fewest_uses: int = 1
) -> LetterChoices:
    pairs = aligned.letters.astype(np.int64) * _N_SOUNDS**2 + _codes(aligned.sounds)
    pairs, counts = np.unique(pairs, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    by_letter: list[list[int]] = [[] for _ in range(len(alphabet) + 1)]
    used = {0}
    for pair, count in zip(pairs[order].tolist(), counts[order].tolist(), strict=True):
        letter, code = divmod(pair, _N_SOUNDS**2)
        own = by_letter[letter]
        has_room = len(own) < lib.SAYSO_LTS_MAX_CHOICES and (
            len(used) < _MAX_CHUNKS or code in used
        )
        if not own or (has_room and count >= max(fewest_uses, _RARE_SHARE * len(aligned.words))):
            own.append(code)
            used.add(code)
    codes = np.array(sorted(used))
    allowed = np.array([np.isin(codes, own) for own in by_letter])
    return LetterChoices(alphabet, n_phones, np.column_stack(np.divmod(codes, _N_SOUNDS)), allowed)


def make_examples(aligned: AlignedWords, choices: LetterChoices) -> tuple[list[str], Examples]:
    """The words whose every chunk is among `choices`, and their letters' examples in order."""
    numbers = np.full(_N_SOUNDS**2, -1, np.int16)
    numbers[_codes(choices.chunks)] = np.arange(len(choices.chunks))
    chunks, lengths = numbers[_codes(aligned.sounds)], aligned.lengths
    word_of = np.repeat(np.arange(len(lengths)), lengths)
    is_barred = (chunks < 0) | ~choices.allowed[aligned.letters, chunks]
    is_kept = np.bincount(word_of[is_barred], minlength=len(lengths)) == 0
    rows = is_kept[word_of]
    words = [word for word, kept in zip(aligned.words, is_kept, strict=True) if kept]
    kept = AlignedWords(words, aligned.letters[rows], aligned.sounds[rows])
    return words, Examples(_inputs(kept, chunks[rows], choices), chunks[rows])


def _inputs(aligned: AlignedWords, chunks: Ints, choices: LetterChoices) -> Ints:
    stress_row = len(choices.allowed)
    left_row = stress_row + _COUNTS
    sound_row = left_row + _COUNTS
    lengths = aligned.lengths
    here = np.arange(len(chunks), dtype=np.int32)
    ends = np.repeat(np.cumsum(lengths, dtype=np.int32), lengths)
    starts = ends - np.repeat(lengths.astype(np.int32), lengths)

    def within(values: Ints, at: Ints, start: Ints | int, end: Ints) -> Ints:
        return (values.take(at, mode="clip") * ((start <= at) & (at < end))).astype(np.int16)

    def running_total(marks: Bools) -> Ints:
        return np.concatenate([[0], np.cumsum(marks.sum(axis=1))]).astype(np.int32)

    def after(marks: Bools) -> Ints:
        """How many of the word's sounds after this letter are marked."""
        total = running_total(marks)
        return total[ends] - total[1:]

    is_sound, stress = aligned.sounds > 0, aligned.sounds % 4
    sounds, n_sounds = aligned.sounds[is_sound], running_total(is_sound)
    n_vowels = np.minimum(after(is_sound & (stress != CONSONANT)), _COUNTS // 2 - 1)
    columns = [within(aligned.letters, here + k, starts, ends) for k in range(-_BEFORE, _AFTER + 1)]
    columns += [
        sound_row + within(sounds, n_sounds[1:] + k, 0, n_sounds[ends])
        for k in range(lib.SAYSO_LTS_HISTORY)
    ]
    columns += [
        sound_row + 4 * choices.n_phones + within(chunks, here + 1, starts, ends),
        stress_row + 2 * n_vowels + (after(stress == 1) > 0),
        left_row + np.minimum(here - starts, _COUNTS - 1),
    ]
    return np.stack(columns, axis=1, dtype=np.int16, casting="unsafe")


def worth_training(examples: Examples, choices: LetterChoices) -> Ints:
    """The rows that teach something: few of those that the letters either side always decide."""
    n_letters = len(choices.allowed)
    rows = np.flatnonzero((choices.allowed.sum(axis=1) > 1)[examples.letters])
    trigrams = examples.inputs[rows, _BEFORE - 1 : _BEFORE + 2] @ n_letters ** np.arange(3)
    _, first, context, counts = np.unique(
        trigrams, return_index=True, return_inverse=True, return_counts=True
    )
    chunks = examples.chunks[rows]
    n_others = np.bincount(context, chunks != chunks[first][context], len(counts))
    share = np.where(n_others > 0, 1, 3 / np.sqrt(counts))
    return rows[np.random.default_rng(0).random(len(rows)) < share[context]]
