"""`sayso serve` under load, at its limits, and when what it needs is missing."""

import asyncio
import contextlib
import os
import subprocess
import sys

import openai
import pytest
from serving import HOST, LONG, TEXT, async_client_of, hear, in_process, pcm, running
from speaking import memory_mb, need
from wyoming.client import AsyncTcpClient
from wyoming.tts import SynthesizeChunk, SynthesizeStart, SynthesizeStop

from sayso.tools.cli import main
from sayso.tools.serve import aac, encoding, service


@pytest.fixture(scope="module")
def server():
    with running() as server:
        yield server
    assert server.log == ""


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
        client = async_client_of(server.url)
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

    in_process(talk)


def test_a_reply_too_long_to_hold_is_sent_whole_with_no_length(monkeypatch):
    monkeypatch.setattr(encoding, "MAX_HELD_BYTES", 20_000)

    async def talk(ask):
        async with ask(input=TEXT, response_format="wav") as reply:
            assert (await reply.read())[40:] == b"\xff" * 4 + pcm(sample_rate=24000)

    in_process(talk)


def test_aac_is_streamed_and_a_client_that_hangs_up_frees_its_encoder(monkeypatch):
    need("ffmpeg")
    monkeypatch.setattr(aac, "MAX_ENCODERS", 1)

    async def talk(ask):
        async with ask(input=LONG, response_format="aac"):
            with pytest.raises(openai.InternalServerError, match="limit of 1 aac"):
                await ask(input=TEXT, response_format="aac").__aenter__()
        while True:
            with contextlib.suppress(openai.InternalServerError):
                async with ask(input=TEXT, response_format="aac") as reply:
                    return await reply.read()
            await asyncio.sleep(0.05)

    in_process(talk)


@pytest.mark.parametrize(
    ("program", "status", "message"),
    [(None, 400, "aac needs ffmpeg"), ("#!/bin/sh\nexit 1\n", 500, "cannot write aac")],
)
def test_aac_without_a_working_ffmpeg_is_refused(tmp_path, monkeypatch, program, status, message):
    monkeypatch.setenv("PATH", str(tmp_path))
    if program:
        (tmp_path / "ffmpeg").write_text(program)
        os.chmod(tmp_path / "ffmpeg", 0o755)

    async def talk(ask):
        with pytest.raises(openai.APIStatusError, match=message) as refusal:
            await ask(input=TEXT, response_format="aac").__aenter__()
        assert refusal.value.status_code == status

    in_process(talk)


def test_text_that_is_skipped_is_counted_in_the_log(capsys):
    async def talk(ask):
        async with ask(input="Say 你好 now.") as reply:
            assert await reply.read()

    in_process(talk)
    assert "skipped 2 characters" in capsys.readouterr().err


def test_a_port_in_use_is_a_clear_error(server, capsys):
    assert main(["serve", "--port", str(server.wyoming_port)]) == 1
    assert f"port {server.wyoming_port}: Address already in use" in capsys.readouterr().err


def test_a_missing_extra_gives_the_install_command():
    code = (
        "import sys, sayso.tools.cli as c; sys.modules['aiohttp'] = None; exit(c.main(['serve']))"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=60)
    assert done.returncode == 1 and "pip install '.[serve]'" in done.stderr
