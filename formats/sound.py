"""Mono speech as WAV, raw PCM, FLAC, Ogg or MP3, written as it comes and with no need to seek."""

import contextlib
import os
import stat
import struct
import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING, BinaryIO, NamedTuple, Protocol, TypeAlias

from sayso.formats.atomic import atomic_output
from sayso.formats.errors import SaysoError

if TYPE_CHECKING:  # `sayso say` writes WAV without loading NumPy
    import numpy as np
    from numpy.typing import NDArray

Samples: TypeAlias = "NDArray[np.int16]"
Chunk: TypeAlias = "Samples | memoryview"  # a view's items are 16-bit, and last until the next


class Format(NamedTuple):
    media_type: str
    sample_rates: tuple[int, ...] = ()  # none for any


FORMATS = {
    "wav": Format("audio/wav"),
    "pcm": Format("audio/pcm"),  # 16 bits, little-endian, no header
    "flac": Format("audio/flac"),
    "ogg": Format("audio/ogg"),
    "opus": Format("audio/ogg", (8000, 12000, 16000, 24000, 48000)),
    "mp3": Format("audio/mpeg", (8000, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000)),
}
_OTHER_SUFFIXES = {"": "wav", "wave": "wav", "raw": "pcm", "oga": "ogg"}
_WAV_HEADER = struct.Struct("<4sI8sIHHIIHH4sI")
_UNKNOWN_SIZE = 0xFFFFFFFF  # readers take this to mean "until the end"


class Encoder(Protocol):
    """The bytes that `add` and then `finish` return make a stream that plays as it is."""

    def add(self, samples: Chunk) -> bytes | memoryview: ...

    def finish(self) -> bytes: ...

    def corrections(self) -> list[tuple[int, bytes]]:
        """After `finish`: what to write where, so that the header has the true length."""


class _Pcm:
    def add(self, samples: Chunk) -> bytes | memoryview:
        if isinstance(samples, memoryview):
            return samples.cast("B")
        return samples.astype("<i2", copy=False).tobytes()

    def finish(self) -> bytes:
        return b""

    def corrections(self) -> list[tuple[int, bytes]]:
        return []


class _Wav(_Pcm):
    def __init__(self, sample_rate: int) -> None:
        self._sample_rate, self._n_bytes = sample_rate, 0
        self._unsent = self._header(_UNKNOWN_SIZE)

    def _header(self, n_bytes: int) -> bytes:
        whole, data = (min(n, _UNKNOWN_SIZE) for n in (n_bytes + _WAV_HEADER.size - 8, n_bytes))
        layout = 16, 1, 1, self._sample_rate, 2 * self._sample_rate, 2, 16
        return _WAV_HEADER.pack(b"RIFF", whole, b"WAVEfmt ", *layout, b"data", data)

    def add(self, samples: Chunk) -> bytes | memoryview:
        header, self._unsent = self._unsent, b""
        self._n_bytes += samples.nbytes
        data = super().add(samples)
        return header + data if header else data

    def finish(self) -> bytes:
        return self._header(0) if self._unsent else b""

    def corrections(self) -> list[tuple[int, bytes]]:
        return [(0, self._header(self._n_bytes))]


def new_encoder(format_name: str, sample_rate: int) -> Encoder:
    rates = FORMATS[format_name].sample_rates
    if rates and sample_rate not in rates:
        raise SaysoError(
            f"{format_name} cannot hold a sample rate of {sample_rate} Hz. "
            f"Use one of {', '.join(map(str, rates))}."
        )
    if format_name == "wav":
        return _Wav(sample_rate)
    if format_name == "pcm":
        return _Pcm()
    from sayso.formats.compressed import CompressedEncoder  # libsndfile is slow to load

    return CompressedEncoder(format_name, sample_rate)


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that the suffix names. With no suffix, it is WAV."""
    suffix = os.path.splitext(path)[1][1:].lower()
    if (name := _OTHER_SUFFIXES.get(suffix, suffix)) not in FORMATS:
        known = ", ".join(f".{name}" for name in FORMATS)
        raise SaysoError(f"{path}: .{suffix} is not a format that Sayso writes. Use {known}.")
    return name


def _can_go_back(stream: BinaryIO) -> bool:
    if not stat.S_ISREG(os.fstat(stream.fileno()).st_mode):
        return False
    if sys.platform == "win32":
        return True
    import fcntl

    return not fcntl.fcntl(stream, fcntl.F_GETFL) & os.O_APPEND


def write_sound(stream: BinaryIO, chunks: Iterable[Chunk], encoder: Encoder) -> None:
    """A pipe gets each chunk at once. A file also gets its header corrected at the end."""
    start = stream.tell() if _can_go_back(stream) else None
    for samples in chunks:
        stream.write(encoder.add(samples))
        if start is None:
            stream.flush()
    stream.write(encoder.finish())
    if start is not None:
        for offset, data in encoder.corrections():
            stream.seek(start + offset)
            stream.write(data)
        stream.seek(0, os.SEEK_END)
    stream.flush()


def encode(samples: Samples, sample_rate: int, format_name: str) -> bytes:
    """A whole file, whose header has the true length."""
    encoder = new_encoder(format_name, sample_rate)
    data = bytearray().join([encoder.add(samples), encoder.finish()])
    for offset, correction in encoder.corrections():
        data[offset : offset + len(correction)] = correction
    return bytes(data)


def save_sound(
    target: str | os.PathLike[str] | BinaryIO,
    samples: Samples,
    sample_rate: int,
    format_name: str | None = None,
) -> None:
    """To a path, or to an open file, whose name need not tell a format."""
    if format_name is not None and format_name not in FORMATS:
        raise SaysoError(f"{format_name!r} is not one of the formats {', '.join(FORMATS)}.")
    if isinstance(target, str | os.PathLike):
        encoder = new_encoder(format_name or format_of(target), sample_rate)
        with atomic_output(target, durable=False) as stream:
            write_sound(stream, [samples], encoder)
        return
    with contextlib.suppress(SaysoError):
        format_name = format_name or format_of(str(getattr(target, "name", "")))
    unsent = memoryview(encode(samples, sample_rate, format_name or "wav"))
    while unsent:  # a file with no buffer may take only part
        unsent = unsent[target.write(unsent) or len(unsent) :]
