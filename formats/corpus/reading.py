"""Reads a folder, a listing or one recording with the adapter of its layout."""

from dataclasses import replace
from pathlib import Path

from sayso.formats import names
from sayso.formats.corpus import cells, discover, pairing
from sayso.formats.corpus.audio import AUDIO_FOLDERS, AudioIndex, is_audio
from sayso.formats.corpus.files import walk
from sayso.formats.corpus.layouts import LISTINGS, SIDECARS
from sayso.formats.corpus.layouts.sidecars import Texts
from sayso.formats.corpus.records import Corpus, Entries, Entry
from sayso.formats.corpus.source import Choices, Source, plain_text
from sayso.formats.corpus.validate import Paired, validate, with_audio
from sayso.formats.dropped import Cause, FileError
from sayso.formats.errors import OptionError, SaysoError


def _entries(listing: Path, audio: AudioIndex, choices: Choices) -> tuple[str, Entries]:
    text = cells.unwrapped(plain_text(listing, choices.encoding), audio)
    source = Source(listing, text, audio, choices)
    fitting = (name for name, layout in LISTINGS.items() if layout.fits(source))
    if (name := choices.layout or next(fitting, None)) not in LISTINGS:
        raise OptionError(
            "{0}: cannot tell which clip each line is for. Give each a line such as "
            '"clip_001|What was said.", or a .txt of its own name; or give {layout}.',
            listing,
        )
    read = LISTINGS[name].read(source)
    if choices.text_column and not read.columns and read.entries:
        raise FileError(listing, f"is in the {name} layout, which has no text column to name.")
    return name, read


def _from_listings(
    folder: Path, listings: list[Path], files: list[Path], choices: Choices
) -> Corpus:
    listing = None if listings[1:] else listings[0]
    home = discover.home(listing) if listing else folder
    below = [path for path in files if path.parts[: len(home.parts)] == home.parts]
    if listing and listing.suffix.lower() == ".data":
        # Festvox keeps synthetic prompts and raw takes beside wav/, under the same names.
        below = [path for path in below if path.parts[len(home.parts)].lower() == "wav"] or below
    audio = AudioIndex(home, below) if any(map(is_audio, below)) else AudioIndex(folder, files)
    read = [_entries(path, audio, choices) for path in listings]
    paired = with_audio((entry for _, part in read for entry in part.entries), audio)
    named = {match.recording.parts for _, match in paired if match}
    refused = (entry.name for entry, match in paired if entry.name and not match)
    named |= {match.recording.parts for name in refused for match in audio.find(name)}
    unlisted = tuple(r.path for r in pairing.distinct(audio) if r.parts not in named)
    corpus = validate(folder, listing, paired)
    return replace(corpus, unlisted=unlisted, layout=read[0][0], columns=read[0][1].columns)


def _from_other_listing(
    root: Path, found: list[Path], files: list[Path], choices: Choices, *, needed: bool
) -> Corpus | None:
    """Reads the one file of `found` that is a listing. Others may be tables of durations, say."""
    corpus, errors = None, []
    for listing in sorted(found, key=discover.is_json):
        try:
            read = _from_listings(root, [listing], files, choices)
        except SaysoError as error:
            errors.append(error)
            continue
        # A manifest beside a table was most likely made from it.
        if corpus and (read.layout == "jsonl") == (corpus.layout == "jsonl"):
            raise discover.several(root, found)
        corpus = corpus or read
    if errors and needed and not corpus:
        raise errors[0]
    return corpus and replace(corpus, notes=(*map(str, errors), *corpus.notes))


def _sidecars(texts: Texts, choices: Choices) -> tuple[str, list[Paired]]:
    fitting = (name for name, layout in SIDECARS.items() if layout.fits(texts, choices))
    name = choices.layout if choices.layout in SIDECARS else next(fitting)
    return name, SIDECARS[name].read(texts, choices)


def _from_sidecars(root: Path, layout: str, paired: list[Paired], choices: Choices) -> Corpus:
    corpus = validate(root, None, paired)
    has_tiers = any(clip.sentences for clip in corpus.clips)
    if choices.layout in LISTINGS or (choices.text_column and not has_tiers):
        kind = f"in the {choices.layout} layout" if choices.layout in LISTINGS else "with columns"
        raise FileError(root, f"has no listing {kind}. Name the listing's file, if there is one.")
    return replace(corpus, layout=layout)


def from_folder(root: Path, files: list[Path], choices: Choices) -> Corpus:
    if listings := discover.usual_listings(root, files, choices.layout):
        return _from_listings(root, listings, files, choices)
    audio = AudioIndex(root, files)
    texts = pairing.pair(audio, files)
    layout, paired = _sidecars(texts, choices)
    n_with_text = sum(entry.text is not None for entry, _ in paired)
    rest = sorted(set(files).difference(*texts.values()))
    if layout != "sidecars" and n_with_text and choices.layout not in LISTINGS:
        rest = []  # the published corpora come with tables of their own
    is_asked_for = bool(choices.layout or choices.text_column)
    needed = is_asked_for or 2 * n_with_text <= len(texts)
    if not needed:
        rest = [path for path in rest if not discover.is_json(path)]
    strays = discover.stray_texts(rest, audio, timed=not n_with_text)
    found = [p for p in rest if discover.may_be_listing(p, audio, choices.encoding)]
    is_lone_pair = len(texts) == len(strays) == 1 and not n_with_text and set(found) <= set(strays)
    if is_lone_pair and not discover.names_clips(strays[0], audio, choices.encoding):
        # Such as take1.wav and script.txt.
        return _from_sidecars(root, *_sidecars(dict.fromkeys(texts, strays), choices), choices)
    if choices.layout not in SIDECARS:
        corpus = _from_other_listing(root, found, files, choices, needed=needed)
        if corpus and (is_asked_for or len(corpus.clips) >= n_with_text):
            return corpus
    if not texts:
        raise FileError(root, "holds no recordings (WAV, FLAC, MP3, Ogg, M4A and the like).")
    if not n_with_text and (corpus := _from_above(root, files, choices)):
        return corpus
    for path in strays:
        stray = Entry(str(path), path.stem, fault="is named after no recording")
        paired.append((replace(stray, cause=Cause.NO_AUDIO), None))
    return _from_sidecars(root, layout, paired, choices)


def _from_above(root: Path, files: list[Path], choices: Choices) -> Corpus | None:
    """Naming a corpus's wavs/ folder must not lose the transcripts that lie beside it."""
    if root.absolute().name.lower() not in AUDIO_FOLDERS:
        return None
    above, texts = root.absolute().parent, list[Path]()
    for name in (*discover.USUAL_NAMES, "metadata.jsonl", "etc/txt.done.data", "txt"):
        if path := names.find(above, name):
            texts += walk(path) if path.is_dir() else [path]
    return from_folder(above, [*texts, *map(Path.absolute, files)], choices) if texts else None


def from_recording(path: Path, choices: Choices) -> Corpus:
    (recording,) = AudioIndex(path.parent, [path]).recordings
    layout, paired = _sidecars({recording: pairing.beside(path)}, choices)
    return _from_sidecars(path.parent, layout, paired, choices)


def from_listing(path: Path, choices: Choices) -> Corpus:
    files = walk(home := discover.home(path))
    try:
        return _from_listings(home, [path], files, choices)
    except SaysoError:
        for recording, texts in pairing.pair(AudioIndex(home, files), files).items():
            if path in texts:
                raise FileError(
                    path,
                    f"is the text of {recording.path.name}, not a listing of clips. "
                    "Name the recording, or its folder.",
                ) from None
        raise
