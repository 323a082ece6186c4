"""A voice's file changes while it is being served."""

import os

import openai
import pytest
from serving import TEXT, brisk_voice, client_of, create, fetch, in_process, pcm, running
from support import sayso_command

import sayso
from sayso.formats import container
from sayso.runtime.voice import BUNDLED

OLD, NEW = BUNDLED.read_bytes(), brisk_voice("en-AU")


def test_the_last_whole_voice_is_served_whatever_happens_to_its_file(tmp_path):
    (path := tmp_path / "mine.voice").write_bytes(OLD)
    (lexicon := tmp_path / "words.txt").write_text("kitchen\tgalley\n")
    old, new = (pcm(voice=sayso.Voice(it, lexicon=lexicon), sample_rate=24000) for it in (OLD, NEW))
    assert len({old, new, pcm(sample_rate=24000)}) == 3
    with running("-v", path, "--lexicon", lexicon) as server:

        def heard():
            return create(server, response_format="pcm").content

        os.truncate(path, 0)
        assert heard() == old
        for half_copied in NEW[:100_000], NEW[:-100_000] + bytes(100_000):
            path.write_bytes(half_copied)
            assert heard() == heard() == old
        path.write_bytes(NEW)
        assert fetch(server, "GET", "/audio/voices").json()["voices"][0]["language"] == "en-AU"
        assert heard() == new
        path.unlink()
        assert heard() == new
        (tmp_path / "built").write_bytes(OLD)
        (tmp_path / "built").rename(path)
        assert heard() == old
    causes = ["not a Sayso", "cut short", "damaged", "Reloaded", "No such file", "Reloaded"]
    for cause, line in zip(causes, server.log.splitlines(), strict=True):
        assert cause in line and "mine.voice" in line


def test_a_speech_under_way_ends_in_the_voice_that_began_it(tmp_path):
    (path := tmp_path / "mine.voice").write_bytes(OLD)
    text = "And so it went on, for ever and ever. " * 100  # more than the sockets' buffers hold
    with running("-v", path) as server, client_of(server) as client:
        speech = client.audio.speech.with_streaming_response
        with speech.create(model="sayso", voice="mine", input=text, response_format="pcm") as reply:
            path.write_bytes(NEW)
            assert create(server, response_format="pcm").content != pcm(sample_rate=24000)
            assert reply.read() == pcm(text, sample_rate=24000)


def test_a_damaged_voice_is_the_servers_fault_and_only_the_log_names_it(tmp_path, capsys):
    sections, path = container.read(BUNDLED), tmp_path / "broken.voice"
    no_such_units = b"\xff" * len(sections["tree.members"])
    path.write_bytes(container.pack({**sections, "tree.members": no_such_units}))

    async def talk(ask):
        with pytest.raises(openai.InternalServerError, match="damaged") as failure:
            async with ask(input=TEXT):
                pass
        assert "broken.voice" not in str(failure.value)

    in_process(talk, path)
    assert "broken.voice" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("content", "cause"),
    [(None, "No such file"), (b"Hello.", "not a Sayso voice"), (container.pack({}), "")],
    ids=["missing", "text", "no sections"],
)
def test_a_bad_voice_is_named_at_the_start(tmp_path, content, cause):
    if content:
        (tmp_path / "bad.voice").write_bytes(content)
    done = sayso_command("serve", "--port", 0, "-v", tmp_path / "bad.voice")
    assert "bad.voice: " in done.err and cause in done.err and "memory" not in done.err
