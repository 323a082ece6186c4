"""The sound of a voice's units: places in one block of bytes, which may be a file."""

import threading
import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, Any, overload

import numpy as np
from numpy.typing import NDArray

_PIECE_BYTES = 1 << 22

_Array = NDArray[Any]


class _FileBlock:
    """Read and not mapped, since pages that were touched would count as the program's memory."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file, self._lock = file, threading.Lock()
        weakref.finalize(self, file.close)

    def __getitem__(self, span: slice) -> bytes:
        with self._lock:  # jobs are pickled in another thread
            self._file.seek(span.start)
            return self._file.read(span.stop - span.start)


class Payloads(Sequence[bytes | memoryview]):
    """Taking some copies no sound, and a pickle holds only the sound of those taken."""

    def __init__(
        self, block: bytes | memoryview | _FileBlock, sizes: _Array, starts: _Array | None = None
    ) -> None:
        self._block = block
        self.sizes = np.asarray(sizes, np.int64)
        self._starts = np.cumsum(self.sizes) - self.sizes if starts is None else starts

    @classmethod
    def of(cls, payloads: Sequence[bytes | memoryview]) -> "Payloads":
        if isinstance(payloads, Payloads):
            return payloads
        return cls(b"".join(payloads), np.array([len(payload) for payload in payloads]))

    @classmethod
    def join(cls, groups: Iterable["Payloads"], file: IO[bytes]) -> "Payloads":
        """All of `groups`, kept in the empty `file`, which is closed when no longer needed."""
        block, sizes = _FileBlock(file), []
        for group in groups:
            file.writelines(group.pieces())
            sizes.append(group.sizes)
        file.flush()
        return cls(block, np.concatenate(sizes))

    def take(self, rows: _Array | slice) -> "Payloads":
        return Payloads(self._block, self.sizes[rows], self._starts[rows])

    def pieces(self) -> Iterator[bytes | memoryview]:
        """All the bytes, in order, a few megabytes at most at a time."""
        ends = self._starts + self.sizes
        gaps = np.flatnonzero(self._starts[1:] != ends[:-1])
        spans = np.r_[self._starts[:1], self._starts[gaps + 1]], np.r_[ends[gaps], ends[-1:]]
        for start, end in zip(*(edges.tolist() for edges in spans), strict=True):
            for first in range(start, end, _PIECE_BYTES):
                yield self._block[first : min(first + _PIECE_BYTES, end)]

    @property
    def n_bytes(self) -> int:
        return int(self.sizes.sum())

    def __len__(self) -> int:
        return len(self.sizes)

    @overload
    def __getitem__(self, index: int) -> bytes | memoryview: ...
    @overload
    def __getitem__(self, index: slice) -> "Payloads": ...
    def __getitem__(self, index: int | slice) -> "bytes | memoryview | Payloads":
        if isinstance(index, slice):
            return self.take(index)
        start = int(self._starts[index])
        return self._block[start : start + int(self.sizes[index])]

    def __reduce__(self) -> tuple[type["Payloads"], tuple[bytes, _Array]]:
        return Payloads, (b"".join(self.pieces()), self.sizes)
