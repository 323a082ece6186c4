"""`sayso serve` on loopback, and the real OpenAI and Wyoming clients' ways of calling it."""

import asyncio
import contextlib
import functools
import os
import signal
import subprocess
from dataclasses import dataclass

import numpy as np
import openai
from speaking import SAYSO
from wyoming.audio import AudioChunk
from wyoming.client import AsyncTcpClient

import sayso
from sayso.formats import container, language_info
from sayso.runtime._engine import TUNING_NAMES
from sayso.runtime.voice import BUNDLED
from sayso.tools.serve import openai_api, service
from sayso.tools.serve.access import Access
from sayso.tools.serve.voices import ServedVoice

HOST = "127.0.0.1"
TEXT = "It’s 21°C in the kitchen."
LONG = "And so it went on, for ever and ever. " * 2600
VOICE = sayso.Voice()


@dataclass
class Server:
    pid: int
    url: str
    wyoming_port: int
    log: str = ""  # once it has stopped


@contextlib.contextmanager
def running(*flags, **environment):
    command = [*SAYSO, "serve", "--port", "0", "--wyoming", "0", *flags]
    options = {"stderr": subprocess.PIPE, "text": True, "env": os.environ | environment}
    with subprocess.Popen(command, **options) as process:
        try:
            http, wyoming = (process.stderr.readline().split()[-1] for _ in range(2))
            assert http.startswith(f"http://{HOST}:") and wyoming.startswith(f"tcp://{HOST}:")
            yield (server := Server(process.pid, http, int(wyoming.split(":")[-1])))
            process.send_signal(signal.SIGTERM)
            server.log = process.stderr.read()
            assert process.wait() == 0
        finally:
            process.kill()


def brisk_voice(tag="en-US") -> bytes:
    """The bundled voice, made faster so that it can be told apart, and labelled with `tag`."""
    sections = dict(container.read(BUNDLED))
    tuning = np.frombuffer(sections["tuning"], "<f4").copy()
    tuning[TUNING_NAMES.index("pace")] = 1.9
    info = language_info.pack(tag, "english", {})
    return container.pack(sections | {"tuning": tuning.tobytes(), language_info.SECTION: info})


def pcm(text=TEXT, voice=VOICE, **options) -> bytes:
    return voice.say(text, **options).samples.tobytes()


def client_of(server, key="unused"):
    direct = openai.DefaultHttpxClient(trust_env=False)  # past any proxy
    return openai.OpenAI(base_url=server.url, api_key=key, max_retries=0, http_client=direct)


def async_client_of(url):
    direct = openai.DefaultAsyncHttpxClient(trust_env=False)
    return openai.AsyncOpenAI(base_url=url, api_key="unused", max_retries=0, http_client=direct)


def create(server, text=TEXT, voice="alloy", key="unused", **options):
    with client_of(server, key) as client:
        return client.audio.speech.create(model="tts-1", voice=voice, input=text, **options)


def fetch(server, method, path, **options):
    with openai.DefaultHttpxClient(trust_env=False) as client:
        return client.request(method, server.url + path, **options)


def in_process(talk, path=BUNDLED):
    """For the tests that change a limit, a voice or the programs that are installed."""

    async def served():
        speaker = service.Service([ServedVoice(path)])
        async with (
            asyncio.timeout(60),
            openai_api.listening(speaker, HOST, 0, Access()) as port,
            async_client_of(f"http://{HOST}:{port}/v1") as it,
        ):
            options = {"model": "tts-1", "voice": "alloy", "response_format": "pcm"}
            await talk(functools.partial(it.audio.speech.with_streaming_response.create, **options))

    asyncio.run(served())


async def hear(client: AsyncTcpClient) -> bytes:
    start = await client.read_event()
    assert (start.type, start.data["rate"]) == ("audio-start", VOICE.sample_rate)
    heard = b""
    while (event := await client.read_event()).type != "audio-stop":
        heard += AudioChunk.from_event(event).audio
    return heard


def converse(server, talk):
    async def connected():
        async with asyncio.timeout(60), AsyncTcpClient(HOST, server.wyoming_port) as client:
            return await talk(client)

    return asyncio.run(connected())
