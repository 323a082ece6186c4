"""Plays speech through whichever of the system's own players works.

On Linux it loads neither shutil nor tempfile, which would delay the first sound by a quarter.
"""

import contextlib
import itertools
import os
import subprocess
import sys
from collections.abc import Iterable, Iterator
from typing import IO

from sayso.formats.errors import SaysoError
from sayso.formats.sound import Chunk, new_encoder, write_sound

# Each reads a WAV stream from standard input.
_PLAYERS = (
    ("pw-play", "-"),
    ("paplay",),
    ("aplay", "-q"),
    ("play", "-q", "-t", "wav", "-"),
    ("ffplay", "-nodisp", "-autoexit", "-loglevel", "fatal", "-f", "wav", "-max_size", "4096",
     "-probesize", "32", "-"),
)  # fmt: skip
# A player that takes more than a pipe can hold has really started.
_STARTED_SAMPLES = 1 << 17
_ADVICE = "Pass -o FILE to write a sound file, or -o - for standard output."


class _NotInstalled(Exception):
    pass


def play(chunks: Iterable[Chunk], sample_rate: int) -> None:
    # Copies, since the opening is kept.
    rest = (memoryview(samples.tobytes()).cast("h") for samples in chunks if len(samples))
    opening = list(itertools.islice(rest, 1))
    if not opening:
        return

    def remembering() -> Iterator[Chunk]:
        """Keeps the opening, for the next player to have if this one finds no speakers."""
        yield from opening.copy()
        for samples in rest:
            if not has_started():
                opening.append(samples)
            yield samples

    def has_started() -> bool:
        return sum(map(len, opening)) >= _STARTED_SAMPLES

    failures = []
    for command in _PLAYERS:
        try:
            if (cause := _pipe_to(command, remembering(), sample_rate)) is None:
                return
        except _NotInstalled:
            continue
        failures.append(f"{command[0]}: {cause}")
        if has_started():
            break
    import shutil

    if not failures and (sys.platform == "win32" or shutil.which("afplay")):
        return _play_whole(itertools.chain(opening, rest), sample_rate)
    names = ", ".join(command[0] for command in _PLAYERS)
    cause = "; ".join(failures) or f"found none of {names}"
    raise SaysoError(f"cannot play sound ({cause}). {_ADVICE}")


def _new_log() -> IO[bytes]:
    if hasattr(os, "memfd_create"):
        return open(os.memfd_create("player"), "w+b")
    import tempfile

    return tempfile.TemporaryFile()


def _pipe_to(command: tuple[str, ...], chunks: Iterable[Chunk], sample_rate: int) -> str | None:
    """Returns why the player failed, if it did."""
    with _new_log() as log:
        reader, writer = os.pipe()
        try:
            player = subprocess.Popen(command, stdin=reader, stdout=log, stderr=log)
        except OSError as error:
            os.close(writer)
            raise _NotInstalled from error
        finally:
            os.close(reader)
        took_all = False
        try:
            with contextlib.suppress(BrokenPipeError), open(writer, "wb") as pipe:
                write_sound(pipe, chunks, new_encoder("wav", sample_rate))
                took_all = True
            player.wait()
        finally:
            player.kill()
            player.wait()
        log.seek(0)
        complaints = log.read().decode(errors="replace").strip().splitlines()
    # ffplay exits with 0 even when it has no device to play on.
    if took_all and player.returncode == 0 and not any("Failed to open" in c for c in complaints):
        return None
    return complaints[0].rstrip(".") if complaints else f"ended with status {player.returncode}"


def _play_whole(chunks: Iterable[Chunk], sample_rate: int) -> None:
    """The players that come with macOS and Windows take only files."""
    import tempfile

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "speech.wav")
        with open(path, "wb") as stream:
            write_sound(stream, chunks, new_encoder("wav", sample_rate))
        try:
            if sys.platform == "win32":
                import winsound

                winsound.PlaySound(path, winsound.SND_FILENAME)
            else:
                subprocess.run(["afplay", path], check=True, capture_output=True)
        except (RuntimeError, subprocess.CalledProcessError) as error:
            raise SaysoError(f"cannot play sound. {_ADVICE}") from error
