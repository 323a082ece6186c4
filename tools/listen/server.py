"""Serves a listening test. Nothing that it sends names a system or a sentence, or marks a check."""

import contextlib
import ipaddress
import json
import socket
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from sayso.formats.errors import SaysoError
from sayso.tools.listen.design import MAX_CHARACTERS, is_answer, sounds_per_page
from sayso.tools.listen.results import Listener
from sayso.tools.listen.store import Store
from sayso.tools.messages import warn

MAX_BODY_BYTES = 8192  # holds the longest typed answer, however it is escaped
_FILES = {
    "/": ("page.html", "text/html; charset=utf-8"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; img-src data:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

_Reply = tuple[bytes, str]  # the body, and its media type


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        self.status, self.message = status, message


def _json(value: object) -> _Reply:
    return json.dumps(value).encode(), "application/json"


class Server(ThreadingHTTPServer):
    request_queue_size = 128  # a roomful of listeners may all start at once

    def __init__(self, store: Store, host: str, port: int) -> None:
        self.store, own_name = store, socket.gethostname().lower()
        self._names = {"localhost", host.lower(), own_name, f"{own_name}.local"}
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), _Handler)
        except (OSError, TypeError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or "no such host"
            raise SaysoError(f"cannot listen on {host}, port {port}: {cause}.") from error
        self.url = f"http://{f'[{host}]' if ':' in host else host}:{self.server_port}/"

    def is_own(self, host: str) -> bool:
        """Another site can point a name of its own at this machine, but not an address."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or bool(ipaddress.ip_address(name))
        except ValueError:
            return False


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30  # seconds that a silent connection may hold a thread

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # a browser drops a sound that is stopped
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        pass

    def _respond(self) -> None:
        status = HTTPStatus.OK
        try:
            self._check_site()
            body, media_type = self._get() if self.command == "GET" else self._post()
        except _Refusal as refusal:
            status, (body, media_type) = refusal.status, _json({"error": refusal.message})
        except (ConnectionError, TimeoutError):
            raise
        except OSError as error:
            warn(f"{self.server.store.folder}: {error.strerror}.")
            status = HTTPStatus.INTERNAL_SERVER_ERROR
            body, media_type = _json({"error": "The server cannot use its files. Try again."})
        self.send_response(status)
        headers = {**_HEADERS, "Content-Type": media_type, "Content-Length": str(len(body))}
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    do_GET = do_POST = _respond

    def _check_site(self) -> None:
        host = self.headers.get("Host", "")
        origin = self.headers.get("Origin", f"http://{host}")
        if not self.server.is_own(host) or origin.partition("://")[2] != host:
            raise _Refusal(HTTPStatus.FORBIDDEN, "Requests from other sites are refused.")

    def _listener(self, request: dict[str, Any]) -> Listener:
        if (listener := self.server.store.find(str(request.get("key")))) is None:
            raise _Refusal(HTTPStatus.NOT_FOUND, "This link is not for this test.")
        return listener

    def _get(self) -> _Reply:
        path, _, query = self.path.partition("?")
        request, design = dict(parse_qsl(query)), self.server.store.design
        if path in _FILES:
            name, media_type = _FILES[path]
            return (Path(__file__).parent / name).read_bytes(), media_type
        if path == "/test":
            n_sounds = sounds_per_page(design.kind, len(design.systems))
            return _json({"kind": design.kind, "sounds": n_sounds, "characters": MAX_CHARACTERS})
        if path == "/progress":
            return self._progress(self._listener(request))
        if path == "/sound":
            listener = self._listener(request)
            n_done = len(listener.answers)
            if request.get("page") == str(n_done) and n_done < len(listener.pages):
                for slot, name in enumerate(listener.pages[n_done].sounds):
                    if request.get("slot") == str(slot):
                        return (self.server.store.folder / name).read_bytes(), "audio/wav"
        raise _Refusal(HTTPStatus.NOT_FOUND, "There is nothing here.")

    def _progress(self, listener: Listener) -> _Reply:
        return _json({"page": len(listener.answers), "pages": len(listener.pages)})

    def _body(self) -> dict[str, Any]:
        # Another site's form cannot send this type, and its scripts must ask first.
        if self.headers.get_content_type() != "application/json":
            raise _Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "Send application/json.")
        with contextlib.suppress(ValueError, RecursionError):
            if (n_bytes := int(self.headers.get("Content-Length", ""))) > MAX_BODY_BYTES:
                message = f"A request may have {MAX_BODY_BYTES} bytes."
                raise _Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, message)
            if isinstance(body := json.loads(self.rfile.read(max(n_bytes, 0))), dict):
                return body
        raise _Refusal(HTTPStatus.BAD_REQUEST, "Send one JSON object, and its length.")

    def _post(self) -> _Reply:
        request, store = self._body(), self.server.store
        if self.path == "/join":
            if (key := store.join()) is None:
                raise _Refusal(HTTPStatus.TOO_MANY_REQUESTS, "This test has enough listeners.")
            return _json({"key": key})
        if self.path != "/answer":
            raise _Refusal(HTTPStatus.NOT_FOUND, "There is nothing here.")
        listener = self._listener(request)
        if type(request.get("page")) is not int or not is_answer(
            store.design, request.get("answer")
        ):
            raise _Refusal(HTTPStatus.BAD_REQUEST, "That is not an answer in this test.")
        if not store.answer(listener, request["page"], request["answer"]):
            raise _Refusal(HTTPStatus.CONFLICT, "That page was answered in another window.")
        return self._progress(listener)
