"""Serves the page to this machine alone, and stores each decision as it is made."""

import json
import sys
import threading
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from sayso.formats import review
from sayso.formats.errors import SaysoError
from sayso.tools.check.page import Page

# A browser files unsent decisions by port, so the same one is used whenever it is free.
USUAL_PORT = 8417
MAX_REQUEST_BYTES = 250_000  # the page sends at most 50 decisions at a time
_OWN_NAMES = ("127.0.0.1", "localhost")


class _RefusalError(Exception):
    def __init__(self, status: HTTPStatus, message: str) -> None:
        self.status, self.message = status, message


class ReviewServer(ThreadingHTTPServer):
    allow_reuse_address = sys.platform != "win32"  # where it would share a port that is in use

    def __init__(self, page: Page, port: int) -> None:
        self.page, self.lock = page, threading.Lock()
        super().__init__(("127.0.0.1", port), _Handler)

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.server_port}/"


def listen(page: Page) -> ReviewServer:
    try:
        return ReviewServer(page, USUAL_PORT)
    except OSError:
        return ReviewServer(page, 0)


class _Handler(BaseHTTPRequestHandler):
    server: ReviewServer
    timeout = 30  # seconds that a silent connection may hold its thread

    def do_GET(self) -> None:
        try:
            status, media_type, body = HTTPStatus.OK, *self._answer()
        except _RefusalError as refusal:
            status, media_type = refusal.status, "text/plain"
            body = refusal.message.encode(errors="replace")
        try:
            self.send_response(status)
            self.send_header("Content-Type", f"{media_type}; charset=utf-8")
            self.send_header("Content-Length", str(len(body)))
            self.send_header("Cache-Control", "no-store")
            self.send_header("X-Content-Type-Options", "nosniff")
            self.send_header("X-Frame-Options", "DENY")
            self.end_headers()
            self.wfile.write(body)
        except ConnectionError:
            pass  # the tab was closed

    do_POST = do_GET

    def log_message(self, format: str, *args: object) -> None:
        pass

    def _answer(self) -> tuple[str, bytes]:
        # Another site shows in Origin, or in Host if it has pointed its own name at this machine.
        host = self.headers.get("Host", "")
        own = f"http://{host}"
        if host.partition(":")[0] not in _OWN_NAMES or self.headers.get("Origin", own) != own:
            raise _RefusalError(HTTPStatus.FORBIDDEN, f"Only {self.server.url} may ask this.")
        page, route = self.server.page, (self.command, self.path.partition("?")[0])
        try:
            if route == ("GET", "/"):
                return "text/html", page.render(served=True)
            if route == ("POST", "/decisions"):
                decisions = self._decisions()
                with self.server.lock:
                    review.add_decisions(page.review_folder, decisions)
                    rows = [review.to_row(d) for d in review.read_decisions(page.review_folder)]
                return "application/json", json.dumps(rows).encode()
        except SaysoError as error:
            raise _RefusalError(HTTPStatus.INTERNAL_SERVER_ERROR, str(error)) from error
        raise _RefusalError(HTTPStatus.NOT_FOUND, "There is no such page.")

    def _decisions(self) -> list[review.Decision]:
        if self.headers.get_content_type() != "application/json":
            raise _RefusalError(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "Send application/json.")
        try:
            if (
                not 0
                <= (n_bytes := int(self.headers.get("Content-Length", "")))
                <= MAX_REQUEST_BYTES
            ):
                limit = f"A request may have {MAX_REQUEST_BYTES:,} bytes."
                raise _RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, limit)
            request = json.loads(self.rfile.read(n_bytes))
            if request["path"] != self.server.page.decisions_path:  # a tab from an earlier run
                raise _RefusalError(HTTPStatus.CONFLICT, "Another corpus is being served now.")
            return [review.from_row(row) for row in request["rows"]]
        except SaysoError as error:
            raise _RefusalError(HTTPStatus.BAD_REQUEST, str(error)) from error
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise _RefusalError(HTTPStatus.BAD_REQUEST, "These are not decisions.") from error
