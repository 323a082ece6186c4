"""The HTTP server, as the `openai` client and Open WebUI use it."""

import base64
import io
import json
import wave

import numpy as np
import openai
import pytest
import soundfile
from serving import TEXT, VOICE, brisk_voice, client_of, create, fetch, pcm, running
from speaking import ROOT, decode, likeness, need

import sayso
from sayso.runtime.voice import BUNDLED
from sayso.tools.serve import openai_api

BRISK = sayso.Voice(brisk_voice())
EXPECTED = VOICE.say(TEXT, sample_rate=24000).samples


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    (path := tmp_path_factory.mktemp("voices") / "brisk.voice").write_bytes(brisk_voice("en-GB"))
    with running("-v", BUNDLED, "-v", path) as server:
        yield server
    assert server.log == ""  # nothing that any client did has made it complain


def test_mp3_is_the_default(server):
    reply = create(server)
    assert reply.response.headers["content-type"] == "audio/mpeg"
    heard, rate = soundfile.read(io.BytesIO(reply.content))
    assert rate == 24000 and len(heard) >= len(EXPECTED) and likeness(heard, EXPECTED) > 0.9


@pytest.mark.parametrize("name", ["wav", "flac", "opus", "aac"])
def test_other_formats(server, name):
    need("ffmpeg")
    heard = decode(create(server, response_format=name).content, 24000)
    assert len(heard) >= len(EXPECTED) and likeness(heard, EXPECTED) > 0.9


def test_aac_of_no_text_is_still_aac(server):
    need("ffmpeg")
    reply = create(server, "", response_format="aac")
    assert reply.response.headers["content-type"] == "audio/aac"
    assert reply.content[:2] == b"\xff\xf1" and not decode(reply.content, 24000).any()


@pytest.mark.parametrize("text", [TEXT, TEXT * 12], ids=["held in memory", "held in a file"])
def test_a_short_wav_or_flac_states_its_true_length(server, text):
    expected = VOICE.say(text, sample_rate=24000).samples
    with wave.open(io.BytesIO(create(server, text, response_format="wav").content)) as sound:
        assert sound.getnframes() == len(expected)
        assert sound.readframes(len(expected)) == expected.tobytes()
    flac = io.BytesIO(create(server, text, response_format="flac").content)
    assert np.array_equal(soundfile.read(flac, dtype="int16")[0], expected)


@pytest.mark.parametrize(("n_characters", "is_open_ended"), [(4096, False), (4097, True)])
def test_only_a_longer_text_than_openai_takes_is_sent_with_no_length(
    server, n_characters, is_open_ended
):
    reply = create(server, TEXT.ljust(n_characters), response_format="wav").content
    assert (reply[40:44] == b"\xff" * 4) == is_open_ended and reply[44:] == EXPECTED.tobytes()


@pytest.mark.parametrize("speed", [0.25, 1.5, 4])
def test_pcm_is_24_khz_at_the_speed_and_in_the_voice_asked_for(server, speed):
    reply = create(server, voice="brisk", response_format="pcm", speed=speed)
    assert reply.content == pcm(voice=BRISK, sample_rate=24000, rate=speed)


@pytest.mark.parametrize("name", ["pcm", "wav", "mp3"])
def test_server_sent_events_carry_the_same_sound(server, name):
    options = {"model": "sayso", "voice": "alloy", "input": TEXT, "response_format": name}
    with client_of(server) as client:
        speech = client.audio.speech.with_streaming_response
        with speech.create(stream_format="sse", **options) as reply:
            assert reply.headers["content-type"] == "text/event-stream"
            *deltas, done = openai.Stream(
                cast_to=object, response=reply.http_response, client=client
            )
    assert len(deltas) > 1 and {event["type"] for event in deltas} == {"speech.audio.delta"}
    assert done["type"] == "speech.audio.done" and "total_tokens" in done["usage"]
    sound = b"".join(base64.b64decode(event["audio"]) for event in deltas)
    assert sound == create(server, response_format=name).content


def test_voices_and_models_are_listed_as_clients_read_them(server):
    assert fetch(server, "GET", "/audio/voices").json() == {
        "voices": [
            {"id": "default", "name": "default", "language": "en-US"},
            {"id": "brisk", "name": "brisk", "language": "en-GB"},
        ]
    }
    assert [it["id"] for it in fetch(server, "GET", "/audio/models").json()["models"]] == ["sayso"]
    with client_of(server) as client:
        assert [model.id for model in client.models.list()] == ["sayso"]


def test_a_path_in_a_request_is_only_a_name(server, tmp_path):
    (path := tmp_path / "other.voice").write_bytes(brisk_voice())
    reply = create(server, voice=str(path), response_format="pcm")
    assert reply.content == EXPECTED.tobytes() != pcm(voice=BRISK, sample_rate=24000)


@pytest.mark.parametrize("stream_format", ["audio", "sse"])
@pytest.mark.parametrize("name", ["mp3", "wav", "pcm", "ogg", "aac"])
def test_text_of_which_nothing_can_be_read_is_refused(server, name, stream_format):
    if name == "aac":
        need("ffmpeg")
    with pytest.raises(openai.BadRequestError, match=r"None of the text can be read.*en-US"):
        create(server, "你好, 世界.\n\n再见!", response_format=name, stream_format=stream_format)


@pytest.mark.parametrize(
    ("body", "status", "message"),
    [
        (b"\xff{", 400, "not JSON"),
        (b"[" * 100000, 400, "not JSON"),
        (b"[]", 400, '"input"'),
        (b'{"input": 5}', 400, '"input"'),
        (b'{"input": "a", "speed": NaN}', 400, '"speed"'),
        (b'{"input": "a", "speed": 0.24}', 400, "from 0.25 to 6"),
        (b'{"input": "a", "stream_format": "ws"}', 400, '"audio" or "sse"'),
        (b'{"input": "a", "speed": "1"}', 400, '"speed"'),
        (b'{"input": "a", "response_format": [1]}', 400, "must be one of wav"),
        (b'{"input": "%b"}' % (b"a" * 100001), 413, "100,000 characters"),
        (b" " * 2000001, 413, "2,000,000 bytes"),
        ([b" " * 1000001] * 2, 413, "2,000,000 bytes"),  # chunked, so of no stated length
        (None, 405, "Use POST"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_bad_request_is_told_why(server, body, status, message):
    reply = fetch(server, "POST" if body else "GET", "/audio/speech", content=body)
    assert reply.status_code == status and message in json.loads(reply.text)["error"]["message"]


def test_the_routes_are_those_that_are_public():
    lines = (ROOT / "tests/fixtures/public.txt").read_text().splitlines()
    served = {f"route {route.method} {route.path}" for route in openai_api.ROUTES}
    assert served == {line for line in lines if line.startswith("route ")}
