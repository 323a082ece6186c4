"""Every take that was ever made. A take's sound is never changed or removed."""

import hashlib
import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from sayso.formats.errors import FileError
from sayso.tools.messages import warn
from sayso.tools.record.disk import store

_VERSION = 1  # of a take's facts, and so of the studio's own folder


@dataclass(frozen=True)
class Problem:
    kind: str  # one of checks.KINDS
    message: str  # what is wrong, and what to do
    spans: list[tuple[int, int]] = field(default_factory=list)  # of the text's characters


@dataclass(frozen=True)
class Measures:
    """What later takes are compared with."""

    speech_db: float
    colour_db: list[float]
    seconds_per_phone: float


@dataclass(frozen=True)
class Take:
    name: str  # of the clip that it is a take of
    id: str  # from its bytes, so that a take which is sent twice is stored once
    text: str
    time: float  # seconds since 1970
    seconds: float
    problems: list[Problem] | None = None  # None until it has been checked and dealt with
    measures: Measures | None = None


def id_of(wav: bytes) -> str:
    return hashlib.sha256(wav).hexdigest()[:12]


def _read_facts(path: Path) -> Take:
    """Raises OSError, ValueError, KeyError or TypeError if they are missing or damaged."""
    fields = json.loads(path.read_bytes())
    if fields["version"] > _VERSION:
        raise FileError(path, "was written by a newer Sayso; upgrade to read it.")
    name, take_id, text = fields["name"], fields["id"], fields["text"]
    # The name goes into paths, so it must be the file's own.
    if name + "_" + take_id != path.stem or not isinstance(text, str):
        raise ValueError("these are not the facts of this take")
    problems, measures = fields["problems"], fields["measures"]
    return Take(
        name=name,
        id=take_id,
        text=text,
        time=float(fields["time"]),
        seconds=float(fields["seconds"]),
        problems=problems and [Problem(**problem) for problem in problems],
        measures=measures and Measures(**measures),
    )


class Takes:
    """Each is NAME_ID.wav, with its text and what was found in NAME_ID.json."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        found = []
        for sound in folder.glob("*.wav"):
            try:
                found.append(_read_facts(sound.with_suffix(".json")))
            except (OSError, ValueError, KeyError, TypeError):
                warn(f"{sound}: its .json is missing or damaged, so the page does not offer it.")
        self._takes = {(t.name, t.id): t for t in sorted(found, key=lambda take: take.time)}

    def all(self) -> list[Take]:
        """The oldest first."""
        return list(self._takes.values())

    def find(self, name: str, take_id: str) -> Take | None:
        return self._takes.get((name, take_id))

    def sound(self, take: Take) -> Path:
        return self._folder / f"{take.name}_{take.id}.wav"

    def _store_facts(self, take: Take) -> None:
        facts = json.dumps({"version": _VERSION, **asdict(take)}, ensure_ascii=False)
        store(self.sound(take).with_suffix(".json"), facts.encode())

    def add(self, take: Take, wav: bytes) -> None:
        self._store_facts(take)  # first, so that no sound is ever without its text
        store(self.sound(take), wav)
        self._takes[take.name, take.id] = take

    def update(self, take: Take) -> None:
        self._store_facts(take)
        self._takes[take.name, take.id] = take
