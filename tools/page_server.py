"""What the local web pages share: an aiohttp application that answers only its own page."""

import contextlib
import ipaddress
import json
import signal
import socket
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlsplit

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import printable
from sayso.tools.messages import cannot_listen, tell, url_host

_SHUTDOWN_SECONDS = 1.0  # for replies that are under way


def _is_own(host: str, names: set[str]) -> bool:
    """Another site can point a name of its own at this machine, but not an address."""
    try:
        name = urlsplit(f"//{host}").hostname or ""
        return name in names or bool(ipaddress.ip_address(name))
    except ValueError:
        return False


def page_app(
    *, content_policy: str, max_request_bytes: int, host_names: Iterable[str] = ()
) -> web.Application:
    """An application with no routes yet. A page shows its user the text of any refusal.

    `content_policy` says what the page may load. `host_names` are those that this machine
    answers to, besides localhost and its addresses.
    """
    names = {name.lower() for name in ("localhost", *host_names)}

    @web.middleware
    async def guard(request: web.Request, handler: Handler) -> web.StreamResponse:
        # Another site shows in Origin, or in Host if it has pointed its own name at this machine.
        host = request.headers.get("Host", "")
        origin = request.headers.get("Origin", f"http://{host}")
        if not _is_own(host, names) or origin.partition("://")[2] != host:
            raise web.HTTPForbidden(text="Requests from other sites are refused.")
        if (n_bytes := request.content_length or 0) > max_request_bytes:
            raise web.HTTPRequestEntityTooLarge(max_request_bytes, n_bytes)
        try:
            return await handler(request)
        except SaysoError as error:
            raise web.HTTPInternalServerError(text=printable(str(error))) from error

    async def set_headers(_: web.Request, response: web.StreamResponse) -> None:
        response.headers.update(
            {
                "Cache-Control": "no-store",
                "Content-Security-Policy": f"{content_policy}; frame-ancestors 'none'",
                "Cross-Origin-Resource-Policy": "same-origin",
                "X-Content-Type-Options": "nosniff",
            }
        )
        # Nothing is cached, and in a blind test a sound's date would tell which system made it.
        for name in ("ETag", "Last-Modified"):
            response.headers.pop(name, None)

    app = web.Application(middlewares=[guard], client_max_size=max_request_bytes)
    app.on_response_prepare.append(set_headers)
    return app


async def read_object(request: web.Request) -> dict[str, Any]:
    # Another site's form cannot send this type, and its scripts must ask first.
    if request.content_type != "application/json":
        raise web.HTTPUnsupportedMediaType(text="Send application/json.")
    with contextlib.suppress(ValueError, RecursionError, ConnectionError):
        if isinstance(body := json.loads(await request.read()), dict):
            return body
    raise web.HTTPBadRequest(text="Send one JSON object.")


def bind(host: str, port: int) -> socket.socket:
    """Port 0 is any that is free."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError, UnicodeError) as error:
        raise cannot_listen(host, port, error) from error


def url_of(listening: socket.socket) -> str:
    host, port = listening.getsockname()[:2]
    return f"http://{url_host(host)}:{port}/"


def serve_until_stopped(app: web.Application, listening: socket.socket, announcement: str) -> None:
    """By Ctrl-C, SIGTERM or the closing of the terminal, none of which is a failure."""
    for name in ("SIGTERM", "SIGHUP"):
        # Windows has no SIGHUP, and under nohup it is to stay ignored.
        if (number := getattr(signal, name, None)) and signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _stop)
    with contextlib.suppress(KeyboardInterrupt):
        tell(announcement)
        web.run_app(
            app,
            sock=listening,
            print=None,
            access_log=None,
            handle_signals=False,
            shutdown_timeout=_SHUTDOWN_SECONDS,
        )


def _stop(number: int, _: object) -> None:
    # A closing terminal hangs up twice, and the second must not cut the tidying up short.
    signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt
