"""`sayso serve`, as a process on loopback, with the real OpenAI and Wyoming clients."""

import asyncio
import functools
import io
import json
import signal
import subprocess
import sys
import urllib.error
import urllib.request
from typing import NamedTuple

import numpy as np
import openai
import pytest
import soundfile
from speaking import SAYSO, decode, likeness, memory_mb
from wyoming.audio import AudioChunk
from wyoming.client import AsyncTcpClient
from wyoming.event import Event
from wyoming.info import Describe, Info
from wyoming.tts import (
    Synthesize,
    SynthesizeChunk,
    SynthesizeStart,
    SynthesizeStop,
    SynthesizeVoice,
)

import sayso
from sayso.formats import container
from sayso.runtime._engine import TUNING_NAMES
from sayso.runtime.voice import BUNDLED
from sayso.tools.cli import main
from sayso.tools.serve import openai_api, service

HOST = "127.0.0.1"
TEXT = "It’s 21°C in the kitchen."
LONG = "And so it went on, for ever and ever. " * 2600
VOICE = sayso.Voice()


class Server(NamedTuple):
    pid: int
    url: str
    wyoming_port: int
    brisk: sayso.Voice


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    sections = dict(container.read(BUNDLED))
    tuning = np.frombuffer(sections["tuning"], "<f4").copy()
    tuning[TUNING_NAMES.index("pace")] = 1.9
    brisk = tmp_path_factory.mktemp("voices") / "brisk.voice"
    brisk.write_bytes(container.pack(sections | {"tuning": tuning.tobytes()}))
    command = [*SAYSO, "serve", "--port", "0", "--wyoming", "0", "-v", BUNDLED, "-v", brisk]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            http, wyoming = (process.stderr.readline().split()[-1] for _ in range(2))
            assert http.startswith(f"http://{HOST}:") and wyoming.startswith(f"tcp://{HOST}:")
            yield Server(process.pid, http, int(wyoming.split(":")[-1]), sayso.Voice(brisk))
            process.send_signal(signal.SIGTERM)
            # Nothing that any client did has made it complain.
            assert (process.communicate(timeout=60)[1], process.returncode) == ("", 0)
        finally:
            process.kill()


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", HOST)


def create(server, text=TEXT, voice="alloy", **options):
    with openai.OpenAI(base_url=server.url, api_key="unused", max_retries=0) as client:
        return client.audio.speech.create(model="tts-1", voice=voice, input=text, **options)


def pcm(text=TEXT, voice=VOICE, **options) -> bytes:
    return voice.say(text, **options).samples.tobytes()


def test_mp3_is_the_default(server):
    reply, expected = create(server), VOICE.say(TEXT, sample_rate=24000).samples
    assert reply.response.headers["content-type"] == "audio/mpeg"
    heard, rate = soundfile.read(io.BytesIO(reply.content))
    assert rate == 24000 and len(heard) >= len(expected) and likeness(heard, expected) > 0.9


@pytest.mark.parametrize("name", ["wav", "flac", "opus"])
def test_other_formats(server, name):
    heard = decode(create(server, response_format=name).content, 24000)
    assert likeness(heard, VOICE.say(TEXT, sample_rate=24000).samples) > 0.9


def test_pcm_is_24_khz_at_the_speed_and_in_the_voice_asked_for(server):
    reply = create(server, voice="brisk", response_format="pcm", speed=1.5)
    assert reply.content == pcm(voice=server.brisk, sample_rate=24000, rate=1.5)


def test_a_path_in_a_request_is_only_a_name(server, tmp_path):
    path = tmp_path / "other.voice"
    path.symlink_to(server.brisk._path)
    reply = create(server, voice=str(path), response_format="pcm")
    assert reply.content == pcm(sample_rate=24000) != pcm(voice=server.brisk, sample_rate=24000)


