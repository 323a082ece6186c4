"""Tells which of a corpus's files lists its clips, and which adapter reads it."""

import gzip
import re
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from sayso.formats.corpus import asterisk, cells, festvox, ljspeech, plain, table
from sayso.formats.corpus.audio import AudioIndex
from sayso.formats.corpus.records import Entry
from sayso.formats.errors import SaysoError
from sayso.formats.textfile import decode, read_text, stream_text

MAX_BYTES = 64_000_000  # LJ Speech's 24 hours take 3 MB
USUAL_NAMES = ("txt.done.data", "utts.data", "metadata.csv", "metadata.tsv")  # the first wins
_SAMPLE_LINES = 200
# Files that are surely meant as listings, though some of these cannot be read as one.
_MEANT = re.compile(
    r".*\.(csv|tsv|psv|xlsx?|ods|numbers|jsonl)(\.gz)?|(core|extra)-sounds-.*\.txt(\.gz)?"
    r"|(metadata|manifest|transcript(ion)?s?|prompts)(\.(txt|json|docx?|odt|rtf))*(\.gz)?"
    r"|(metadata\.csv|txt\.done\.data)\.txt"
)
_JSON = re.compile(r'\s*[\[{][\s\[{]*"')
_PLAIN_SUFFIXES = ("", ".txt", ".text", ".data", ".list", ".lst", ".tab")
_ABOUT = re.compile(r"read_?me|licen[cs]e|copy(ing|right)|credits|change(s|log)|notes?\b|notice")


def is_about_corpus(path: Path) -> bool:
    return bool(_ABOUT.match(path.name.lower()))


def is_meant(path: Path) -> bool:
    return bool(_MEANT.fullmatch(path.name.lower()))


def _sample(text: str) -> list[str]:
    return [line for _, line in islice(plain.lines(text), _SAMPLE_LINES)]


def names_clips(path: Path, audio: AudioIndex) -> bool:
    """Whether most lines of a text file name a recording, and say something more."""
    if path.suffix.lower() not in _PLAIN_SUFFIXES or is_about_corpus(path):
        return False

    def names_one(line: str) -> bool:
        line = line.strip("() ")
        pieces = [*re.split(r'[|\t;,:"]', line, maxsplit=16), *line.split(maxsplit=1)[:1]]
        return line not in audio and any(piece in audio for piece in pieces)

    lines = _sample(next(stream_text(path), ""))
    # A whole script may be listed when only its first few lines have been recorded.
    return 2 * sum(map(names_one, lines)) >= min(len(lines), max(len(audio.recordings), 10)) > 0


def _text(listing: Path) -> str:
    if listing.suffix.lower() != ".gz":
        return read_text(listing, max_bytes=MAX_BYTES)
    try:
        with gzip.open(listing) as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise SaysoError(f"{listing}: cannot unpack: {error}.") from error
    if len(data) > MAX_BYTES:
        raise SaysoError(f"{listing}: unpacks to over the limit of {MAX_BYTES:,} bytes; split it.")
    return decode(data)


def _separator(lines: list[str], audio: AudioIndex) -> str | None:
    """The one that sets off the names of recordings, or else the first that most lines have."""

    def fitness(separator: str) -> tuple[int, bool]:
        rows = [line.split(separator, 16) for line in lines if separator in line]
        n_named = sum(any(cell.strip(' "') in audio for cell in row) for row in rows)
        return n_named, 2 * len(rows) > len(lines)

    best = max(("|", "\t", asterisk.SEPARATOR, *cells.PUNCTUATION), key=fitness)
    return best if any(fitness(best)) else None


def entries(listing: Path, audio: AudioIndex) -> Iterator[Entry]:
    text = plain.plain_text(_text(listing))
    if text is None or _JSON.match(text):
        raise SaysoError(
            f'{listing}: is not a table in plain text. Save it as CSV, with columns "path" and '
            '"text"; or move it away, if the recordings have no transcript.'
        )
    if not (lines := _sample(text)):
        return iter(())
    if festvox.fits(lines):
        return festvox.entries(text, listing)
    if header := table.find_header(text, audio):
        return table.entries(text, listing, header, audio)
    separator = _separator(lines, audio)
    if separator == asterisk.SEPARATOR:
        return asterisk.entries(text, listing)
    if separator:
        return ljspeech.entries(text, listing, separator, audio)
    if listing.suffix.lower() == ".data":
        return festvox.entries(text, listing)
    raise SaysoError(
        f"{listing}: cannot tell which clip each line is for. Give each a line such as "
        '"clip_001|What was said.", or a .txt of its own name.'
    )
