"""The one check of every layout's entries, which turns them into clips, or drops them."""

from collections import Counter
from collections.abc import Container, Iterable
from dataclasses import replace
from pathlib import Path

from sayso.formats.corpus.audio import AudioIndex, Match
from sayso.formats.corpus.records import Clip, Corpus, Entry
from sayso.formats.dropped import Cause, DroppedClip
from sayso.formats.errors import SaysoError
from sayso.formats.names import fold
from sayso.formats.sentences import Sentence
from sayso.formats.textfile import printable

Paired = tuple[Entry, Match | None]  # an entry without a recording has a fault
_MAX_NOTES = 5


def _brief(name: str) -> str:
    return printable(name if len(name) <= 80 else f"{name[:77]}...")


def _looked_in(audio: AudioIndex) -> str:
    folders = sorted({f"{r.parts[0]}/" if r.parts[1:] else "./" for r in audio.recordings})
    if not folders:
        return f"there is none in {audio.root}"
    return f"looked in {', '.join(folders[:3])}{' and others' if folders[3:] else ''}"


def with_audio(entries: Iterable[Entry], audio: AudioIndex) -> list[Paired]:
    """Finds the recording of each entry of a listing."""
    found = [(entry, [] if entry.fault else audio.find(entry.name)) for entry in entries]
    # "hours" has no claim on digits/hours.wav if "digits/hours" is listed too.
    closest: Counter[Path] = Counter()
    for match in (matches[0] for _, matches in found if len(matches) == 1):
        closest[match.recording.path] = max(closest[match.recording.path], _reach(match))
    looked_in, paired = _looked_in(audio), list[Paired]()
    for entry, matches in found:
        matches = [match for match in matches if _reach(match) >= closest[match.recording.path]]
        if len(matches) == 1:
            paired.append((replace(entry, text=" ".join((entry.text or "").split())), matches[0]))
            continue
        fault = f'no audio for "{_brief(entry.name)}" ({looked_in})'
        if not entry.name:
            fault = "names no recording"
        elif matches:
            one, other = (match.recording.path for match in matches[:2])
            fault = f'"{entry.name}" could be {one} or {other}; give its folder too'
        lost = entry if entry.fault else replace(entry, fault=fault, cause=Cause.NO_AUDIO)
        paired.append((lost, None))
    return paired


def _reach(match: Match) -> int:
    return match.recording.name(match.n_parts).count("/")


def _refuse_several_speakers(entries: Iterable[Entry], folder: Path, listing: Path | None) -> None:
    speakers = Counter(fold(entry.speaker) for entry in entries if entry.speaker)
    if len(speakers) > 1:
        most = ", ".join(f'"{_brief(name)}" has {n:,}' for name, n in speakers.most_common(3))
        advice = "Keep one's lines; or if that column is something else, head it so."
        raise SaysoError(
            f"{listing or folder}: has the clips of {len(speakers):,} speakers ({most}), and a "
            f"voice is one speaker's. {advice if listing else 'Name the folder of one.'}"
        )


def _new_name(match: Match, taken: Container[str]) -> str:
    name = match.recording.name(match.n_parts)
    if name in taken:  # wav/a and audio/a
        name = "/".join(match.recording.parts)
    while name in taken:
        name += "_"
    return name


def _timed(clip: Clip, sentences: Iterable[Sentence]) -> Clip:
    in_order = tuple(sorted(sentences, key=lambda s: (s.start_seconds, s.end_seconds)))
    return replace(clip, text=" ".join(s.text for s in in_order), sentences=in_order)


def validate(folder: Path, listing: Path | None, paired: list[Paired]) -> Corpus:
    _refuse_several_speakers((entry for entry, match in paired if match), folder, listing)
    clips: dict[str, Clip] = {}
    names: dict[Path, str] = {}  # by the path without its suffix
    sentences: dict[str, dict[Sentence, None]] = {}  # an ordered set for each clip that has any
    dropped, notes = list[DroppedClip](), list[str]()

    def drop(entry: Entry, cause: Cause, reason: str) -> None:
        dropped.append(DroppedClip(entry.name, cause, entry.where, f"{reason}."))

    for entry, match in paired:
        if entry.fault or match is None:
            drop(entry, entry.cause, entry.fault)
            continue
        stem, spans = match.recording.path.with_suffix(""), entry.sentences
        name = names.get(stem)
        if entry.text == "":
            drop(entry, Cause.NO_TEXT, f'no text for "{entry.name}"')
        elif name is None:
            name = names[stem] = _new_name(match, clips)
            clips[name] = Clip(name, entry.text, match.recording.path)
            if spans:
                sentences[name] = dict.fromkeys(spans)
        elif spans and name in sentences and spans[0] not in sentences[name]:
            sentences[name] |= dict.fromkeys(spans)
        else:
            drop(entry, Cause.LISTING, f'"{entry.name}" is listed twice')
        if entry.note:
            notes.append(f"{entry.where}: {entry.note}.")
    if not clips:
        raise SaysoError(
            f"{dropped[0]} No clip is usable." if dropped else f"{listing}: lists no clips."
        )
    clips |= {name: _timed(clips[name], spans) for name, spans in sentences.items()}
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES:] = [f"{listing}: {len(notes) - _MAX_NOTES:,} more lines are like that."]
    return Corpus(folder, listing, tuple(clips.values()), tuple(dropped), notes=tuple(notes))
