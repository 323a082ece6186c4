"""The one check of every layout's entries, which turns them into clips or problems."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from sayso.formats.corpus.audio import AudioIndex, Match
from sayso.formats.corpus.records import Clip, Corpus, Entry
from sayso.formats.errors import SaysoError
from sayso.formats.names import fold
from sayso.formats.textfile import printable

Paired = tuple[Entry, Match | None]  # an entry without a recording has a fault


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
        paired.append((replace(entry, fault=entry.fault or fault), None))
    return paired


def _reach(match: Match) -> int:
    return match.recording.name(match.n_parts).count("/")


def _refuse_several_speakers(entries: Iterable[Entry], listing: Path | None) -> None:
    speakers = Counter(fold(entry.speaker) for entry in entries if entry.speaker)
    if len(speakers) > 1:
        most = ", ".join(f'"{_brief(name)}" has {n:,}' for name, n in speakers.most_common(3))
        raise SaysoError(
            f"{listing}: lists the clips of {len(speakers):,} speakers ({most}), and a voice is "
            "one speaker's. Keep one's lines; or if that column is something else, head it so."
        )


def validate(folder: Path, listing: Path | None, paired: list[Paired]) -> Corpus:
    _refuse_several_speakers((entry for entry, match in paired if match), listing)
    clips: dict[str, Clip] = {}
    used: set[Path] = set()
    problems = []
    for entry, match in paired:
        if entry.fault or match is None:
            problems.append(f"{entry.where}: {entry.fault}.")
        elif entry.text == "":
            problems.append(f'{entry.where}: no text for "{entry.name}".')
        elif (path := match.recording.path).with_suffix("") in used:
            problems.append(f'{entry.where}: "{entry.name}" is listed twice.')
        else:
            name = match.recording.name(match.n_parts)
            if name in clips:  # wav/a and audio/a
                name = "/".join(match.recording.parts)
            while name in clips:
                name += "_"
            clips[name] = Clip(name, entry.text, path)
            used.add(path.with_suffix(""))
    if not clips:
        raise SaysoError(
            f"{problems[0]} No clip is usable." if problems else f"{listing}: lists no clips."
        )
    return Corpus(folder, listing, tuple(clips.values()), tuple(problems))
