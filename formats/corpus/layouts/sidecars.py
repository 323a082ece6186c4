"""A file for each recording, with its text or its timed sentences."""

import math
import re
from pathlib import Path

from sayso.formats import labels, sentences
from sayso.formats.corpus.audio import Match, Recording
from sayso.formats.corpus.pairing import LANGUAGE
from sayso.formats.corpus.records import Entry
from sayso.formats.corpus.source import Choices, plain_text
from sayso.formats.corpus.validate import Paired
from sayso.formats.dropped import Cause, FileError

MAX_BYTES = 16_000_000  # a day of speech is under 2 MB

Texts = dict[Recording, list[Path]]  # the files that may hold each one's text, best first


def _entry(name: str, path: Path, paths: list[Path], choices: Choices) -> Entry | None:
    tags = {tag[0] for other in paths if (tag := LANGUAGE.search(other.name))}
    if LANGUAGE.search(path.name) and len(tags) > 1:
        raise FileError(path, "is one of several languages; keep only the one that is spoken.")
    text = plain_text(path, choices.encoding, MAX_BYTES)
    if found := sentences.parse(text, path, choices.text_column):
        spoken = " ".join(sentence.text for sentence in found)
        is_whole = found == [sentences.Sentence(spoken, 0, math.inf)]
        return Entry(str(path), name, spoken, sentences=() if is_whole else tuple(found))
    if found is not None or labels.are_labels(text):
        return None
    paragraphs = (" ".join(lines.split()) for lines in re.split(r"\n\s*\n", text))
    return Entry(str(path), name, "\n\n".join(filter(None, paragraphs)))


def entry(recording: Recording, paths: list[Path], choices: Choices) -> Entry:
    """The text of the first of `paths` that is not phone labels, with its paragraphs kept."""
    name = recording.name()
    try:
        found = (_entry(name, path, paths, choices) for path in paths)
        return next(filter(None, found), Entry(str(recording.path), name))
    except FileError as error:
        return Entry(error.place, name, fault=error.reason.rstrip("."), cause=Cause.NO_TEXT)


def whole(recording: Recording) -> Match:
    return Match(recording, len(recording.parts))


def read(texts: Texts, choices: Choices) -> list[Paired]:
    return [(entry(r, paths, choices), whole(r)) for r, paths in texts.items()]
