"""A folder that is being recorded into: its prompts, their takes, and which take the voice uses."""

import contextlib
import functools
import time
import traceback
from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from sayso.formats.corpus.files import STUDIO_FOLDER
from sayso.formats.corpus.phrases import MAX_PHRASES
from sayso.formats.errors import SaysoError
from sayso.formats.recording import read_recording, recording_seconds
from sayso.tools.messages import warn
from sayso.tools.record.checks import check_take
from sayso.tools.record.corpus import RecordedCorpus, read_lines
from sayso.tools.record.coverage import Coverage
from sayso.tools.record.disk import store_lines
from sayso.tools.record.prompts import is_right_to_left, language_for, tidy
from sayso.tools.record.reading import ReadingCheck
from sayso.tools.record.sound import Sound, decode
from sayso.tools.record.takes import Measures, Problem, Take, Takes, id_of

_LEARNED_TAKES = 32


@functools.lru_cache(maxsize=10_000)
def _id_of_file(path: Path, _version: tuple[int, ...]) -> str:
    return id_of(path.read_bytes())


class Studio:
    """For one thread. A prompt is known by its text, so that no page, however stale, and no change
    of script can pair a take with other words than were shown. ValueError is a wrong request."""

    def __init__(self, folder: Path, folder_id: str, tag: str, script: list[str]) -> None:
        self.folder, self.id, self.tag, self.script = folder, folder_id, tag, script
        self.own_folder = folder / STUDIO_FOLDER
        self.language = language_for(tag, script)
        self.corpus, self._takes = RecordedCorpus(folder), Takes(self.own_folder / "takes")
        self._wanted = self.own_folder / "my-phrases.txt"  # the texts, recorded or not
        self._coverage = Coverage(self.language, script)
        self._reading, self._learned = ReadingCheck(self.language), set[str]()

    def _names(self) -> dict[str, str]:
        """The clip's name for each text that has one."""
        names = {take.text: take.name for take in self._takes.all()}
        taken = set(names.values())
        return {tidy(t): n for n, t in self.corpus.clips().items() if n not in taken} | names

    def _name_for(self, text: str) -> str:
        if name := (names := self._names()).get(text):
            return name
        taken = {*names.values(), *self.corpus.listed(), *self.corpus.sound_names()}
        return f"{1 + max((int(name) for name in taken if name.isdecimal()), default=0):04}"

    def _takes_in_use(self) -> list[Take]:
        clips = self.corpus.clips()

        def id_in_use(name: str) -> str:
            status = (path := self.corpus.sound(name)).stat()
            return _id_of_file(path, (status.st_ino, status.st_mtime_ns, status.st_size))

        return [t for t in self._takes.all() if t.name in clips and t.id == id_in_use(t.name)]

    def _phrases(self) -> list[str]:
        listed = set(self.corpus.phrase_names())
        recorded = (text for text, name in self._names().items() if name in listed)
        return list(dict.fromkeys([*map(tidy, read_lines(self._wanted)), *recorded]))

    def _keep_present_sound(self, name: str, text: str) -> None:
        """It is no take yet if it came from elsewhere, or has been edited."""
        if (path := self.corpus.sound(name)).is_file():
            wav = path.read_bytes()
            take = Take(name, id_of(wav), text, path.stat().st_mtime, 0, [])
            if not self._takes.find(name, take.id) or not self._takes.sound(take).is_file():
                with contextlib.suppress(SaysoError):  # a damaged one is kept too
                    take = replace(take, seconds=recording_seconds(path))
                self._takes.add(take, wav)

    def _use(self, take: Take) -> None:
        self._keep_present_sound(take.name, take.text)
        is_phrase = take.text in self._phrases()
        self.corpus.put(take.name, take.text, self._takes.sound(take).read_bytes())
        self.corpus.set_phrase(take.name, is_phrase)

    def learn(self) -> None:
        """From the latest takes that the voice uses, for the checks to come. It may be slow."""
        phrases = set(self._phrases())
        for take in [t for t in self._takes_in_use() if t.text not in phrases][-_LEARNED_TAKES:]:
            if take.id not in self._learned:
                self._learned.add(take.id)
                self._reading.learn(Sound(*read_recording(self._takes.sound(take))), take.text)

    def _check(self, take: Take, sound: Sound) -> tuple[list[Problem], Measures | None]:
        earlier, is_phrase = self._takes_in_use(), take.text in self._phrases()
        try:
            return check_take(take, sound, self._reading, earlier, is_phrase)
        except Exception:  # a fault in a check must not hold a take up
            warn(f"{self._takes.sound(take)}: could not be checked.\n{traceback.format_exc()}")
            return [], None

    def add_take(self, text: str, wav: bytes, ignored: Collection[str] = ()) -> Take:
        """Stores it, and gives it to the voice unless it has a problem of a kind not `ignored`.

        After any failure, the same call finishes the work. After success, it changes nothing.
        """
        sound, name = decode(wav), self._name_for(text)
        if not (take := self._takes.find(name, id_of(wav))):
            take = Take(name, id_of(wav), text, time.time(), sound.seconds)
            self._takes.add(take, wav)
        if take.problems is None:
            found, measures = self._check(take, sound)
            take = replace(
                take, problems=[p for p in found if p.kind not in ignored], measures=measures
            )
            if not take.problems:
                self._use(take)
            self._takes.update(take)
        return take

    def _find(self, text: str, take_id: str) -> Take:
        if not (take := self._takes.find(self._names().get(text, ""), take_id)):
            raise ValueError("There is no such take.")
        return take

    def choose(self, text: str, take_id: str | None) -> None:
        """Which take the voice uses, if any."""
        if take_id is not None:
            self._use(self._find(text, take_id))
        elif name := self._names().get(text):
            self._keep_present_sound(name, text)
            self.corpus.remove(name)

    def sound(self, text: str, take_id: str | None) -> Path:
        """Of a take, or else what the voice uses."""
        if take_id:
            return self._takes.sound(self._find(text, take_id))
        return self.corpus.sound(self._names().get(text, ""))

    def set_phrase(self, text: str, is_wanted: bool) -> None:
        """A phrase that is no longer wanted keeps its takes, and becomes an ordinary sentence."""
        phrases = self._phrases()
        if is_wanted and not any(word.phones for word in self.language.read(text)):
            raise ValueError("Write it in the letters of your language, so that Sayso can read it.")
        if is_wanted and len(phrases) >= MAX_PHRASES:
            raise ValueError(f"There is room for {MAX_PHRASES:,} phrases.")
        others = [phrase for phrase in phrases if phrase != text]
        store_lines(self._wanted, list(dict.fromkeys([*phrases, text])) if is_wanted else others)
        if (name := self._names().get(text, "")) in self.corpus.clips():
            self.corpus.set_phrase(name, is_wanted)

    def describe(self) -> dict[str, Any]:
        """All that the page shows."""
        names, clips, phrases = self._names(), self.corpus.clips(), self._phrases()
        in_use = {take.name: take for take in self._takes_in_use()}
        takes = defaultdict(list)
        for take in self._takes.all():
            problems = None if take.problems is None else [asdict(p) for p in take.problems]
            is_used = in_use.get(take.name) is take
            takes[take.text].append({"id": take.id, "used": is_used, "problems": problems})
        recorded = {text for text, name in names.items() if name in clips}

        def prompt(text: str) -> dict[str, Any]:
            rtl = is_right_to_left(text)
            return {"text": text, "rtl": rtl, "recorded": text in recorded, "takes": takes[text]}

        asked = {*self.script, *phrases}
        sentences = [*(text for text in names if text not in asked), *self.script]
        if sentences != self._coverage.texts:
            self._coverage = Coverage(self.language, sentences)
        return {
            "id": self.id,
            "folder": str(self.folder.absolute()),
            "language": self.tag,
            "english": self.language.is_english,
            "sentences": list(map(prompt, sentences)),
            "phrases": list(map(prompt, phrases)),
            "minutes": sum(take.seconds for take in in_use.values()) / 60,
            "coverage": self._coverage.describe(recorded),
        }
