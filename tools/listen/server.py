"""Serves a listening test. Nothing that it sends names a system or a sentence, or marks a check."""

import contextlib
import socket
from collections.abc import Iterator, Mapping
from http import HTTPStatus
from pathlib import Path
from typing import Any

from sayso.tools.listen.design import MAX_CHARACTERS, is_answer, sounds_per_page
from sayso.tools.listen.results import Listener
from sayso.tools.listen.store import Store
from sayso.tools.messages import warn
from sayso.tools.page_server import HTML, PageServer, Refusal, Reply, json_reply

_FILES = {
    "/": ("page.html", HTML),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
}


def _progress(listener: Listener) -> Reply:
    return json_reply({"page": len(listener.answers), "pages": len(listener.pages)})


class Server(PageServer):
    max_request_bytes = 8192  # holds the longest typed answer, however it is escaped
    content_policy = "default-src 'self'; img-src data:"

    def __init__(self, store: Store, host: str, port: int) -> None:
        self._store, own_name = store, socket.gethostname()
        super().__init__(host, port, (own_name, f"{own_name}.local"))

    def get(self, path: str, query: Mapping[str, str]) -> Reply | None:
        design = self._store.design
        if path in _FILES:
            name, media_type = _FILES[path]
            return Reply((Path(__file__).parent / name).read_bytes(), media_type)
        if path == "/test":
            n_sounds = sounds_per_page(design.kind, len(design.systems))
            return json_reply(
                {"kind": design.kind, "sounds": n_sounds, "characters": MAX_CHARACTERS}
            )
        if path == "/progress":
            return _progress(self._listener(query))
        return self._sound(query) if path == "/sound" else None

    def post(self, path: str, request: Mapping[str, Any]) -> Reply | None:
        with self._using_files():
            if path == "/join":
                return self._join()
            return self._answer(request) if path == "/answer" else None

    @contextlib.contextmanager
    def _using_files(self) -> Iterator[None]:
        """Only the server's own log names the folder, which may name the systems."""
        try:
            yield
        except OSError as error:
            warn(f"{error.filename or self._store.folder}: {error.strerror}.")
            message = "The server cannot use its files. Try again."
            raise Refusal(HTTPStatus.INTERNAL_SERVER_ERROR, message) from error

    def _listener(self, request: Mapping[str, Any]) -> Listener:
        if (listener := self._store.find(str(request.get("key")))) is None:
            raise Refusal(HTTPStatus.NOT_FOUND, "This link is not for this test.")
        return listener

    def _sound(self, query: Mapping[str, str]) -> Reply | None:
        listener = self._listener(query)
        n_done = len(listener.answers)
        if query.get("page") == str(n_done) and n_done < len(listener.pages):
            for slot, name in enumerate(listener.pages[n_done].sounds):
                if query.get("slot") == str(slot):
                    with self._using_files():
                        return Reply((self._store.folder / name).read_bytes(), "audio/wav")
        return None

    def _join(self) -> Reply:
        if (key := self._store.join()) is None:
            raise Refusal(HTTPStatus.TOO_MANY_REQUESTS, "This test has enough listeners.")
        return json_reply({"key": key})

    def _answer(self, request: Mapping[str, Any]) -> Reply:
        listener = self._listener(request)
        page, answer = request.get("page"), request.get("answer")
        if type(page) is not int or not is_answer(self._store.design, answer):
            raise Refusal(HTTPStatus.BAD_REQUEST, "That is not an answer in this test.")
        if not self._store.answer(listener, page, request["answer"]):
            raise Refusal(HTTPStatus.CONFLICT, "That page was answered in another window.")
        return _progress(listener)
