"""Text to speech over the Wyoming protocol, for Home Assistant, with streamed text too."""

import asyncio
import contextlib
import queue
from collections.abc import AsyncIterator, Iterable
from importlib.metadata import version

from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.event import Event
from wyoming.info import Attribution, Info, TtsProgram, TtsVoice
from wyoming.ping import Pong
from wyoming.tts import SynthesizeStopped

from sayso import SaysoError
from sayso.tools.serve import service as limits
from sayso.tools.serve.languages import tags_for
from sayso.tools.serve.service import Service
from sayso.tools.serve.wyoming_channel import Channel


async def _info(service: Service) -> Info:
    credit, release = Attribution(name="Sayso", url=""), version("sayso")
    voices = [
        TtsVoice(name, credit, True, name, None, list(tags_for(tag)))
        for name, tag in (await service.languages()).items()
    ]
    program = TtsProgram("sayso", credit, True, "Sayso text to speech", release, voices)
    program.supports_synthesize_streaming = True
    return Info(tts=[program])


def _text(event: Event) -> str:
    if not isinstance(text := event.data.get("text"), str):
        raise SaysoError(f'The {event.type} event has no "text".')
    return text


class _Conversation:
    def __init__(self, service: Service, channel: Channel) -> None:
        self._service, self._channel = service, channel
        self._receive, self._send = channel.receive, channel.send

    async def run(self) -> None:
        try:
            while event := await self._receive():
                await self._answer(event)
        except* SaysoError as errors:
            await self._channel.refuse(str(errors.exceptions[0]))

    async def _answer(self, event: Event) -> None:
        """The protocol has a server ignore the events that it does not know."""
        match event.type:
            case "describe":
                await self._send(await _info(self._service))
            case "ping":
                await self._send(Pong(text=event.data.get("text")))
            case "synthesize":
                await self._speak(event, _text(event))
            case "synthesize-start":
                await self._speak_as_it_comes(event)
            case "synthesize-chunk":
                raise SaysoError("A synthesize-chunk came with no synthesize-start.")

    async def _speak(self, request: Event, text: str | Iterable[str]) -> None:
        wanted = request.data.get("voice")
        wanted = wanted if isinstance(wanted, dict) else {}
        voice = await self._service.choose(wanted.get("name"), wanted.get("language"))
        sample_rate = (await voice.current()).sample_rate
        is_ssml = request.data.get("text_format") == "ssml"
        layout = sample_rate, 2, 1
        sound = self._service.speak(voice, text, "pcm", sample_rate, ssml=is_ssml)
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
                    if event.type == "synthesize-chunk":
                        if text := _text(event):
                            limits.check_length(n_characters := n_characters + len(text))
                            pieces.put(text)
                    # Clients repeat the whole text in a "synthesize", for older servers.
                    elif event.type not in ("synthesize", "synthesize-start"):
                        await self._answer(event)
                if event is None:
                    raise SaysoError("The text ended with no synthesize-stop.")
            finally:
                pieces.put("")
        await self._send(SynthesizeStopped())


async def _serve(
    service: Service, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
) -> None:
    try:
        await _Conversation(service, Channel(reader, writer)).run()
    except* OSError:
        writer.transport.abort()  # the client has gone, or has stalled
    finally:
        writer.close()


@contextlib.asynccontextmanager
async def listening(service: Service, host: str, port: int) -> AsyncIterator[int]:
    """Serves for the length of the block, and gives the port that it got."""
    connections: set[asyncio.Task[None]] = set()

    def connected(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        connections.add(task := asyncio.create_task(_serve(service, reader, writer)))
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
