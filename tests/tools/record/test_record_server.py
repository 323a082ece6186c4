"""What the studio's server refuses, and the script that it ships."""

import http.client
import json
from collections import Counter
from urllib.parse import urlencode

import pytest
from browser import served
from speaking import ROOT
from takes import take

from sayso.builder.script.shipped import ENGLISH_SCRIPT
from sayso.runtime.language import Language
from sayso.tools.record.folder import open_studio
from sayso.tools.record.server import studio_app

WAV, JSON = {"Content-Type": "audio/wav"}, {"Content-Type": "application/json"}
SCRIPT = ENGLISH_SCRIPT.read_text().splitlines()


@pytest.fixture(scope="module")
def studio(tmp_path_factory):
    with open_studio(tmp_path_factory.mktemp("studio") / "mine") as it:
        yield it


@pytest.fixture(scope="module")
def post(studio):
    def send(path, body, headers=JSON, **query):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        address = f"{path}?{urlencode({'folder': studio.id, 'text': 'Hello.', **query})}"
        body = json.dumps(body) if isinstance(body, dict) else body
        connection.request("POST", address, body, headers)
        with connection.getresponse() as response:
            status, text = response.status, response.read().decode()
        connection.close()
        return status, text

    with served(studio_app(studio)) as port:
        yield send


def test_a_take_that_is_not_whole_or_not_for_this_folder_is_refused(post, studio):
    good = take("Hello.")
    assert post("/take", good, WAV, folder="another")[0] == 409
    assert post("/take", good, WAV | {"Origin": "http://other.example"})[0] == 403
    assert post("/take", good, {"Content-Type": "text/plain"})[0] == 415
    assert post("/take", good, WAV, text=" | ")[0] == 400
    for broken in b"", b"RIFF", good[:44], good[:-2]:
        assert post("/take", broken, WAV)[0] == 400
    assert not list(studio.folder.rglob("*.wav"))
    status, reply = post("/take", good, WAV)
    assert status == 200 and json.loads(reply)["sentences"][0]["recorded"]


@pytest.mark.parametrize(
    ("path", "body", "advice"),
    [
        ("/phrase", {"text": "a" * 301}, "at most 300"),
        ("/phrase", {"text": 7}, "Write some words"),
        ("/phrase", {"text": "..."}, "so that Sayso can read it"),
        ("/choose", {"text": "Hello.", "take": "none"}, "no such take"),
        ("/save", {"name": "a/b"}, "letters and numbers"),
        ("/save", {"name": "mine"}, "Build the voice first"),
        ("/say", {"text": "..."}, "can read none"),
    ],
)
def test_a_wrong_request_is_answered_in_plain_words(post, path, body, advice):
    status, text = post(path, body)
    assert status == 400 and advice in text


def test_the_english_script_comes_from_the_pool_and_soon_has_every_phone_three_times():
    pool = {s for p in (ROOT / "recipes/script").glob("*.txt") for s in p.read_text().splitlines()}
    assert len(set(SCRIPT)) == len(SCRIPT) >= 600 and pool.issuperset(SCRIPT)
    english = Language()
    counts = Counter(p for text in SCRIPT[:30] for word in english.read(text) for p in word.phones)
    assert len(counts) == 39 and min(counts.values()) >= 3
