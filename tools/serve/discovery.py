"""Announces the Wyoming server by zeroconf, so that Home Assistant offers to add it."""

import contextlib
import socket
from collections.abc import AsyncIterator

import zeroconf
from zeroconf.asyncio import AsyncZeroconf

from sayso import SaysoError

SERVICE_TYPE = "_wyoming._tcp.local."
_MULTICAST_DNS = ("224.0.0.251", 5353)


def _network_address() -> str:
    """Of the interface that multicast leaves by, rather than of some container's bridge."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.connect(_MULTICAST_DNS)  # which picks a route, and sends nothing
        return str(probe.getsockname()[0])


def _default_name(port: int) -> str:
    """Home Assistant knows a server by its name, so this stays the same from run to run."""
    return f"sayso-{socket.gethostname().partition('.')[0][:40]}-{port}"


@contextlib.asynccontextmanager
async def announcing(name: str, host: str, port: int) -> AsyncIterator[tuple[str, str]]:
    """On the one interface that `host` is served on. Gives the name and address announced."""
    async with contextlib.AsyncExitStack() as running:
        try:
            if (address := socket.gethostbyname(host)) == "0.0.0.0":
                address = _network_address()
            service = zeroconf.ServiceInfo(
                SERVICE_TYPE,
                f"{name or _default_name(port)}.{SERVICE_TYPE}",
                port,
                parsed_addresses=[address],
            )
            responder = await running.enter_async_context(AsyncZeroconf(interfaces=[address]))
            await responder.async_register_service(service, allow_name_change=True)
        except socket.gaierror as error:
            raise SaysoError(f"--zeroconf needs an IPv4 --host, and {host} is not.") from error
        except (OSError, zeroconf.Error) as error:
            cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
            raise SaysoError(f"cannot announce by zeroconf: {cause}.") from error
        yield service.get_name(), address
