"""VCTK: wav48_silence_trimmed/p225/p225_001_mic1.flac has its text in txt/p225/p225_001.txt."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from sayso.formats import names
from sayso.formats.corpus.columns import most
from sayso.formats.corpus.layouts import sidecars
from sayso.formats.corpus.source import Choices
from sayso.formats.corpus.validate import Paired

_STEM = re.compile(r"(?P<utterance>(?P<speaker>p[23]\d\d|s5(?=.*_mic))_\d{3})(_mic[12])?")


def fits(texts: sidecars.Texts, choices: Choices) -> bool:
    return most(_STEM.fullmatch(recording.key[-1]) for recording in texts)


def _texts(recording: Path, stem: re.Match[str]) -> Iterator[Path]:
    """Those above the corpus too, since a voice is built from one speaker's folder."""
    name = f"{stem['utterance']}.txt"
    for folder in recording.absolute().parents[:3]:
        for relative in (name, f"txt/{name}", f"txt/{stem['speaker']}/{name}"):
            if path := names.find(folder, relative):
                yield path


def read(texts: sidecars.Texts, choices: Choices) -> list[Paired]:
    stems, paired = {recording.key[-1] for recording in texts}, list[Paired]()
    for recording, paths in texts.items():
        if not (stem := _STEM.fullmatch(recording.key[-1])):
            paired += sidecars.read({recording: paths}, choices)
        # Two microphones heard each sentence, and units from both would not join.
        elif not (stem[0].endswith("_mic2") and f"{stem['utterance']}_mic1" in stems):
            entry = sidecars.entry(recording, [*paths, *_texts(recording.path, stem)], choices)
            paired.append((replace(entry, speaker=stem["speaker"]), sidecars.whole(recording)))
    return paired
