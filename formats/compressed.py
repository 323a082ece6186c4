"""FLAC, Ogg and MP3 from libsndfile, as a stream of bytes."""

import os
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import soundfile
from numpy.typing import NDArray

_SETTINGS: dict[str, dict[str, Any]] = {
    "flac": {"format": "FLAC", "subtype": "PCM_16"},
    "ogg": {"format": "OGG", "subtype": "VORBIS"},
    "opus": {"format": "OGG", "subtype": "OPUS"},
    # A stream has no header to give its length, so readers work that out from a constant rate.
    "mp3": {"format": "MP3", "bitrate_mode": "CONSTANT", "compression_level": 0.65},
}
_BLOCK_SAMPLES = 1 << 15  # libvorbis puts a whole write on the stack


class _Outbox:
    """Looks like a file to libsndfile, but holds only the bytes that have not been taken."""

    def __init__(self) -> None:
        self.corrections: list[tuple[int, bytes]] = []
        self._held = bytearray()
        self._n_taken = self._position = 0

    def take(self) -> bytes:
        data, self._held = bytes(self._held), bytearray()
        self._n_taken += len(data)
        return data

    def write(self, data: bytes) -> int:
        n_late = max(self._n_taken - self._position, 0)
        if n_late:
            self.corrections.append((self._position, data[:n_late]))
        at, fresh = self._position + n_late - self._n_taken, data[n_late:]
        self._held[at : at + len(fresh)] = fresh
        self._position += len(data)
        return len(data)

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._n_taken + len(self._held))[whence]
        return self._position

    def tell(self) -> int:
        return self._position


def _shielded(call: Callable[[], None]) -> None:
    """Ctrl-C is raised in the main thread, and would be lost inside a callback from libsndfile."""
    if threading.current_thread() is not threading.main_thread():
        return call()
    with ThreadPoolExecutor(1) as helper:
        return helper.submit(call).result()


class CompressedEncoder:
    """A sound.Encoder."""

    def __init__(self, format_name: str, sample_rate: int) -> None:
        self._outbox = _Outbox()
        self._file = soundfile.SoundFile(
            self._outbox, "w", sample_rate, channels=1, **_SETTINGS[format_name]
        )

    def add(self, samples: NDArray[np.int16] | memoryview) -> bytes:
        def write() -> None:
            for at in range(0, len(samples), _BLOCK_SAMPLES):
                self._file.write(np.asarray(samples[at : at + _BLOCK_SAMPLES]))

        _shielded(write)
        return self._outbox.take()

    def finish(self) -> bytes:
        # With no samples at all, libsndfile would write no header either.
        head = b"" if self._file.frames else self.add(np.zeros(1, np.int16))
        _shielded(self._file.close)
        return head + self._outbox.take()

    def corrections(self) -> list[tuple[int, bytes]]:
        return self._outbox.corrections
