"""What speaking gives: samples, and when each word, phone and mark comes."""

import os
from dataclasses import dataclass
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray


# Not tuples, which callers would unpack: a later release must be free to add a field.
@dataclass(frozen=True, slots=True)
class Word:
    """`start` and `end` count samples from the start of the speech. The word comes from
    `text[text_start:text_end]`, which the words of a number or an abbreviation share."""

    spelling: str
    start: int
    end: int
    text_start: int
    text_end: int


@dataclass(frozen=True, slots=True)
class Phone:
    """Named as in the dictionary, with a vowel's stress: "EH1"."""

    name: str
    start: int
    end: int


@dataclass(frozen=True, slots=True)
class Mark:
    """An SSML mark, and the sample at which the speech reaches it."""

    name: str
    start: int


@dataclass(frozen=True, eq=False)
class Speech:
    """Mono speech: the whole of a text, or one chunk of a stream.

    In a stream, each word and phone comes with the chunk that holds its end, or an earlier one.
    """

    samples: NDArray[np.int16]
    sample_rate: int
    words: tuple[Word, ...] = ()
    phones: tuple[Phone, ...] = ()
    marks: tuple[Mark, ...] = ()
    n_skipped: int = 0  # characters that could not be read, such as another script's

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.sample_rate

    def save(self, path: str | os.PathLike[str] | BinaryIO, *, format: str | None = None) -> None:
        """Write a sound file, or to an open binary file, which is left open.

        `format` is "wav", "flac", "mp3" or the like: by default what the suffix names, or WAV.
        """
        from sayso.formats.sound import save_sound

        save_sound(path, self.samples, self.sample_rate, format)