def test_the_client_raises_our_message(server):
    with pytest.raises(openai.BadRequestError, match="must be one of wav"):
        create(server, response_format="aac")


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"\xff{", 400, "not JSON"),
        (b"[" * 100000, 400, "not JSON"),
        (b"[]", 400, '"input"'),
        (b'{"input": 5}', 400, '"input"'),
        (b'{"input": "a", "speed": NaN}', 400, '"speed"'),
        (b'{"input": "a", "speed": "1"}', 400, '"speed"'),
        (b'{"input": "a", "response_format": [1]}', 400, '"response_format"'),
        (b'{"input": "%b"}' % (b"a" * 100001), 413, "100,000 characters"),
        (b" " * 2000001, 413, "2,000,000 bytes"),
        ([b" " * 1000001] * 2, 413, "2,000,000 bytes"),  # chunked, so of no stated length
        (None, 405, "Use POST"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_request_is_told_why(server, body, status, message):
    with pytest.raises(urllib.error.HTTPError) as refusal:
        urllib.request.urlopen(f"{server.url}/audio/speech", body)
    assert refusal.value.code == status and message in json.load(refusal.value)["error"]["message"]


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


def test_wyoming_describes_its_voices_and_speaks_with_each(server):
    async def talk(client):
        await client.write_event(Describe().event())
        [program] = Info.from_event(await client.read_event()).tts
        assert [voice.name for voice in program.voices] == ["default", "brisk"]
        assert program.supports_synthesize_streaming
        await client.write_event(Synthesize(TEXT).event())
        assert await hear(client) == pcm()
        await client.write_event(Synthesize(TEXT, SynthesizeVoice("brisk")).event())
        assert await hear(client) == pcm(voice=server.brisk)
        await client.write_event(Synthesize("").event())
        assert await hear(client) == b""
        markup = '<speak>A <break time="1s"/> B</speak>'
        await client.write_event(Event("synthesize", {"text": markup, "text_format": "ssml"}))
        assert await hear(client) == pcm(markup, ssml=True)

    converse(server, talk)


def test_wyoming_speaks_streamed_text_before_it_ends_and_only_once(server):
    text = LONG[:200]

    async def talk(client):
        await client.write_event(SynthesizeStart().event())
        for piece in text[:7], "", text[7:]:
            await client.write_event(SynthesizeChunk(piece).event())
        assert (await client.read_event()).type == "audio-start"
        heard = (await client.read_event()).payload
        await client.write_event(Synthesize(text).event())
        await client.write_event(SynthesizeStop().event())
        while (event := await client.read_event()).type == "audio-chunk":
            heard += event.payload
        assert [event.type, (await client.read_event()).type] == [
            "audio-stop",
            "synthesize-stopped",
        ]
        assert heard == pcm(text)

    converse(server, talk)


@pytest.mark.parametrize(
    ("sent", "message"),
    [
        (b'{"type": "synthesize", "payload_length": 99999999999}\n', "2,000,000 bytes"),
        (b'{"type": "synthesize", "data": {"text": "%b"}}\n' % (b"a" * 100001), "100,000"),
        (
            b'{"type": "synthesize-start"}\n'
            + b'{"type": "synthesize-chunk", "data": {"text": "%b"}}\n' % (b" " * 60000) * 2,
            "100,000",
        ),
        (b'{"type": "synthesize", "data": {"text": 5}}\n', 'no "text"'),
        (b'{"type": "synthesize", "data": []}\n', "must be an object"),
        (b"[1]\n", "not a Wyoming event"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_wyoming_answers_a_bad_event_with_an_error(server, sent, message):
    async def talk(client):
        client._writer.write(sent)
        return await client.read_event()

    event = converse(server, talk)
    assert event.type == "error" and message in event.data["text"]


def test_a_hundred_clients_at_once_some_hanging_up_leave_memory_flat(server):
    """Those that hang up have asked for two hours of speech, and stall before they go."""
    at_24_khz, at_own_rate = pcm(sample_rate=24000), pcm()

    async def over_http(client, all_in, hangs_up):
        async with client.audio.speech.with_streaming_response.create(
            model="tts-1", voice="alloy", input=LONG if hangs_up else TEXT, response_format="pcm"
        ) as reply:
            await all_in.wait()
            assert hangs_up or await reply.read() == at_24_khz

    async def over_wyoming(all_in, hangs_up):
        async with AsyncTcpClient(HOST, server.wyoming_port) as client:
            await client.write_event(SynthesizeStart().event())
            await client.write_event(SynthesizeChunk(LONG if hangs_up else TEXT).event())
            await all_in.wait()
            if not hangs_up:
                await client.write_event(SynthesizeStop().event())
                assert await hear(client) == at_own_rate

    async def crowd():
        all_in = asyncio.Barrier(100)
        client = openai.AsyncOpenAI(base_url=server.url, api_key="unused", max_retries=0)
        async with asyncio.timeout(120), client:
            await asyncio.gather(
                *(over_http(client, all_in, n % 5 < 3) for n in range(50)),
                *(over_wyoming(all_in, n % 5 < 3) for n in range(50)),
            )
        return memory_mb(server.pid, "RssAnon")

    # 600 hang up in all, so speeches that kept their places would take the server past its limit.
    after_mb = [asyncio.run(crowd()) for _ in range(10)]
    # The allocator takes some rounds to settle. Keeping those speeches would add 60 MB after that.
    assert after_mb[-1] - after_mb[4] < 25 and max(after_mb) < 150


def in_process(voice, talk):
    """For the tests that change a limit or a voice."""

    async def served():
        async with (
            asyncio.timeout(60),
            openai_api.listening(service.Service({"default": voice}), HOST, 0) as port,
            openai.AsyncOpenAI(
                base_url=f"http://{HOST}:{port}/v1", api_key="-", max_retries=0
            ) as it,
        ):
            options = {"model": "tts-1", "voice": "alloy", "response_format": "pcm"}
            await talk(functools.partial(it.audio.speech.with_streaming_response.create, **options))

    asyncio.run(served())


def test_a_speech_past_the_limit_is_refused_until_a_stalled_client_is_dropped(monkeypatch):
    monkeypatch.setattr(service, "MAX_SPEECHES", 1)
    monkeypatch.setattr(service, "MAX_WAIT_SECONDS", 1)

    async def talk(ask):
        refusals = []
        async with ask(input=LONG):
            while True:
                try:
                    async with ask(input=TEXT) as reply:
                        assert await reply.read() == pcm(sample_rate=24000)
                        break
                except openai.InternalServerError as error:
                    refusals.append(error.status_code)
                    await asyncio.sleep(0.1)
        assert set(refusals) == {503}

    in_process(VOICE, talk)


def test_a_damaged_voice_is_the_servers_fault_and_only_the_log_names_it(tmp_path, capsys):
    sections, path = container.read(BUNDLED), tmp_path / "broken.voice"
    no_such_units = b"\xff" * len(sections["tree.members"])
    path.write_bytes(container.pack({**sections, "tree.members": no_such_units}))

    async def talk(ask):
        with pytest.raises(openai.InternalServerError, match="damaged") as failure:
            async with ask(input=TEXT):
                pass
        assert "broken.voice" not in str(failure.value)

    in_process(sayso.Voice(path), talk)
    assert "broken.voice" in capsys.readouterr().err


def test_a_port_in_use_is_a_clear_error(server, capsys):
    assert main(["serve", "--port", str(server.wyoming_port)]) == 1
    assert f"port {server.wyoming_port}: Address already in use" in capsys.readouterr().err


def test_a_missing_extra_gives_the_install_command():
    code = (
        "import sys, sayso.tools.cli as c; sys.modules['aiohttp'] = None; exit(c.main(['serve']))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "pip install '.[serve]'" in done.stderr
