"""The units with which a voice speaks each sentence of a text."""

import os
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sayso.builder.arrays import Bools, Ints
from sayso.formats import phoneset
from sayso.formats.voice import VoiceData, to_silent_bytes
from sayso.runtime._engine import SynthHandle, VoiceHandle

_JOB_SENTENCES = 200


@dataclass(frozen=True)
class ChosenUnits:
    units: Ints  # of all the sentences, end to end
    lengths: Ints  # how many belong to each sentence

    @property
    def sentences(self) -> Ints:
        """The sentence that each of `units` is in."""
        return np.repeat(np.arange(len(self.lengths)), self.lengths)

    def count(self, marked: Bools) -> Ints:
        """How many of each sentence's units are among the voice's `marked` ones."""
        return np.bincount(self.sentences[marked[self.units]], minlength=len(self.lengths))

    def by_sentence(self) -> list[Ints]:
        return np.split(self.units, np.cumsum(self.lengths)[:-1])


def choose_units(voice: VoiceData, sentences: Sequence[str]) -> ChosenUnits:
    """Runs the search alone, on every core."""
    jobs = [sentences[i : i + _JOB_SENTENCES] for i in range(0, len(sentences), _JOB_SENTENCES)]
    with tempfile.TemporaryDirectory(prefix="sayso-") as folder:
        path = Path(folder) / "silent.voice"
        path.write_bytes(to_silent_bytes(voice))

        def search(job: Sequence[str]) -> list[Ints]:
            synth = SynthHandle(VoiceHandle(path))
            return [synth.choose(sentence)["unit"].astype(int) for sentence in job]

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            chosen = [units for batch in pool.map(search, jobs) for units in batch]
    return ChosenUnits(np.concatenate(chosen), np.array([len(units) for units in chosen]))


def _identities(voice: VoiceData) -> list[tuple[str, int, str, int]]:
    """Each unit's clip, start, phone and half. By name, since voices number them differently."""
    phones = phoneset.parse(bytes(voice.models["lang.phoneset"]).decode(errors="replace"), "voice")
    return [
        (voice.clips[clip], start_ms, phones[unit_type // 2].name, unit_type % 2)
        for (clip, start_ms, _), unit_type in zip(
            voice.sources.tolist(), voice.unit_types.tolist(), strict=True
        )
    ]


def match_units(base: VoiceData, other: VoiceData) -> tuple[Ints, Ints]:
    """A number for each unit of both voices, equal where they are the same piece of a recording."""
    numbers: dict[tuple[str, int, str, int], int] = {}
    ours, theirs = (
        np.array([numbers.setdefault(unit, len(numbers)) for unit in _identities(voice)])
        for voice in (base, other)
    )
    return ours, theirs
