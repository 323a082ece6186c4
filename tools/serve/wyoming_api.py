"""Text to speech over the Wyoming protocol, for Home Assistant, with streamed text too."""

import asyncio
import contextlib
import queue
from collections.abc import AsyncIterator, Iterable
from importlib.metadata import version
from typing import cast

from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.error import Error
from wyoming.event import Event, Eventable, async_read_event, async_write_event
from wyoming.info import Attribution, Info, TtsProgram, TtsVoice
from wyoming.ping import Pong
from wyoming.tts import SynthesizeStopped

from sayso import SaysoError
from sayso.tools.serve import service as limits
from sayso.tools.serve.service import Service, TooLarge


class _LimitedReader:
    """The library would buffer whatever length an event claims to have."""

    def __init__(self, reader: asyncio.StreamReader) -> None:
        self._reader, self.readline = reader, reader.readline

    async def readexactly(self, n_bytes: int) -> bytes:
        if n_bytes > limits.MAX_REQUEST_BYTES:
            raise TooLarge(f"The event is over the limit of {limits.MAX_REQUEST_BYTES:,} bytes.")
        return await self._reader.readexactly(n_bytes)


def _info(service: Service) -> Info:
    credit, release = Attribution(name="Sayso", url=""), version("sayso")
    voices = [TtsVoice(name, credit, True, name, None, ["en"]) for name in service.voices]
    program = TtsProgram("sayso", credit, True, "Sayso text to speech", release, voices)
    program.supports_synthesize_streaming = True
    return Info(tts=[program])


def _text(event: Event) -> str:
    if not isinstance(text := event.data.get("text"), str):
        raise SaysoError(f'The {event.type} event has no "text".')
    return text


class _Connection:
    def __init__(
        self, service: Service, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._service, self._writer = service, writer
        self._reader = cast(asyncio.StreamReader, _LimitedReader(reader))

    async def run(self) -> None:
        try:
            try:
                while event := await self._receive():
                    await self._answer(event)
            except* SaysoError as errors:
                await self._send(Error(text=str(errors.exceptions[0])))
        except* (OSError, EOFError):
            self._writer.transport.abort()  # the client has gone, or has stalled
        finally:
            self._writer.close()

    async def _receive(self) -> Event | None:
        try:
            async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
                event = await async_read_event(self._reader)
        except (AttributeError, KeyError, TypeError, RecursionError) as error:
            raise SaysoError("That is not a Wyoming event.") from error
        if event and not isinstance(event.data, dict):
            raise SaysoError('An event\'s "data" must be an object.')
        return event

    async def _send(self, message: Eventable) -> None:
        async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
            await async_write_event(message.event(), self._writer)

    async def _answer(self, event: Event) -> None:
        """The protocol has a server ignore the events that it does not know."""
        match event.type:
            case "describe":
                await self._send(_info(self._service))
            case "ping":
                await self._send(Pong(text=event.data.get("text")))
            case "synthesize":
                await self._speak(event, _text(event))
            case "synthesize-start":
                await self._speak_as_it_comes(event)

    async def _speak(self, request: Event, text: str | Iterable[str]) -> None:
        wanted = request.data.get("voice")
        voice = self._service.voice(wanted.get("name") if isinstance(wanted, dict) else None)
        is_ssml = request.data.get("text_format") == "ssml"
        layout = voice.sample_rate, 2, 1
        sound = self._service.speak(voice, text, "pcm", voice.sample_rate, ssml=is_ssml)
        async with contextlib.aclosing(sound):
            data = await anext(sound, b"")
            await self._send(AudioStart(*layout))
            while data:
                await self._send(AudioChunk(*layout, data))
                data = await anext(sound, b"")
        await self._send(AudioStop())

    async def _speak_as_it_comes(self, start: Event) -> None:
        pieces: queue.SimpleQueue[str] = queue.SimpleQueue()
        n_characters = 0
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._speak(start, iter(pieces.get, "")))
            try:
                while (event := await self._receive()) and event.type != "synthesize-stop":
                    if event.type == "synthesize-chunk" and (text := _text(event)):
                        limits.check_length(n_characters := n_characters + len(text))
                        pieces.put(text)
                    # Clients repeat the whole text in a "synthesize", for older servers.
                    elif event.type not in ("synthesize", "synthesize-start"):
                        await self._answer(event)
                if event is None:
                    raise EOFError
            finally:
                pieces.put("")
        await self._send(SynthesizeStopped())


@contextlib.asynccontextmanager
async def listening(service: Service, host: str, port: int) -> AsyncIterator[int]:
    """Serves for the length of the block, and gives the port that it got."""
    connections: set[asyncio.Task[None]] = set()

    def connected(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connections.add(task := asyncio.create_task(_Connection(service, reader, writer).run()))
        task.add_done_callback(connections.discard)

    server = await asyncio.start_server(
        connected, host, port, limit=limits.MAX_REQUEST_BYTES, backlog=2 * limits.MAX_SPEECHES
    )
    try:
        yield server.sockets[0].getsockname()[1]
    finally:
        server.close()
        for task in connections:
            task.cancel()
        await asyncio.gather(*connections, return_exceptions=True)
