"""`phrases.txt`: the clips that a voice is to play as they were recorded, a name on each line."""

from dataclasses import replace

from sayso.formats import names
from sayso.formats.corpus.records import Clip, Corpus
from sayso.formats.errors import FileError
from sayso.formats.textfile import printable, read_text

FILE_NAME = "phrases.txt"
MAX_PHRASES = 1000
_MAX_BYTES = 16_000_000
_NAMES_SHOWN = 3


def _key(name: str) -> str:
    """Less the quotes and empty cells that a spreadsheet adds."""
    return names.fold(name.replace("\\", "/").strip().strip(",;\"' \t").removeprefix("./"))


def _by_name(corpus: Corpus) -> dict[str, Clip]:
    """As in a listing, a name may have its folder or its suffix. A clip's own name comes first."""
    found: dict[str, Clip] = {}
    for clip in corpus.clips:
        path = clip.audio_path
        for name in path.stem, path.name:
            found |= dict.fromkeys([_key(name), _key(f"{path.parent.name}/{name}")], clip)
    return found | {_key(clip.name): clip for clip in corpus.clips}


def with_phrases(corpus: Corpus, encoding: str | None) -> Corpus:
    path = names.find(corpus.folder, FILE_NAME)
    if not path or not path.is_file():
        return corpus
    known = _by_name(corpus)
    is_listing = corpus.listing and corpus.listing.samefile(path)
    if is_listing or _key(path.stem) in known:  # it is the text of the clips, or of one
        return corpus
    lines = read_text(path, max_bytes=_MAX_BYTES, encoding=encoding).split("\n")
    listed = {_key(line): line.strip() for line in lines if _key(line)[:1] not in ("", "#")}
    clips = tuple(dict.fromkeys(known[key] for key in listed if key in known))
    if len(clips) > MAX_PHRASES:
        raise FileError(path, f"names {len(clips):,} clips, and the limit is {MAX_PHRASES:,}.")
    notes = list(corpus.notes)
    if unknown := [line for key, line in listed.items() if key not in known]:
        shown = ", ".join(f'"{printable(line[:40])}"' for line in unknown[:_NAMES_SHOWN])
        more = f" or {len(unknown) - _NAMES_SHOWN:,} more" if unknown[_NAMES_SHOWN:] else ""
        notes.append(f"{path}: no clip is called {shown}{more}. Give a clip's name on each line.")
    is_list = bool(clips) or not listed  # else it may be the text of a recording that is missing
    dropped = tuple(clip for clip in corpus.dropped if not (is_list and clip.place == str(path)))
    return replace(corpus, phrases=clips, dropped=dropped, notes=tuple(notes))
