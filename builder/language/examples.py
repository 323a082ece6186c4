"""What the letter-to-sound network sees and chooses at each letter. Mirrors text/guess.c.

Words are sounded from the last letter to the first, because English endings settle the stress.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from sayso.builder.language.align import LETTERS, Alignment
from sayso.formats.dictionary import Sounds
from sayso.formats.phoneset import CONSONANT

_BEFORE, _AFTER = 7, 5  # letters seen; fewer after, where their sounds are known too
_HISTORY = 4  # phones seen
_COUNTS = 16  # rows for the stress so far, and for the letters left
N_SLOTS = _BEFORE + 1 + _AFTER + _HISTORY + 3
N_LETTER_ROWS = len(LETTERS) + 1
_MAX_CHOICES = 96  # for one letter
_RARE_SHARE = 2e-5  # of words; a rarer choice costs more bytes than listing its words


@dataclass(frozen=True)
class Inventory:
    """The chunks of none to two sounds, and those that each letter may choose from."""

    n_phones: int
    chunks: list[Sounds]
    choices: list[list[int]]  # by letter number

    @property
    def n_rows(self) -> int:
        return N_LETTER_ROWS + 2 * _COUNTS + 4 * self.n_phones + len(self.chunks)

    @cached_property
    def allowed(self) -> NDArray[np.bool_]:
        allowed = np.zeros((N_LETTER_ROWS, len(self.chunks)), bool)
        for letter, chunks in enumerate(self.choices):
            allowed[letter, chunks] = True
        return allowed


@dataclass(frozen=True)
class Examples:
    """A row for each letter of `words`, last letter first."""

    words: list[str]
    slots: NDArray[np.int16]  # rows of the embedding table
    chunks: NDArray[np.int16]

    @property
    def letters(self) -> NDArray[np.int16]:
        return self.slots[:, _BEFORE]


def take_inventory(aligned: dict[str, Alignment], n_phones: int) -> Inventory:
    counts = Counter(pair for word, a in aligned.items() for pair in zip(word, a, strict=True))
    chunks: dict[Sounds, int] = {(): 0}
    choices = [[0] for _ in range(N_LETTER_ROWS)]
    for (letter, chunk), count in counts.most_common():
        own = choices[LETTERS.index(letter) + 1]
        if chunk and count >= _RARE_SHARE * len(aligned) and len(own) < _MAX_CHOICES:
            own.append(chunks.setdefault(chunk, len(chunks)))
    return Inventory(n_phones, list(chunks), [sorted(own) for own in choices])


def make_examples(aligned: Iterable[tuple[str, Alignment]], inventory: Inventory) -> Examples:
    """Examples from the words whose every chunk is in `inventory`."""
    numbers = {
        (LETTERS[letter - 1], inventory.chunks[chunk]): chunk
        for letter in range(1, N_LETTER_ROWS)
        for chunk in inventory.choices[letter]
    }
    stress_row = N_LETTER_ROWS
    left_row = stress_row + _COUNTS
    sound_row = left_row + _COUNTS
    chunk_row = sound_row + 4 * inventory.n_phones
    words: list[str] = []
    slots: list[int] = []
    targets: list[int] = []
    for word, alignment in aligned:
        chunks = [numbers.get(pair, -1) for pair in zip(word, alignment, strict=True)]
        if -1 in chunks:
            continue
        words.append(word)
        targets += reversed(chunks)
        letters = [0] * _BEFORE + [LETTERS.index(c) + 1 for c in word] + [0] * _AFTER
        history = [sound_row] * _HISTORY
        last = n_vowels = stressed = 0
        for at in reversed(range(len(word))):
            slots += letters[at : at + _BEFORE + 1 + _AFTER]
            slots += history[:_HISTORY]
            slots += (
                chunk_row + last,
                stress_row + 2 * min(n_vowels, _COUNTS // 2 - 1) + stressed,
                left_row + min(at, _COUNTS - 1),
            )
            last = chunks[at]
            for phone, stress in reversed(alignment[at]):
                history.insert(0, sound_row + 4 * phone + stress)
                n_vowels += stress != CONSONANT
                stressed |= stress == 1
    return Examples(
        words, np.array(slots, np.int16).reshape(-1, N_SLOTS), np.array(targets, np.int16)
    )
