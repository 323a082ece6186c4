"""The API key and the allowed origins."""

import openai
import pytest
from serving import create, fetch, pcm, running
from support import sayso_command

KEY, PAGE = "open sesame", "https://chat.example.org"
ALLOWED = "access-control-allow-origin"
WITH_KEY = {"Authorization": f"Bearer {KEY}"}


@pytest.fixture(scope="module")
def server():
    origins = [
        "--allow-origin",
        "HTTPS://Chat.Example.org:443/",
        "--allow-origin",
        "http://[::1]:3",
    ]
    with running(*origins, SAYSO_API_KEY=f"{KEY}\r\n") as server:
        yield server
    assert "Wyoming has no passwords" in server.log and len(server.log.splitlines()) == 1


def preflight(server, origin):
    asked = {"Access-Control-Request-Method": "POST", "Origin": origin}
    asked["Access-Control-Request-Headers"] = "authorization,x-stainless-os"
    return fetch(server, "OPTIONS", "/audio/speech", headers=asked)


def test_only_the_right_key_is_served(server):
    assert create(server, key=KEY, response_format="pcm").content == pcm(sample_rate=24000)
    for key in KEY[:-1], KEY + "!", KEY.upper():
        with pytest.raises(openai.AuthenticationError) as refusal:
            create(server, key=key)
        assert refusal.value.code == "invalid_api_key"


@pytest.mark.parametrize("path", ["/models", "/audio/models", "/audio/voices"])
def test_the_lists_need_the_key_too(server, path):
    assert fetch(server, "GET", path, headers=WITH_KEY).status_code == 200
    for headers in {}, {"Authorization": f"Basic {KEY}"}, {"Authorization": b"Bearer \xff\xc3\xa9"}:
        reply = fetch(server, "GET", path, headers=headers)
        assert (reply.status_code, reply.headers["www-authenticate"]) == (401, "Bearer")


@pytest.mark.parametrize("origin", [PAGE, "http://[::1]:3"])
def test_a_listed_page_may_ask_and_may_read_both_sound_and_errors(server, origin):
    reply = preflight(server, origin)
    assert (reply.status_code, reply.headers[ALLOWED]) == (204, origin)
    assert reply.headers["access-control-allow-headers"] == "authorization,x-stainless-os"
    for key, status in (WITH_KEY, 200), ({}, 401):
        headers = {"Origin": origin, **key}
        reply = fetch(server, "POST", "/audio/speech", headers=headers, json={"input": "Hi."})
        assert (reply.status_code, reply.headers[ALLOWED]) == (status, origin)
        assert reply.headers["vary"] == "Origin"


@pytest.mark.parametrize("origin", [f"{PAGE}.example.net", "http://chat.example.org", "null"])
def test_any_other_page_is_refused(server, origin):
    asked = fetch(server, "GET", "/models", headers={"Origin": origin, **WITH_KEY})
    for reply in preflight(server, origin), asked:
        assert reply.status_code == 403 and ALLOWED not in reply.headers


def test_the_flags_key_comes_before_the_environments_and_a_star_admits_any_page():
    with running("--api-key", KEY, "--allow-origin", "*", SAYSO_API_KEY="other") as server:
        reply = fetch(server, "GET", "/models", headers={"Origin": "null", **WITH_KEY})
    assert (reply.status_code, reply.headers[ALLOWED]) == (200, "*")


def test_both_are_off_by_default():
    with running() as server:
        reply = fetch(server, "GET", "/models", headers={"Origin": PAGE})
        assert reply.status_code == 200 and ALLOWED not in reply.headers
        assert ALLOWED not in preflight(server, PAGE).headers


@pytest.mark.parametrize(
    ("flag", "value", "message"),
    [
        ("--api-key", " ", "is empty"),
        ("--allow-origin", "example.org", "not an origin"),
        ("--allow-origin", "https://example.org/chat", "not an origin"),
        ("--allow-origin", "https://*.example.org", "not an origin"),
    ],
)
def test_a_setting_that_would_not_do_what_was_meant_is_refused(flag, value, message):
    assert message in sayso_command("serve", flag, value, "-v", "no such voice").err
