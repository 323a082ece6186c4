"""LibriTTS: 19_198_000000_000002.wav has a .normalized.txt, and its first number is the speaker."""

import re
from dataclasses import replace

from sayso.formats.corpus.columns import most
from sayso.formats.corpus.layouts import sidecars
from sayso.formats.corpus.source import Choices
from sayso.formats.corpus.validate import Paired

_STEM = re.compile(r"(?:.*/)?(\d+)_\d+_\d{6}_\d{6}")


def fits(texts: sidecars.Texts, choices: Choices) -> bool:
    return most(paths and _STEM.fullmatch(r.key[-1]) for r, paths in texts.items())


def read(texts: sidecars.Texts, choices: Choices) -> list[Paired]:
    return [
        (replace(entry, speaker=stem[1]) if (stem := _STEM.fullmatch(entry.name)) else entry, match)
        for entry, match in sidecars.read(texts, choices)
    ]
