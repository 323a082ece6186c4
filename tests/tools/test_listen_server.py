"""The listening server: what it refuses, and what survives a crash."""

import contextlib
import http.client
import json
import os
import re
import shutil
import subprocess

import pytest
from browser import served
from speaking import ROOT, SAYSO
from support import sayso_command, succeed

from sayso.runtime.voice import BUNDLED
from sayso.tools.listen import results, store
from sayso.tools.listen.server import listening_app


@pytest.fixture
def study(tmp_path):
    succeed("listen", "new", "mos", BUNDLED, "--sentences", 2, "-o", tmp_path / "study")
    return tmp_path / "study"


@contextlib.contextmanager
def serving(study):
    with store.open_store(study) as opened, served(listening_app(opened, "127.0.0.1")) as port:
        yield port


@pytest.fixture
def port(study):
    with serving(study) as port:
        yield port


@contextlib.contextmanager
def doomed_server(study):
    command = [*SAYSO, "listen", "serve", study, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            yield int(re.search(r"http://127.0.0.1:(\d+)/", process.stderr.readline())[1])
        finally:
            process.kill()


def ask(port, path, body=None, headers=()):
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port, timeout=60)) as link:
        data = json.dumps(body) if isinstance(body, dict) else body
        headers = {"Content-Type": "application/json", **dict(headers)}
        link.request("GET" if body is None else "POST", path, data, headers)
        reply = link.getresponse()
        is_json = reply.headers.get_content_type() == "application/json"
        return reply.status, json.load(reply) if is_json else reply.read()


def join(port):
    return ask(port, "/join", {})[1]["key"]


def answer(port, key, page, value):
    return ask(port, "/answer", {"key": key, "page": page, "answer": value})


def answers(study):
    return [listener.answers for listener in results.read(study).listeners.values()]


def test_answers_survive_a_kill_and_a_torn_line(study):
    with doomed_server(study) as port:
        key = join(port)
        assert answer(port, key, 0, 4) == (200, {"page": 1, "pages": 5})
        assert "already being served" in sayso_command("listen", "serve", study, "--port", 0).err
    with open(study / "results.jsonl", "ab") as file:
        file.write(b'{"listener": 1, "page": 1, "answer": 5, "ti' + bytes(200))
    assert answers(study) == [[4]]
    with doomed_server(study) as port:
        assert ask(port, f"/progress?key={key}")[1]["page"] == 1
        assert answer(port, key, 1, 2)[0] == answer(port, join(port), 0, 1)[0] == 200
    assert answers(study) == [[4, 2], [1]]
    assert key not in (study / "results.jsonl").read_text()


def test_a_listener_carries_on_in_a_test_of_the_first_version(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/listening-1/mos-1.jsonl", tmp_path / "results.jsonl")
    (tmp_path / "sounds").mkdir()
    for name in ("0-0", "0-1", "1-0", "1-1", "check-0"):
        (tmp_path / f"sounds/{name}.wav").write_text(name)
    with serving(tmp_path) as port:
        assert ask(port, "/progress?key=made-up-key") == (200, {"page": 4, "pages": 5})
        assert ask(port, "/sound?key=made-up-key&page=4&slot=0") == (200, b"1-0")
        assert answer(port, "made-up-key", 4, 2)[0] == 200
    assert answers(tmp_path)[2][4:] == [2]


def test_a_port_in_use_is_named(study, port, tmp_path):
    other = shutil.copytree(study, tmp_path / "other")
    result = sayso_command("listen", "serve", other, "--port", port)
    assert result.status == 1 and f"cannot listen on 127.0.0.1, port {port}: " in result.err


def test_stopping_the_server_is_no_failure(study):
    command = [*SAYSO, "listen", "serve", study, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        process.terminate()
    assert process.returncode == 0


def test_an_answer_that_did_not_reach_the_disk_is_refused_and_can_be_sent_again(
    study, port, monkeypatch
):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    key = join(port)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        assert answer(port, key, 0, 4)[0] == 500
    assert answer(port, key, 0, 3)[0] == 200 and answers(study) == [[3]]


def test_each_page_takes_one_proper_answer(study, port):
    key = join(port)
    assert [answer(port, key, 0, value)[0] for value in (0, 6, True, "3", [3], None)] == [400] * 6
    turns = [(1, 3), (-1, 3), (0, 3), (0, 3), (0, 4)]
    assert [answer(port, key, *turn)[0] for turn in turns] == [409, 409, 200, 200, 409]
    assert answer(port, "unknown", 1, 3)[0] == 404
    assert answers(study) == [[3]]


def test_only_the_sound_of_the_page_in_hand_is_served(study, port):
    key = join(port)
    sentence = results.read(study).listeners[1].pages[0].sentence
    sound = (study / f"sounds/0-{sentence}.wav").read_bytes()
    assert ask(port, f"/sound?key={key}&page=0&slot=0") == (200, sound)
    wrong = [f"/sound?key={key}&page=1&slot=0", f"/sound?key={key}&page=0&slot=1"]
    for path in (*wrong, "/results.jsonl", "/sounds/0-0.wav"):
        assert ask(port, path)[0] == 404


def test_a_part_of_a_sound_is_served_as_safari_asks_and_no_header_dates_it(study, port):
    path = f"/sound?key={join(port)}&page=0&slot=0"
    sound = ask(port, path)[1]
    assert ask(port, path, headers={"Range": "bytes=-10"}) == (206, sound[-10:])
    assert ask(port, path, headers={"Range": f"bytes={len(sound)}-"})[0] == 416
    with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as link:
        link.request("GET", path, headers={"Range": "bytes=0-1"})
        reply = link.getresponse()
        assert (reply.status, reply.read()) == (206, b"RI")
    assert reply.headers["Content-Range"] == f"bytes 0-1/{len(sound)}"
    assert reply.headers["Content-Type"] == "audio/wav"
    assert not {"ETag", "Last-Modified"} & set(reply.headers)


def test_other_sites_and_oversized_requests_are_refused(study, port, monkeypatch):
    for headers, status in (
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "other.example", "Origin": "http://other.example"}, 403),
        ({"Content-Type": "text/plain"}, 415),
        ({"Content-Length": "8193"}, 413),
        ({"Content-Length": "many"}, 400),
    ):
        assert ask(port, "/join", "", headers)[0] == status
    assert [ask(port, "/join", body)[0] for body in ("[]", "{", "[" * 8000)] == [400] * 3
    assert answers(study) == []
    monkeypatch.setattr(store, "MAX_LISTENERS", 1)
    own = {"Host": f"localhost:{port}", "Origin": f"http://localhost:{port}"}
    assert [ask(port, "/join", {}, own)[0] for _ in range(2)] == [200, 429]


def test_a_test_that_lacks_a_sound_is_not_served(study):
    (study / "sounds/0-1.wav").unlink()
    assert "0-1.wav: is missing" in sayso_command("listen", "serve", study, "--port", 0).err
    assert "holds no listening test" in sayso_command("listen", "serve", study.parent).err
