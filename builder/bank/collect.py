"""From the clips that `phrases.txt` names to an exact bank."""

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.analysis import AnalysedClip
from sayso.builder.bank.coding import PHRASE, audio_sections
from sayso.builder.bank.keys import Key, keys_of
from sayso.builder.bank.sound import cut_recording
from sayso.builder.clips import Clips
from sayso.builder.codec import PCM, UnitAudio, encode_run
from sayso.builder.pronouncer import Pronouncer
from sayso.formats.corpus import Clip
from sayso.formats.errors import FileError


@dataclass(frozen=True)
class Bank:
    sections: dict[str, bytes] = field(default_factory=dict)  # uncoded
    notes: tuple[str, ...] = ()


class _Phrase(NamedTuple):
    keys: Sequence[Key]
    pieces: Sequence[UnitAudio]


def _to_sections(phrases: Sequence[_Phrase]) -> dict[str, bytes]:
    """Of two recordings of the same text, the later is kept."""
    owners = {
        (key.spelled, key.ending): (number, key)
        for number, phrase in enumerate(phrases)
        for key in phrase.keys
    }
    if not owners:
        return {}
    kept = sorted({number for number, _ in owners.values()})
    counts = (len(phrases[number].pieces) for number in kept)
    first_pieces = dict(zip(kept, itertools.accumulate(counts, initial=0), strict=False))
    records, keys, times = [], bytearray(), list[int]()
    for number, key in owners.values():
        records.append((len(keys), first_pieces[number], len(phrases[number].pieces), key.ending))
        keys += key.spelled
        times += key.times_ms
    return {
        "bank.phrases": np.array(records, PHRASE).tobytes(),
        "bank.keys": bytes(keys),
        "bank.times": np.array(times, "<u2").tobytes(),
        **audio_sections(PCM, (encode_run(PCM, phrases[number].pieces) for number in kept)),
    }


def bank_phrases(
    wanted: Sequence[Clip],
    analysed: Clips[AnalysedClip],
    aligned: Clips[Utterance],
    pronouncer: Pronouncer,
) -> Bank:
    """A clip need be in neither `analysed` nor `aligned`: those only make it better."""
    if not wanted:
        return Bank()
    analyses = {one.clip.name: one.analysis for one in analysed.kept}
    utterances = {utterance.transcript.name: utterance for utterance in aligned.kept}
    sample_rate = analysed.kept[0].analysis.sample_rate
    phrases, notes = [], []
    for clip in wanted:
        try:
            recording = cut_recording(clip, analyses.get(clip.name), sample_rate)
            keys = keys_of(clip, pronouncer, utterances.get(clip.name), recording)
            phrases.append(_Phrase(keys, recording.pieces))
        except FileError as error:
            notes.append(f"{error} It will not be played as a phrase.")
    if phrases:
        count = "1 phrase" if len(phrases) == 1 else f"{len(phrases):,} phrases"
        notes.append(f"The voice plays {count} as recorded.")
    return Bank(_to_sections(phrases), tuple(notes))
