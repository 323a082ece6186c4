"""Corpus layouts: one adapter each, all giving the same records, then one validation."""

import os
from pathlib import Path

from sayso.formats.corpus import reading
from sayso.formats.corpus.audio import is_audio
from sayso.formats.corpus.files import REVIEW_FOLDER, walk
from sayso.formats.corpus.layouts import LISTINGS, SIDECARS
from sayso.formats.corpus.phrases import with_phrases
from sayso.formats.corpus.records import Clip, Corpus, Part
from sayso.formats.corpus.source import Choices
from sayso.formats.dropped import FileError
from sayso.formats.errors import SaysoError
from sayso.formats.sentences import Sentence
from sayso.formats.textfile import check_encoding

__all__ = [
    "LAYOUTS",
    "REVIEW_FOLDER",
    "Clip",
    "Corpus",
    "Part",
    "Sentence",
    "read_corpus",
]

LAYOUTS = tuple(sorted((*LISTINGS, *SIDECARS)))


def read_corpus(
    source: str | os.PathLike[str],
    *,
    layout: str | None = None,
    text_column: str | int | None = None,
    encoding: str | None = None,
) -> Corpus:
    """List the clips of a folder, a listing or one recording. Opens no audio.

    They come in the order of the listing, or else of their names. `text_column` is a heading, a
    JSON key, a TextGrid's tier, or a column's number from 1.
    """
    if layout not in (None, *LAYOUTS):
        raise SaysoError(f"{layout!r} is not a layout. Use one of {', '.join(LAYOUTS)}.")
    column = None if text_column is None else str(text_column)
    choices = Choices(layout, column, encoding and check_encoding(encoding))
    path = Path(source)
    if os.path.isdir(path):
        return with_phrases(reading.from_folder(path, walk(path), choices), choices.encoding)
    if not os.path.isfile(path):
        raise FileError(path, "no such folder or file.")
    if is_audio(path):
        return reading.from_recording(path, choices)
    return with_phrases(reading.from_listing(path, choices), choices.encoding)
