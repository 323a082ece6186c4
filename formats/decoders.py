"""Opens audio with soundfile, through ffmpeg where soundfile cannot read it alone."""

import contextlib
import io
import mmap
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import soundfile

from sayso.formats.dropped import FileError

FFMPEG_SUFFIXES = (".m4a", ".m4b", ".aac", ".mp4", ".webm", ".wma", ".3gp", ".amr", ".g722")
# No playlists: whatever a file holds, ffmpeg opens that file alone.
_CONTAINERS = "mov,aac,matroska,asf,amr,wav,w64,mp3,ogg,flac,aiff,caf,g722"
_GSM = {"format": "RAW", "subtype": "GSM610", "samplerate": 8_000, "channels": 1}
_UNKNOWN_FRAMES = 1 << 48  # libsndfile gives a length above this when it has none
# What may follow a WAV's samples: the file's end, a tag, or a chunk of under 16 MB.
_AFTER_SAMPLES = re.compile(rb"(?s).{0,8}\Z|.?(ID3|TAG|LIST|[A-Za-z_][\w ]{3}...\0)")


class Decoder(soundfile.SoundFile):  # type: ignore[misc]
    def seekable(self) -> bool:
        # Else soundfile seeks after each read, which garbles MP3 and fails in streamed FLAC.
        return False

    @property
    def seconds(self) -> float | None:
        """None if only decoding it all can tell."""
        return self.frames / self.samplerate if self.frames < _UNKNOWN_FRAMES else None


class _Endless(io.FileIO):
    """Seems to end one byte late, or an MP3 that states no length would be cut at a guess."""

    def seek(self, offset: int, whence: int = os.SEEK_SET, /) -> int:
        return super().seek(offset + (whence == os.SEEK_END), whence)


def _is_uncounted_mp3(head: bytes, file: io.FileIO) -> bool:
    tag_bytes = 10 + sum(byte << 7 * i for i, byte in enumerate(head[9:5:-1]))
    file.seek(tag_bytes if head.startswith(b"ID3") else 0)
    return bool(re.match(rb"(?s)\0*\xff[\xe0-\xff](?!.{,42}(Xing|Info))", file.read(4096)))


def _whole_wav(path: Path, file: io.FileIO, stack: contextlib.ExitStack) -> io.FileIO | mmap.mmap:
    """A recorder that crashed never wrote the true length, so it is corrected in a private copy."""
    data = stack.enter_context(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
    if len(data) >= 1 << 32:
        raise FileError(path, "is over the 4 GB that WAV can hold; convert it to FLAC.")
    at = 12
    while at + 8 <= min(len(data), 1 << 24):
        end = at + 8 + int.from_bytes(data[at + 4 : at + 8], "little")
        if data[at : at + 4] == b"data" and not _AFTER_SAMPLES.match(data[end : end + 9]):
            data[at + 4 : at + 8] = (len(data) - at - 8).to_bytes(4, "little")
            return data
        at = len(data) if data[at : at + 4] == b"data" else end + end % 2
    return file


def _soundfile(path: Path, stack: contextlib.ExitStack) -> Decoder:
    file = stack.enter_context(io.FileIO(path))
    if path.suffix.lower() == ".gsm":
        return Decoder(file, **_GSM)
    if _is_uncounted_mp3(head := file.read(12), file):
        return Decoder(stack.enter_context(_Endless(path)))
    file.seek(0)
    is_wav = head.startswith(b"RIFF") and head.endswith(b"WAVE")
    return Decoder(_whole_wav(path, file, stack) if is_wav else file)


@contextlib.contextmanager
def _ffmpeg(path: Path) -> Iterator[Decoder]:
    if not (program := shutil.which("ffmpeg")):
        raise FileError(
            path,
            f"reading {path.suffix} needs ffmpeg. Install it (apt install ffmpeg, "
            "brew install ffmpeg or winget install ffmpeg), or convert the file to WAV or FLAC.",
        )
    command = [
        *(program, "-nostdin", "-v", "error", "-protocol_whitelist", "file"),
        *("-format_whitelist", _CONTAINERS, *["-f", "g722"] * (path.suffix.lower() == ".g722")),
        *("-i", f"file:{path.absolute()}", "-vn", "-map_metadata", "-1"),
        *("-c:a", "pcm_f32be", "-f", "au", "-"),  # AU needs no length
    ]
    with (
        tempfile.TemporaryFile() as log,  # a full pipe would block
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log) as process,
    ):
        assert process.stdout
        try:
            with Decoder(os.dup(process.stdout.fileno())) as decoder:
                yield decoder
            if process.stdout.read(1) or not process.wait():
                return
        except soundfile.LibsndfileError:
            pass
        finally:
            process.kill()
        log.seek(0)
        lines = log.read(4096).decode(errors="replace").splitlines() or ["it is empty"]
        raise FileError(path, f"cannot read as audio: {lines[-1].rpartition(': ')[2].rstrip('.')}.")


def _open(path: Path, stack: contextlib.ExitStack) -> Decoder:
    if not path.stat().st_size:
        raise FileError(path, "is an empty file.")
    if path.suffix.lower() not in FFMPEG_SUFFIXES:
        try:
            return stack.enter_context(_soundfile(path, stack))  # type: ignore[no-any-return]
        except soundfile.LibsndfileError:
            # Browsers and phones save WebM and AAC under names that end in ".wav" or ".mp3".
            if not shutil.which("ffmpeg"):
                raise
    return stack.enter_context(_ffmpeg(path))


@contextlib.contextmanager
def open_audio(path: Path) -> Iterator[Decoder]:
    try:
        with contextlib.ExitStack() as stack:
            yield _open(path, stack)
    except OSError as error:
        raise FileError(path, f"cannot read: {error.strerror}.") from error
    except soundfile.LibsndfileError as error:
        raise FileError(path, f"cannot read as audio: {error.error_string}") from error
