"""--zeroconf, with a stand-in for the responder, so that nothing is announced to a network."""

import asyncio
import signal

import pytest
from serving import HOST
from support import sayso_command
from wyoming.client import AsyncTcpClient
from wyoming.info import Describe, Info

from sayso import SaysoError
from sayso.tools.serve import discovery


@pytest.fixture(autouse=True)
def responder(monkeypatch):
    class Responder:
        interfaces = service = None
        is_closed = False

        def __init__(self, interfaces):
            Responder.interfaces = interfaces

        async def async_register_service(self, service, **options):
            Responder.service = service

        async def __aenter__(self):
            return self

        async def __aexit__(self, *exception):
            Responder.is_closed = True

    monkeypatch.setattr(discovery, "AsyncZeroconf", Responder)
    monkeypatch.setattr(discovery, "_network_address", lambda: "192.0.2.7")
    return Responder


def announce(name, host):
    async def briefly():
        async with discovery.announcing(name, host, 10200) as announced:
            return announced

    return asyncio.run(briefly())


def test_what_is_announced_answers_as_wyoming_and_is_withdrawn_at_the_end(responder):
    found = []

    async def discover(self, service, **options):
        async with AsyncTcpClient(*service.parsed_addresses(), service.port) as client:
            await client.write_event(Describe().event())
            found.append((service.name, Info.from_event(await client.read_event()).tts[0].name))
        signal.raise_signal(signal.SIGTERM)

    responder.async_register_service = discover
    done = sayso_command("serve", "--port", 0, "--wyoming", 0, "--zeroconf", "Kitchen")
    assert found == [("Kitchen._wyoming._tcp.local.", "sayso")]
    assert responder.interfaces == [HOST] and responder.is_closed
    assert "only this machine can find it" in done.err


def test_a_server_on_every_interface_announces_one_address_under_a_lasting_name(
    responder, monkeypatch
):
    monkeypatch.setattr("socket.gethostname", lambda: "pantry.example.org")
    assert announce("", "0.0.0.0") == ("sayso-pantry-10200", "192.0.2.7")
    assert responder.service.parsed_addresses() == responder.interfaces == ["192.0.2.7"]


@pytest.mark.parametrize(
    ("name", "host", "message"), [("", "::1", "needs an IPv4"), ("x" * 64, HOST, "Too long")]
)
def test_what_cannot_be_announced_is_a_clear_error(name, host, message):
    with pytest.raises(SaysoError, match=message):
        announce(name, host)
