"""The Wyoming server, with the client library that Home Assistant uses."""

import pytest
from serving import LONG, TEXT, brisk_voice, converse, hear, pcm, running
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
from sayso.runtime.voice import BUNDLED
from sayso.tools.serve.languages import tags_for

BRISK = sayso.Voice(brisk_voice())


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    (path := tmp_path_factory.mktemp("voices") / "brisk.voice").write_bytes(brisk_voice("en-GB"))
    with running("-v", BUNDLED, "-v", path) as server:
        yield server
    assert server.log == ""  # nothing that any client did has made it complain


def test_wyoming_describes_its_voices_and_speaks_with_each(server):
    async def talk(client):
        await client.write_event(Describe().event())
        [program] = Info.from_event(await client.read_event()).tts
        assert [voice.name for voice in program.voices] == ["default", "brisk"]
        assert [voice.languages[:2] for voice in program.voices] == [
            ["en-US", "en"],
            ["en-GB", "en"],
        ]
        assert program.supports_synthesize_streaming
        await client.write_event(Synthesize(TEXT).event())
        assert await hear(client) == pcm()
        await client.write_event(Synthesize(TEXT, SynthesizeVoice("brisk")).event())
        assert await hear(client) == pcm(voice=BRISK)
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
    ("tag", "nearest", "others"),
    [
        ("de", ("de", "de-DE"), {"de-AT", "de-CH"}),
        ("pt-PT", ("pt-PT", "pt"), {"pt-BR"}),
        ("en-GB", ("en-GB", "en", "en-US"), {"en-AU", "en-IN"}),
        ("sr-Latn", ("sr-Latn", "sr", "sr-RS"), set()),
        ("qaa", ("qaa",), set()),
    ],
)
def test_a_voice_lists_its_language_in_each_of_its_countries(tag, nearest, others):
    tags = tags_for(tag)
    assert tags[: len(nearest)] == nearest and others <= set(tags)
    assert len(set(tags)) == len(tags) and f"{tag[:2]}-JP" not in tags


@pytest.mark.parametrize(("language", "is_brisk"), [("en_GB", True), ("en", False), ("fr", False)])
def test_a_request_that_names_only_a_language_gets_the_nearest_voice(server, language, is_brisk):
    async def talk(client):
        await client.write_event(Synthesize(TEXT, SynthesizeVoice(language=language)).event())
        return await hear(client)

    assert converse(server, talk) == (pcm(voice=BRISK) if is_brisk else pcm())


@pytest.mark.parametrize("sentence", ["The back door is open.\n", "Is it shut? ", "Alert\n\n"])
def test_a_finished_sentence_is_spoken_to_its_end_with_no_more_text(server, sentence):
    async def talk(client):
        await client.write_event(SynthesizeStart().event())
        await client.write_event(SynthesizeChunk(sentence).event())
        assert (await client.read_event()).type == "audio-start"
        heard, expected = b"", pcm(sentence).rstrip(b"\0")
        while len(heard) < len(expected):
            heard += (await client.read_event()).payload
        assert heard.rstrip(b"\0") == expected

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
        (b"Hello.\n", "not a Wyoming event"),
        (b"\xff\n" + b" " * 5_000_000, "not a Wyoming event"),
        (b'{"type": 5}\n', "not a Wyoming event"),
        (b'{"type": "synthesize", "data_length": 3}\n{{{', "not a Wyoming event"),
        (b'{"type": "synthesize", "data_length": 30}\n{', "did not arrive whole"),
        (b"[" * 2_000_001, "2,000,000 bytes"),
        (b'{"type": "ping", "data": {"text": "\\ud800"}}\n', "not valid Unicode"),
        (b'{"type": "synthesize-chunk", "data": {"text": "Hi."}}\n', "no synthesize-start"),
        (b'{"type": "synthesize-start"}\n', "no synthesize-stop"),
        (b'{"type": "synthesize", "data": {"text": "<speak><", "text_format": "ssml"}}\n', "SSML"),
        (b'{"type": "synthesize", "data": {"text": "\\u4f60\\u597d."}}\n', "None of the text"),
        (
            b'{"type": "synthesize-start"}\n'
            b'{"type": "synthesize-chunk", "data": {"text": "\\u4f60\\u597d. "}}\n'
            b'{"type": "synthesize-stop"}\n',
            "None of the text",
        ),
    ],
    ids=lambda value: str(value)[:24],
)
def test_bad_input_gets_an_error_event_before_the_connection_closes(server, sent, message):
    async def talk(client):
        client._writer.write(sent)
        client._writer.write_eof()
        await client._writer.drain()
        return await client.read_event(), await client.read_event()

    event, end = converse(server, talk)
    assert event.type == "error" and message in event.data["text"] and end is None
