"""What the runtime knows a phrase by: its words as the front end spells them, with their times."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Floats
from sayso.builder.bank.sound import Recording
from sayso.builder.pronouncer import Pronouncer
from sayso.formats._layout import lib as layout
from sayso.formats.corpus import Clip
from sayso.formats.errors import FileError
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import SpokenWord

MAX_WORDS: int = layout.SAYSO_MAX_BANKED_WORDS


@dataclass(frozen=True)
class Key:
    spelled: bytes  # with its NUL
    ending: int
    times_ms: tuple[int, ...]  # one for each byte


def _for_c(word: SpokenWord) -> Any:
    fields = {"text_start": word.start, "text_end": word.end, "spelling": word.spelling.encode()}
    kinds = {name: getattr(word, name) for name in ("boundary", "word_class", "is_exclaimed")}
    return ffi.new("sayso_word *", fields | kinds)


def _word_seconds(
    words: Sequence[SpokenWord], utterance: Utterance | None, recording: Recording
) -> Floats:
    """[word, (start, end)]: the aligner's, or else a share of the speech by count of phones."""
    start, end = recording.speech_seconds
    if utterance and len(utterance.transcript.words) == len(words):
        alignment = utterance.alignment
        own = [alignment.times[alignment.words == index] for index in range(len(words))]
        if all(map(len, own)):
            times = np.clip([(phones[0, 0], phones[-1, -1]) for phones in own], start, end)
            if (times[:, 0] < times[:, 1]).all():
                return np.asarray(times)
    edges = np.cumsum([0, *(len(word.phones) for word in words)])
    edges = start + (end - start) * edges / edges[-1]
    return np.column_stack([edges[:-1], edges[1:]])


def _key(words: Sequence[SpokenWord], times_ms: Floats) -> Key:
    in_c = [_for_c(word) for word in words]
    spelled, times = bytearray(), list[float]()
    for index, word in enumerate(words):
        if index and (separator := lib.sayso_bank_separator(in_c[index - 1], in_c[index])):
            spelled.append(separator)
            times.append(times_ms[index - 1, 1])
        spelled += (letters := word.spelling.encode())
        start, end = times_ms[index]
        times += np.linspace(start, end, len(letters), endpoint=False).tolist()
    rounded = tuple(round(time) for time in (*times, times_ms[-1, 1]))
    return Key(bytes(spelled) + b"\0", lib.sayso_bank_ending(in_c[-1]), rounded)


def keys_of(
    clip: Clip, pronouncer: Pronouncer, utterance: Utterance | None, recording: Recording
) -> list[Key]:
    """With the build's lexicon and without, since a voice may be used either way."""
    keys = []
    for reader in pronouncer, Pronouncer(pronouncer.language):
        words = reader.read(clip.text or "")
        if 0 < len(words) <= MAX_WORDS:
            seconds = _word_seconds(words, utterance, recording) - recording.start_seconds
            keys.append(_key(words, 1000 * seconds))
    if not keys:
        fault = f"over {MAX_WORDS} words" if words else "no words that can be read"
        raise FileError(clip.audio_path, f"its text has {fault}.")
    return keys
