"""Corpus layouts: one adapter each, all giving the same records, then one validation."""

import os
from dataclasses import replace
from pathlib import Path

from sayso.formats import names
from sayso.formats.corpus import listings, sidecars
from sayso.formats.corpus.audio import AUDIO_FOLDERS, AudioIndex, Match, Recording, is_audio
from sayso.formats.corpus.files import REVIEW_FOLDER, walk
from sayso.formats.corpus.records import Clip, Corpus, Entry, Part
from sayso.formats.corpus.validate import Paired, validate, with_audio
from sayso.formats.errors import SaysoError

__all__ = ["REVIEW_FOLDER", "Clip", "Corpus", "Part", "read_corpus"]


def _home(listing: Path) -> Path:
    """The folder that a listing's names start from."""
    return listing.parent.parent if listing.parent.name.lower() == "etc" else listing.parent


def _from_listing(folder: Path, listing: Path, files: list[Path]) -> Corpus:
    home = _home(listing)
    below = [path for path in files if path.parts[: len(home.parts)] == home.parts]
    if listing.suffix.lower() == ".data":
        # Festvox keeps synthetic prompts and raw takes beside wav/, under the same names.
        below = [path for path in below if path.parts[len(home.parts)].lower() == "wav"] or below
    audio = AudioIndex(home, below) if any(map(is_audio, below)) else AudioIndex(folder, files)
    paired = with_audio(listings.entries(listing, audio), audio)
    named = {match.recording.parts for _, match in paired if match}
    refused = (entry.name for entry, match in paired if entry.name and not match)
    named |= {match.recording.parts for name in refused for match in audio.find(name)}
    unlisted = tuple(r.path for r in sidecars.distinct(audio) if r.parts not in named)
    return replace(validate(folder, listing, paired), unlisted=unlisted)


def _several(root: Path, found: list[Path]) -> SaysoError:
    shown = ", ".join(path.relative_to(root).as_posix() for path in sorted(found)[:5])
    return SaysoError(
        f"{root}: has {len(found):,} listings ({shown}). Name the one to use, not the folder."
    )


def _usual_listing(root: Path, files: list[Path]) -> Path | None:
    found = [path for path in files if path.name.lower() in listings.USUAL_NAMES]
    least = min((len(_home(path).parts) for path in found), default=0)
    found = [path for path in found if len(_home(path).parts) == least]
    if len({_home(path) for path in found}) > 1:
        raise _several(root, found)
    return min(found, key=lambda p: (listings.USUAL_NAMES.index(p.name.lower()), p), default=None)


def _from_other_listing(
    root: Path, found: list[Path], files: list[Path], *, needed: bool
) -> Corpus | None:
    """Reads the one file of `found` that is a listing. Others may be tables of durations, say."""
    corpus, errors = None, []
    for listing in found:
        try:
            read = _from_listing(root, listing, files)
        except SaysoError as error:
            errors.append(error)
            continue
        if corpus:
            raise _several(root, found)
        corpus = read
    if errors and needed and not corpus:
        raise errors[0]
    return corpus and replace(corpus, problems=(*map(str, errors), *corpus.problems))


def _with_sidecars(texts: dict[Recording, list[Path]]) -> list[Paired]:
    return [(sidecars.entry(r, paths), Match(r, len(r.parts))) for r, paths in texts.items()]


def _from_folder(root: Path, files: list[Path]) -> Corpus:
    if listing := _usual_listing(root, files):
        return _from_listing(root, listing, files)
    audio = AudioIndex(root, files)
    texts = sidecars.pair(audio, files)
    rest = sorted(set(files).difference(*texts.values()))
    strays = [p for p in rest if p.suffix.lower() == ".txt" and not listings.is_about_corpus(p)]
    found = [p for p in rest if listings.is_meant(p) or listings.names_clips(p, audio)]
    paired = _with_sidecars(texts)
    n_with_text = sum(entry.text is not None for entry, _ in paired)
    lone_pair = len(texts) == len(strays) == 1 and not n_with_text and set(found) <= set(strays)
    if lone_pair and not listings.names_clips(strays[0], audio):  # take1.wav and script.txt
        return validate(root, None, _with_sidecars(dict.fromkeys(texts, strays)))
    corpus = _from_other_listing(root, found, files, needed=2 * n_with_text <= len(texts))
    if corpus and len(corpus.clips) >= n_with_text:
        return corpus
    if not texts:
        raise SaysoError(f"{root}: holds no recordings (WAV, FLAC, MP3, Ogg, M4A and the like).")
    if not n_with_text and (corpus := _from_above(root, files)):
        return corpus
    paired += [(Entry(str(path), fault="is named after no recording"), None) for path in strays]
    return validate(root, None, paired)


def _from_above(root: Path, files: list[Path]) -> Corpus | None:
    """Naming a corpus's wavs/ folder must not lose the transcripts that lie beside it."""
    if root.absolute().name.lower() not in AUDIO_FOLDERS:
        return None
    above, texts = root.absolute().parent, list[Path]()
    for name in (*listings.USUAL_NAMES, "etc/txt.done.data", "txt"):
        if path := names.find(above, name):
            texts += walk(path) if path.is_dir() else [path]
    return _from_folder(above, [*texts, *map(Path.absolute, files)]) if texts else None


def _from_named_listing(path: Path) -> Corpus:
    files = walk(_home(path))
    try:
        return _from_listing(_home(path), path, files)
    except SaysoError:
        for recording, texts in sidecars.pair(AudioIndex(_home(path), files), files).items():
            if path in texts:
                raise SaysoError(
                    f"{path}: is the text of {recording.path.name}, not a listing of clips. "
                    "Name the recording, or its folder."
                ) from None
        raise


def read_corpus(source: str | os.PathLike[str]) -> Corpus:
    """List the clips of a folder, a listing or one recording. Opens no audio.

    They come in the order of the listing, or else of their names.
    """
    path = Path(source)
    if os.path.isdir(path):
        return _from_folder(path, walk(path))
    if not os.path.isfile(path):
        raise SaysoError(f"{path}: no such folder or file.")
    if is_audio(path):
        (recording,) = AudioIndex(path.parent, [path]).recordings
        return validate(path.parent, None, _with_sidecars({recording: sidecars.beside(path)}))
    return _from_named_listing(path)
