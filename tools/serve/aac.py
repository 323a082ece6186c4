"""AAC, which libsndfile cannot write, from ffmpeg."""

import asyncio
import contextlib
import shutil
from asyncio.subprocess import DEVNULL, PIPE
from collections.abc import AsyncGenerator

from sayso import SaysoError
from sayso.tools.messages import warn
from sayso.tools.serve.service import Broken, Places

MEDIA_TYPE = "audio/aac"
MAX_ENCODERS = 32  # each is a process
_BLOCK_BYTES = 1 << 15
_MOMENT_OF_SILENCE = bytes(2048)


def _command(sample_rate: int) -> list[str]:
    if not (program := shutil.which("ffmpeg")):
        raise SaysoError(
            "aac needs ffmpeg, which the server does not have. Install it there, or ask for mp3."
        )
    # Unless told not to probe, ffmpeg reads seconds of sound before it writes any.
    source = ["-probesize", "32", "-f", "s16le", "-ar", str(sample_rate), "-ac", "1", "-i", "-"]
    return [program, "-nostdin", *source, "-c:a", "aac", "-b:a", "64k", "-f", "adts", "-"]


def _failure(cause: str) -> Broken:
    warn(f"ffmpeg cannot write AAC: {cause}.")
    return Broken("The server's ffmpeg cannot write aac. Ask for mp3.")


async def _feed(
    first: bytes, rest: AsyncGenerator[bytes, None], pipe: asyncio.StreamWriter
) -> None:
    # If ffmpeg has gone, its exit status says so.
    with contextlib.closing(pipe), contextlib.suppress(ConnectionError):
        pipe.write(first)
        await pipe.drain()
        async for data in rest:
            pipe.write(data)
            await pipe.drain()


async def encode(
    pcm: AsyncGenerator[bytes, None], sample_rate: int, encoders: Places
) -> AsyncGenerator[bytes, None]:
    """ADTS frames, as `pcm` comes. Any refusal comes before the first."""
    async with contextlib.aclosing(pcm):
        command = _command(sample_rate)
        with encoders.take():
            first = await anext(pcm, _MOMENT_OF_SILENCE)  # no frames at all would not be AAC
            try:
                process = await asyncio.create_subprocess_exec(
                    *command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL
                )
            except OSError as error:
                raise _failure(str(error.strerror)) from error
            assert process.stdin and process.stdout
            feeding = asyncio.create_task(_feed(first, pcm, process.stdin))
            try:
                while data := await process.stdout.read(_BLOCK_BYTES):
                    yield data
                await feeding
                if status := await process.wait():
                    raise _failure(f"it ended with status {status}")
            finally:
                feeding.cancel()
                with contextlib.suppress(ProcessLookupError):
                    process.kill()
                await asyncio.gather(feeding, process.stdout.read(), return_exceptions=True)
                await process.wait()
