"""The voices being served. Each is a copy in memory, which is renewed when its file changes."""

import asyncio
import contextlib
import stat
from collections.abc import Mapping
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.formats import container
from sayso.tools.messages import tell, warn


class ServedVoice:
    """A mapped file would change under the speeches that read it, and kill them if it shrank."""

    def __init__(
        self, path: Path, lexicon: str | None = None, tuning: Mapping[str, float] | None = None
    ) -> None:
        self.name = path.stem
        self._path, self._lexicon, self._tuning = path, lexicon, tuning
        self._lock, self._complaint = asyncio.Lock(), ""
        self._stamp = self._file_stamp()
        self._voice = self._load(verify=False)

    async def current(self) -> Voice:
        """The last whole voice that the file has held. Speeches under way keep their own."""
        async with self._lock:
            if (stamp := self._file_stamp()) != self._stamp:
                await asyncio.to_thread(self._renew)
                self._stamp = stamp
        return self._voice

    def _file_stamp(self) -> tuple[int, ...]:
        with contextlib.suppress(OSError):
            about = self._path.stat()
            return about.st_ino, about.st_size, about.st_mtime_ns, about.st_ctime_ns
        return ()

    def _renew(self) -> None:
        try:
            # Only the checksums show that a file of the right size is still being written.
            self._voice, self._complaint = self._load(verify=True), ""
            tell(f"Reloaded {self._path}")
        except SaysoError as error:
            if str(error) != self._complaint:
                self._complaint = str(error)
                warn(f"{error} Still serving the voice as it was.")

    def _load(self, *, verify: bool) -> Voice:
        try:
            if not stat.S_ISREG(self._path.stat().st_mode):
                raise SaysoError(f"{self._path}: not a voice file.")
            data = container.FileCopy.read(self._path)
        except OSError as error:
            raise SaysoError(f"{self._path}: cannot open: {error.strerror}.") from error
        container.unpack(data, str(self._path), verify=verify)
        return Voice(data, lexicon=self._lexicon, tuning=self._tuning)
