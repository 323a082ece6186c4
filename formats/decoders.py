"""Opens audio with libsndfile, or with an installed ffmpeg where that fails."""

import contextlib
import io
import re
import shutil
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import NDArray

from sayso.formats.audio_headers import with_true_length
from sayso.formats.dropped import FileError

FFMPEG_SUFFIXES = (".m4a", ".m4b", ".aac", ".mp4", ".webm", ".wma", ".3gp", ".amr", ".g722")
# No playlists: whatever a file holds, ffmpeg opens that file alone.
_CONTAINERS = "mov,aac,matroska,asf,amr,wav,w64,mp3,ogg,flac,aiff,caf,g722"
_GSM = {"format": "RAW", "subtype": "GSM610", "samplerate": 8_000, "channels": 1}
_G722_BYTES_PER_SECOND = 8_000
_UNKNOWN_FRAMES = 1 << 62  # libsndfile gives a length above this when it has none


@dataclass(frozen=True)
class Decoder:
    rate: int
    n_channels: int
    read: Callable[[int], NDArray[np.float32]]  # up to so many frames, a column for each channel
    seconds: Callable[[], float | None]  # None if only decoding it all can tell


class _Forward(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        # Else soundfile seeks after each read, which garbles MP3 and fails in streamed FLAC.
        return False


def _libsndfile(path: Path, file: io.BufferedReader, stack: contextlib.ExitStack) -> Decoder:
    if path.suffix.lower() == ".gsm":
        sound = stack.enter_context(_Forward(file, **_GSM))
    else:
        sound = stack.enter_context(_Forward(with_true_length(file, path)))
    rate = int(sound.samplerate)
    return Decoder(
        rate,
        sound.channels,
        lambda n_frames: sound.read(n_frames, dtype="float32", always_2d=True),
        lambda: sound.frames / rate if sound.frames < _UNKNOWN_FRAMES else None,
    )


def _ffmpeg_input(program: str, path: Path) -> list[str]:
    raw = ["-f", "g722"] if path.suffix.lower() == ".g722" else []
    allowed = ["-protocol_whitelist", "file", "-format_whitelist", _CONTAINERS]
    return [program, "-nostdin", "-hide_banner", *allowed, *raw, "-i", f"file:{path.absolute()}"]


def _ffmpeg_seconds(program: str, path: Path) -> float | None:
    report = subprocess.run(_ffmpeg_input(program, path), capture_output=True).stderr
    match = re.search(rb"^  Duration: (\d+):(\d+):([\d.]+)", report, re.MULTILINE)
    if not match or b"Estimating duration" in report:
        return None
    return 3600 * int(match[1]) + 60 * int(match[2]) + float(match[3])


def _ffmpeg(program: str, path: Path, stack: contextlib.ExitStack) -> Decoder:
    output = ["-v", "error", "-vn", "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f", "au", "-"]
    log = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115 - a full pipe would block
    process = stack.enter_context(
        subprocess.Popen(_ffmpeg_input(program, path) + output, stdout=subprocess.PIPE, stderr=log)
    )
    stack.callback(process.kill)

    def take(n_bytes: int, *, needed: bool = False) -> bytes:
        assert process.stdout
        data = process.stdout.read(n_bytes)
        if len(data) < n_bytes and (process.wait() or needed):
            log.seek(0)
            lines = log.read(4096).decode(errors="replace").splitlines() or ["it is empty"]
            cause = lines[-1].rpartition(": ")[2].rstrip(".")
            raise FileError(path, f"cannot read as audio: {cause}.")
        return data

    offset, rate, n_channels = struct.unpack(">4xI8xII", take(24, needed=True))
    take(offset - 24)

    def read(n_frames: int) -> NDArray[np.float32]:
        samples = np.frombuffer(take(4 * n_channels * n_frames), ">f4")
        return samples.astype(np.float32).reshape(-1, n_channels)

    return Decoder(rate, n_channels, read, lambda: _ffmpeg_seconds(program, path))


def seconds_by_size(path: Path) -> float | None:
    """The length of a file whose size tells it, which saves starting ffmpeg."""
    if path.suffix.lower() == ".g722" and path.is_file():
        return path.stat().st_size / _G722_BYTES_PER_SECOND
    return None


def _open(path: Path, stack: contextlib.ExitStack) -> Decoder:
    file = stack.enter_context(path.open("rb"))
    if not file.peek(1):
        raise FileError(path, "is an empty file.")
    if path.suffix.lower() not in FFMPEG_SUFFIXES:
        try:
            return _libsndfile(path, file, stack)
        except soundfile.LibsndfileError:
            # Browsers and phones save WebM and AAC under names that end in ".wav" or ".mp3".
            if not shutil.which("ffmpeg"):
                raise
    if program := shutil.which("ffmpeg"):
        return _ffmpeg(program, path, stack)
    raise FileError(
        path,
        f"reading {path.suffix} needs ffmpeg. Install it (apt install ffmpeg, "
        "brew install ffmpeg or winget install ffmpeg), or convert the file to WAV or FLAC.",
    )


@contextlib.contextmanager
def open_audio(path: Path) -> Iterator[Decoder]:
    try:
        with contextlib.ExitStack() as stack:
            yield _open(path, stack)
    except OSError as error:
        raise FileError(path, f"cannot read: {error.strerror}.") from error
    except soundfile.LibsndfileError as error:
        raise FileError(path, f"cannot read as audio: {error.error_string}") from error
