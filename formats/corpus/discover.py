"""Tells which of a corpus's files lists its clips."""

import re
from pathlib import Path

from sayso.formats.corpus.audio import AudioIndex
from sayso.formats.corpus.layouts import kaldi, librispeech
from sayso.formats.corpus.pairing import TIMED_SUFFIXES
from sayso.formats.corpus.source import first_lines
from sayso.formats.dropped import FileError
from sayso.formats.textfile import stream_text

USUAL_NAMES = ("txt.done.data", "utts.data", "metadata.csv", "metadata.tsv")  # the first wins
# Files that are surely meant as listings, though some of these cannot be read as one.
_MEANT = re.compile(
    r".*\.(csv|tsv|psv|xlsx?|ods|numbers|jsonl|ndjson)(\.gz)?|(core|extra)-sounds-.*\.txt(\.gz)?"
    r"|(metadata|manifest|transcript(ion)?s?|prompts)(\.(txt|json|docx?|odt|rtf))*(\.gz)?"
    r"|(metadata\.csv|txt\.done\.data)\.txt"
)
_PLAIN_SUFFIXES = ("", ".txt", ".text", ".data", ".list", ".lst", ".tab", ".json")
_ABOUT = re.compile(r"read_?me|licen[cs]e|copy(ing|right)|credits|change(s|log)|notes?\b|notice")


def is_about_corpus(path: Path) -> bool:
    return bool(_ABOUT.match(path.name.lower()))


def is_json(path: Path) -> bool:
    return "json" in "".join(path.suffixes).lower()


def stray_texts(unpaired: list[Path], audio: AudioIndex, *, timed: bool) -> list[Path]:
    """Those that look like some recording's text; with `timed`, subtitles too if none is plain."""
    unpaired = [path for path in unpaired if not is_about_corpus(path)]
    if (plain := [path for path in unpaired if path.suffix.lower() == ".txt"]) or not timed:
        return plain
    return [p for p in unpaired if p.suffix.lower() in TIMED_SUFFIXES and p.stem not in audio]


def home(listing: Path) -> Path:
    """The folder that a listing's names start from."""
    return listing.parent.parent if listing.parent.name.lower() == "etc" else listing.parent


def several(root: Path, found: list[Path]) -> FileError:
    shown = ", ".join(path.relative_to(root).as_posix() for path in sorted(found)[:5])
    return FileError(
        root, f"has {len(found):,} listings ({shown}). Name the one to use, not the folder."
    )


def usual_listings(root: Path, files: list[Path], layout: str | None) -> list[Path]:
    """The listing that its name gives away; or in LibriSpeech, one for each chapter."""
    found = [path for path in files if path.name.lower() in USUAL_NAMES]
    if layout in ("festvox", "ljspeech", "table", "mimic"):
        found = [
            path for path in found if (path.suffix.lower() == ".data") == (layout == "festvox")
        ]
    elif layout:
        found = []
    if not found and layout in (None, "kaldi"):
        found = [path for path in files if kaldi.is_listing(path)]
    if not found and layout in (None, "librispeech"):
        return sorted(path for path in files if librispeech.LISTING_NAME.fullmatch(path.name))
    least = min((len(home(path).parts) for path in found), default=0)
    found = [path for path in found if len(home(path).parts) == least]
    if len({home(path) for path in found}) > 1:
        raise several(root, found)
    return sorted(found, key=lambda p: ((*USUAL_NAMES, "text").index(p.name.lower()), p))[:1]


def names_clips(path: Path, audio: AudioIndex, encoding: str | None) -> bool:
    """Whether most lines of a text file name a recording, and say something more."""
    if path.suffix.lower() not in _PLAIN_SUFFIXES or is_about_corpus(path):
        return False
    if is_json(path) and path.stem in audio:  # what some tool knows of that one recording
        return False

    def names_one(line: str) -> bool:
        line = line.strip("() ")
        pieces = [*re.split(r'[|\t;,:"]', line, maxsplit=32), *line.split(maxsplit=1)[:1]]
        return line not in audio and any(piece in audio for piece in pieces)

    try:
        lines = first_lines(next(stream_text(path, encoding=encoding), ""))
    except FileError:
        return False
    # A whole script may be listed when only its first few lines have been recorded.
    return 2 * sum(map(names_one, lines)) >= min(len(lines), max(len(audio.recordings), 10)) > 0


def may_be_listing(path: Path, audio: AudioIndex, encoding: str | None) -> bool:
    return bool(_MEANT.fullmatch(path.name.lower())) or names_clips(path, audio, encoding)
