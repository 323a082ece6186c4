"""Serves the page to this machine alone, and stores each decision as it is made."""

import threading
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from sayso.formats import review
from sayso.formats.errors import SaysoError
from sayso.tools.check.page import CONTENT_POLICY, Page
from sayso.tools.page_server import HTML, PageServer, Refusal, Reply, json_reply

# A browser files unsent decisions by port, so the same one is used whenever it is free.
_USUAL_PORT = 8417


class ReviewServer(PageServer):
    max_request_bytes = 250_000  # the page sends at most 50 decisions at a time
    content_policy = CONTENT_POLICY

    def __init__(self, page: Page, port: int) -> None:
        self._page, self._lock = page, threading.Lock()
        super().__init__("127.0.0.1", port)

    def get(self, path: str, query: Mapping[str, str]) -> Reply | None:
        return Reply(self._page.render(served=True), HTML) if path == "/" else None

    def post(self, path: str, request: Mapping[str, Any]) -> Reply | None:
        if path != "/decisions":
            return None
        decisions, folder = self._decisions(request), self._page.review_folder
        with self._lock:
            review.add_decisions(folder, decisions)
            return json_reply([review.to_row(d) for d in review.read_decisions(folder)])

    def _decisions(self, request: Mapping[str, Any]) -> list[review.Decision]:
        try:
            if request["path"] != self._page.decisions_path:  # a tab from an earlier run
                raise Refusal(HTTPStatus.CONFLICT, "Another corpus is being served now.")
            return [review.from_row(row) for row in request["rows"]]
        except SaysoError as error:
            raise Refusal(HTTPStatus.BAD_REQUEST, str(error)) from error
        except (ValueError, LookupError, TypeError, RecursionError) as error:
            raise Refusal(HTTPStatus.BAD_REQUEST, "These are not decisions.") from error


def listen(page: Page) -> ReviewServer:
    try:
        return ReviewServer(page, _USUAL_PORT)
    except SaysoError:
        return ReviewServer(page, 0)
