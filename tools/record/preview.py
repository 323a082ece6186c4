"""The voice so far: builds it in the background, speaks with it, and saves it."""

import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import Any

import sayso
from sayso.formats.corpus.language import language_file
from sayso.formats.names import fold
from sayso.runtime.installed import SUFFIX, user_folder, voices
from sayso.tools.record.corpus import LISTING, PHRASES, RecordedCorpus
from sayso.tools.record.disk import store

MIN_CLIPS = 10  # a build needs about so many sentences
DRAFT_FROM_CLIPS = 300  # with fewer, the whole build is soon done
_NAME = re.compile(r"[^\W_][^\\/:*?\"<>|.\x00-\x1f]{0,59}")


def _snapshot(corpus: RecordedCorpus, folder: Path) -> None:
    """A build reads each clip more than once, and a retake must not change it in between."""
    shutil.rmtree(folder, ignore_errors=True)
    sources = [corpus.folder / LISTING, corpus.folder / PHRASES, language_file(corpus.folder)]
    for source in filter(Path.exists, [*sources, *map(corpus.sound, corpus.clips())]):
        copy = folder / source.relative_to(corpus.folder)
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            os.link(source, copy)
        except OSError:  # as on a memory stick
            shutil.copyfile(source, copy)


def speak(voice: Path | None, text: str) -> bytes:
    """As a WAV file. None is the bundled voice."""
    # By its bytes, since on Windows a build could not replace a file that is mapped.
    with sayso.Voice(voice.read_bytes() if voice else None) as opened:
        if not len((speech := opened.say(text)).samples):
            raise ValueError("The voice can read none of that.")
    speech.save(wav := io.BytesIO())
    return wav.getvalue()


class Preview:
    def __init__(self, corpus: RecordedCorpus, own_folder: Path) -> None:
        self._corpus, self._snapshot = corpus, own_folder / ".building"
        self.voice = own_folder / "latest.voice"
        self._news: dict[str, Any] = {}
        self._process: subprocess.Popen[bytes] | None = None
        self._follower: threading.Thread | None = None

    @property
    def is_building(self) -> bool:
        return bool(self._follower and self._follower.is_alive())

    def start(self) -> None:
        if self.is_building:
            return
        if len(clips := self._corpus.clips()) < MIN_CLIPS:
            raise ValueError(f"Record {MIN_CLIPS} sentences first. You have {len(clips)}.")
        _snapshot(self._corpus, self._snapshot)
        program = [sys.executable, "-P", "-m", "sayso.tools.record.build_process"]
        paths = [str(self._snapshot.absolute()), str(self.voice.absolute())]
        draft = ["draft"] * (len(clips) >= DRAFT_FROM_CLIPS)
        self._process = subprocess.Popen([*program, *paths, *draft], stdout=subprocess.PIPE)
        self._news = {"step": "Starting", "done": 0, "parts": 0}
        self._follower = threading.Thread(target=self._follow, args=(self._process, clips))
        self._follower.start()

    def _follow(self, process: subprocess.Popen[bytes], clips: dict[str, str]) -> None:
        assert process.stdout
        began = time.monotonic()
        outcome: dict[str, Any] = {"error": "The build stopped before it was done."}
        with process:
            for line in process.stdout:
                with contextlib.suppress(ValueError):  # a library's own chatter
                    if "step" not in (news := json.loads(line)):
                        outcome = news
                        continue
                    if news["step"] != self._news["step"] or not news["done"]:
                        began = time.monotonic()
                    each = (time.monotonic() - began) / news["done"] if news["done"] else 0
                    self._news = news | {"secondsLeft": each * (news["parts"] - news["done"])}
        shutil.rmtree(self._snapshot, ignore_errors=True)
        if "error" in outcome:
            folder = str(self._corpus.folder)
            outcome["error"] = outcome["error"].replace(str(self._snapshot.absolute()), folder)
        for clip in outcome.get("report", {}).get("dropped", ()):
            clip["text"] = clips.get(clip["name"], clip["name"])
        self._news = outcome

    def stop(self) -> None:
        if self._process and self._follower:
            self._process.terminate()
            self._follower.join()

    def describe(self) -> dict[str, Any]:
        is_building = self.is_building  # first: once it is over, the news is final
        return self._news | {"building": is_building, "built": self.voice.is_file()}

    def save(self, name: str, *, replace: bool) -> Path | None:
        """Where `-v NAME` finds it. None if another voice has that name, and is to be kept."""
        if not _NAME.fullmatch(name):
            raise ValueError("Give the voice a short name, of letters and numbers.")
        if self.is_building:
            raise ValueError("The voice is still being built. Save it when that is done.")
        if not self.voice.is_file():
            raise ValueError("Build the voice first.")
        namesakes = (Path(path) for other, path in voices().items() if fold(other) == fold(name))
        path, voice = next(namesakes, Path(user_folder(), name + SUFFIX)), self.voice.read_bytes()
        if path.parent != Path(user_folder()):
            raise ValueError(f'"{name}" is the name of one of Sayso\'s own voices. Choose another.')
        if not replace and path.exists() and path.read_bytes() != voice:
            return None
        path.parent.mkdir(parents=True, exist_ok=True)
        store(path, voice)
        return path
