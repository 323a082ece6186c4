"""A test that is running: admits listeners, and has each answer on disk before accepting it."""

import contextlib
import hashlib
import os
import random
import secrets
from collections.abc import Iterator
from pathlib import Path

import filelock

from sayso.formats.atomic import write_bytes
from sayso.formats.errors import SaysoError
from sayso.tools.listen import results
from sayso.tools.listen.design import Answer, sound_name
from sayso.tools.listen.plan import deal
from sayso.tools.listen.results import Listener

MAX_LISTENERS = 1000  # bounds the file, since anyone who reaches the server may join


def _hash(key: str) -> str:
    """Only this is stored, so that a results file that is passed on lets nobody in."""
    return hashlib.sha256(key.encode(errors="replace")).hexdigest()[:32]


class Store:
    """For one thread."""

    def __init__(self, folder: Path) -> None:
        self.folder, self._path = folder, folder / results.FILE_NAME
        lines = results.whole_lines(self._path)
        stored = results.parse(lines, self._path)
        self.design, self._listeners = stored.design, list(stored.listeners.values())
        self._check_sounds()
        # Lines can be added only to whole lines of UTF-8, which a crash or an editor may not leave.
        whole = "".join(f"{line}\n" for line in lines).encode()
        if whole != self._path.read_bytes():
            write_bytes(self._path, whole)
        self._n_bytes = len(whole)

    def _check_sounds(self) -> None:
        counts = dict.fromkeys(map(str, range(len(self.design.systems))), self.design.sentences)
        for system, texts in {**counts, "check": self.design.prompts}.items():
            for index in range(len(texts)):
                if not (path := self.folder / sound_name(system, index)).is_file():
                    raise SaysoError(f"{path}: is missing, and the test cannot run without it.")

    def _append(self, line: bytes) -> None:
        with open(self._path, "r+b") as file:
            file.truncate(self._n_bytes)  # a full disk may have left part of a line
            file.seek(self._n_bytes)
            file.write(line)
            file.flush()
            os.fsync(file.fileno())
        self._n_bytes += len(line)

    def join(self) -> str | None:
        """The new listener's key, or None if the test is full."""
        key = secrets.token_urlsafe(16)
        if len(self._listeners) >= MAX_LISTENERS:
            return None
        number = 1 + max((listener.number for listener in self._listeners), default=0)
        listener = Listener(number, _hash(key), deal(self.design, number, random.Random()))
        self._append(results.listener_line(listener))
        self._listeners.append(listener)
        return key

    def find(self, key: str) -> Listener | None:
        wanted = _hash(key)
        return next((one for one in self._listeners if one.key_hash == wanted), None)

    def answer(self, listener: Listener, page: int, answer: Answer) -> bool:
        """False if `page` is not the listener's next. The same answer sent again is no fault."""
        if page == len(listener.answers) < len(listener.pages):
            self._append(results.answer_line(listener, answer))
            listener.answers.append(answer)
        return 0 <= page < len(listener.answers) and listener.answers[page] == answer


@contextlib.contextmanager
def open_store(folder: Path) -> Iterator[Store]:
    """Only one process at a time may hold a test."""
    if not (folder / results.FILE_NAME).is_file():
        raise SaysoError(f"{folder}: holds no listening test; make one with `sayso listen new`.")
    try:
        held = filelock.FileLock(folder / ".lock").acquire(blocking=False)
    except filelock.Timeout as error:
        raise SaysoError(f"{folder}: is already being served.") from error
    with held:
        yield Store(folder)
