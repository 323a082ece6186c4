"""LibriSpeech: each chapter's .trans.txt has lines such as "19-198-0001 WHAT WAS SAID"."""

import re

from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source

LISTING_NAME = re.compile(r"\d+-\d+\.trans\.txt", re.IGNORECASE)


def fits(source: Source) -> bool:
    return bool(LISTING_NAME.fullmatch(source.path.name))


def _entry(where: str, line: str) -> Entry:
    name, *words = line.split()
    text = " ".join(words)
    speaker = name.partition("-")[0] if re.fullmatch(r"\d+-\d+-\d+", name) else ""
    # In capitals, "US" and "WHO" would be spelled out.
    return Entry(where, name, text.lower() if text.isupper() else text, speaker)


def read(source: Source) -> Entries:
    return Entries([_entry(*line) for line in source.lines()])
