"""Alignment with PocketSphinx's US English model, which needs CMUdict's phones."""

import functools
import os
from importlib.util import find_spec
from typing import Any

import numpy as np

from sayso.builder.align.alignment import Alignment, Transcript
from sayso.builder.analysis.signal import resample
from sayso.builder.cache import digest
from sayso.builder.pronouncer import PhoneSet

_PHONES = frozenset(
    str.split(
        "AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH UW "
        "V W Y Z ZH"
    )
)
_RATE_HZ = 16_000
_FRAME_SECONDS = 0.01
_FRAME_DELAY_SECONDS = 0.008  # from a frame's start to the edge of the 10 ms that it is centred on
_PAD_SECONDS = 0.2  # the model expects silence at both ends


@functools.cache
def _decoder() -> Any:
    import pocketsphinx

    return pocketsphinx.Decoder(lm=None, dict=os.devnull, loglevel="FATAL", bestpath=False)


def _spelling(phone_set: PhoneSet, phones: tuple[int, ...]) -> str:
    return " ".join(phone_set[phone].name for phone in phones)


def is_installed() -> bool:
    """Some Pythons have no wheel of it."""
    return find_spec("pocketsphinx") is not None


def unknown_phones(phone_set: PhoneSet) -> list[str]:
    return [phone.name for phone in phone_set[1:] if phone.name not in _PHONES]


def _add_words(phone_set: PhoneSet, transcript: Transcript) -> list[str]:
    """Words are named by their pronunciations, so no clip can change how another is aligned."""
    names = []
    for variants in transcript.pronunciations:
        names.append(digest(phone_set, [phones for phones, _ in variants]))
        if _decoder().lookup_word(names[-1]) is None:
            for number, (phones, _) in enumerate(variants, 1):
                name = names[-1] if number == 1 else f"{names[-1]}({number})"
                _decoder().add_word(name, _spelling(phone_set, phones), False)
    return names


def _decode(audio: bytes) -> None:
    decoder = _decoder()
    decoder.reinit_feat()  # forgets the last clip's noise and cepstral mean
    decoder.start_utt()
    decoder.process_raw(audio, full_utt=True)
    decoder.end_utt()


def align(phone_set: PhoneSet, transcript: Transcript) -> Alignment | None:
    samples = transcript.analysis.load().samples.astype(np.float32)
    samples = resample(samples, transcript.analysis.sample_rate, _RATE_HZ)
    padded = np.pad(samples, round(_PAD_SECONDS * _RATE_HZ))
    padded += np.random.default_rng(0).normal(0, 2, len(padded))
    audio = padded.clip(-32767, 32767).astype("<i2").tobytes()
    names = _add_words(phone_set, transcript)
    decoder = _decoder()
    try:
        decoder.set_align_text(" ".join(names))
        _decode(audio)
        decoder.set_alignment()
        _decode(audio)
    except RuntimeError:
        _decoder.cache_clear()
        return None

    def seconds(frame: float) -> float:
        time = frame * _FRAME_SECONDS + _FRAME_DELAY_SECONDS - _PAD_SECONDS
        return min(max(time, 0), len(samples) / _RATE_HZ)

    rows = []
    index = 0
    for word in decoder.get_alignment():
        name, _, number = word.name.rstrip(")").partition("(")
        if index == len(names) or name != names[index]:
            continue
        phones, stresses = transcript.pronunciations[index][int(number or 1) - 1]
        for i, segment in enumerate(word):
            middle = [state.start + state.duration / 2 for state in segment][1]
            edges = (segment.start, middle, segment.start + segment.duration)
            rows.append((index, phones[i], stresses[i], *map(seconds, edges)))
        index += 1
    return Alignment.from_rows(rows) if index == len(names) else None
