"""A Kaldi data folder: `text` and `wav.scp`, and perhaps `segments` and `utt2spk`."""

import os
import re
from pathlib import Path

from sayso.formats.corpus.audio import is_audio
from sayso.formats.corpus.records import Entries, Entry
from sayso.formats.corpus.source import Source, numbered_lines, plain_text
from sayso.formats.dropped import Cause
from sayso.formats.sentences import timed

_NOISE = re.compile(r"(?<!\S)(\[\S*\]|<\S*>)(?!\S)")  # such as [laughter] and <unk>
_EDITS = re.compile(r"\s(trim|speed|tempo|pad|-ss|-to|-t [\d:.]+)\s")


def is_listing(path: Path) -> bool:
    return path.name == "text" and path.with_name("wav.scp").is_file()


def fits(source: Source) -> bool:
    return is_listing(source.path)


def _fields(line: str) -> tuple[str, str]:
    key, *value = line.split(maxsplit=1)
    return key, "".join(value)


def _table(source: Source, name: str) -> dict[str, str]:
    path = source.path.with_name(name)
    text = plain_text(path, source.choices.encoding) if path.is_file() else ""
    return dict(_fields(line) for _, line in numbered_lines(text))


def _audio(value: str, folder: Path) -> str | None:
    """The file that a line of wav.scp reads. A command is never run, so it may only convert."""
    if value.endswith("|"):
        words = [word.strip("\"'") for word in re.findall(r"\"[^\"]*\"|'[^']*'|\S+", value)]
        files = [word for word in words if is_audio(Path(word))]
        if len(files) != 1 or _EDITS.search(value):
            return None
        value = files[0]
    # Paths start from the recipe's folder, which is usually two above data/train.
    places = (above / value for above in (folder, *folder.absolute().parents[:3]))
    return next((os.path.abspath(path) for path in places if os.path.isfile(path)), value)


def read(source: Source) -> Entries:
    files, segments, speakers = (_table(source, n) for n in ("wav.scp", "segments", "utt2spk"))
    if all(key == speaker for key, speaker in speakers.items()):  # Kaldi's way to say "unknown"
        speakers = {}

    def entry(where: str, line: str) -> Entry:
        key, text = _fields(line)
        text = " ".join(_NOISE.sub(" ", text).split())
        text = text.lower() if text.isupper() else text
        recording, *times = segments.get(key, key).split() or [key]
        sentence = timed(text, *times[:2]) if len(times) > 1 else None
        if segments and not sentence:
            return Entry(where, fault=f'"{key}" has no start and later end in segments')
        if files and recording not in files:
            return Entry(where, fault=f'"{recording}" is not in wav.scp', cause=Cause.NO_AUDIO)
        if (name := _audio(files[recording], source.path.parent) if files else recording) is None:
            fault = f'wav.scp makes "{recording}" with a command; save its output as a file'
            return Entry(where, fault=fault, cause=Cause.NO_AUDIO)
        return Entry(where, name, text, speakers.get(key, ""), (sentence,) if sentence else ())

    return Entries([entry(*line) for line in source.lines()])
