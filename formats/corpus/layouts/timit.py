"""TIMIT: a folder for each speaker, where SA1.TXT has "0 46797 She had your dark suit..."."""

import re
from dataclasses import replace
from itertools import islice
from pathlib import Path

from sayso.formats.corpus.columns import most
from sayso.formats.corpus.layouts import sidecars
from sayso.formats.corpus.records import Entry
from sayso.formats.corpus.source import Choices, plain_text
from sayso.formats.corpus.validate import Paired

_SPAN = re.compile(r"\d+ \d+ ")  # the first and the last sample
_USUAL_SPAN = re.compile(r"0 \d{4,7} ")
_SPEAKER = re.compile(r"[fm][a-z]{3}\d")


def fits(texts: sidecars.Texts, choices: Choices) -> bool:
    some = dict(islice(((r, paths) for r, paths in texts.items() if paths), 10))
    return most(_USUAL_SPAN.match(entry.text or "") for entry, _ in sidecars.read(some, choices))


def _one_word(entry: Entry, files: list[Path], choices: Choices) -> str:
    """A sentence of one word, such as "0 9000 Yes.", has the form of a phone's label."""
    if entry.fault or not files or files[0].suffix.lower() != ".txt":
        return ""
    fields = plain_text(files[0], choices.encoding, sidecars.MAX_BYTES).split()
    return " ".join(fields) if len(fields) == 3 else ""


def read(texts: sidecars.Texts, choices: Choices) -> list[Paired]:
    paths, paired = {recording.path for recording in texts}, list[Paired]()
    for recording, files in texts.items():
        if recording.path.with_suffix("") in paths:  # SA1.WAV.wav is a copy of SA1.WAV
            continue
        entry = sidecars.entry(recording, files, choices)
        if span := _SPAN.match(entry.text or _one_word(entry, files, choices)):
            entry = replace(entry, text=span.string[span.end() :])
        if _SPEAKER.fullmatch(folder := recording.path.parent.name.lower()):
            entry = replace(entry, speaker=folder)
        paired.append((entry, sidecars.whole(recording)))
    return paired
