"""The HTTP server under the review page and the listening test. It answers only its own page."""

import contextlib
import ipaddress
import json
import signal
import socket
import sys
from collections.abc import Mapping
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import Any, NamedTuple
from urllib.parse import parse_qsl, urlsplit

from sayso.formats.errors import SaysoError
from sayso.tools.messages import cannot_listen, tell, url_host

_TEXT = "text/plain; charset=utf-8"
HTML = "text/html; charset=utf-8"


class Reply(NamedTuple):
    body: bytes
    media_type: str


def json_reply(value: object) -> Reply:
    return Reply(json.dumps(value).encode(), "application/json")


class Refusal(Exception):
    """The page shows the message to its user."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        self.status, self.message = status, message


class PageServer(ThreadingHTTPServer):
    """A subclass sets the limit and the policy, and answers `get` and `post`."""

    max_request_bytes: int
    content_policy: str  # what the page may load
    allow_reuse_address = sys.platform != "win32"  # where it would share a port that is in use
    request_queue_size = 128  # a roomful of listeners may all start at once

    def __init__(self, host: str, port: int, other_names: tuple[str, ...] = ()) -> None:
        self._names = {name.lower() for name in ("localhost", host, *other_names)}
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), _Handler)
        except (OSError, TypeError, UnicodeError) as error:
            raise cannot_listen(host, port, error) from error
        self.url = f"http://{url_host(host)}:{self.server_port}/"

    def get(self, path: str, query: Mapping[str, str]) -> Reply | None:
        """None if there is no such page."""
        raise NotImplementedError

    def post(self, path: str, request: Mapping[str, Any]) -> Reply | None:
        """None if there is no such page."""
        raise NotImplementedError

    def is_own(self, host: str) -> bool:
        """Another site can point a name of its own at this machine, but not an address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or bool(ipaddress.ip_address(name))
        except ValueError:
            return False

    def serve_until_stopped(self, announcement: str) -> None:
        """By Ctrl-C or SIGTERM, neither of which is a failure."""
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with contextlib.suppress(KeyboardInterrupt):
            tell(announcement)
            self.serve_forever()


class _Handler(BaseHTTPRequestHandler):
    server: PageServer
    timeout = 30  # seconds that a silent connection may hold a thread

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # the tab was closed, or a sound was stopped
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def do_GET(self) -> None:
        try:
            status, reply = HTTPStatus.OK, self._answer()
        except Refusal as refusal:
            status, reply = refusal.status, Reply(refusal.message.encode(errors="replace"), _TEXT)
        self.send_response(status)
        for name, value in {
            "Content-Type": reply.media_type,
            "Content-Length": str(len(reply.body)),
            "Cache-Control": "no-store",
            "Content-Security-Policy": f"{self.server.content_policy}; frame-ancestors 'none'",
            "Cross-Origin-Resource-Policy": "same-origin",
            "X-Content-Type-Options": "nosniff",
        }.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(reply.body)

    do_POST = do_GET

    def _answer(self) -> Reply:
        # Another site shows in Origin, or in Host if it has pointed its own name at this machine.
        host = self.headers.get("Host", "")
        origin = self.headers.get("Origin", f"http://{host}")
        if not self.server.is_own(host) or origin.partition("://")[2] != host:
            raise Refusal(HTTPStatus.FORBIDDEN, "Requests from other sites are refused.")
        path, _, query = self.path.partition("?")
        try:
            if self.command == "GET":
                reply = self.server.get(path, dict(parse_qsl(query)))
            else:
                reply = self.server.post(path, self._body())
        except SaysoError as error:
            raise Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, str(error)) from error
        if reply is None:
            raise Refusal(HTTPStatus.NOT_FOUND, "There is nothing here.")
        return reply

    def _body(self) -> dict[str, Any]:
        # Another site's form cannot send this type, and its scripts must ask first.
        if self.headers.get_content_type() != "application/json":
            raise Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "Send application/json.")
        limit = self.server.max_request_bytes
        with contextlib.suppress(ValueError, RecursionError):
            if (n_bytes := int(self.headers.get("Content-Length", ""))) > limit:
                message = f"A request may have {limit:,} bytes."
                raise Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
            if isinstance(body := json.loads(self.rfile.read(max(n_bytes, 0))), dict):
                return body
        raise Refusal(HTTPStatus.BAD_REQUEST, "Send one JSON object, and its length.")
