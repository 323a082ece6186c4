"""Serves a listening test. Nothing that it sends names a system or a sentence, or marks a check."""

import socket
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso.tools.listen.design import MAX_CHARACTERS, is_answer, sounds_per_page
from sayso.tools.listen.results import Listener
from sayso.tools.listen.store import Store
from sayso.tools.messages import warn
from sayso.tools.page_server import page_app, read_object

_MAX_REQUEST_BYTES = 8192  # holds the longest typed answer, however it is escaped
_FILES = {
    "/": ("page.html", "text/html"),
    "/page.css": ("page.css", "text/css"),
    "/page.js": ("page.js", "text/javascript"),
    "/kinds.js": ("kinds.js", "text/javascript"),
}
_STORE = web.AppKey("store", Store)


def _listener(store: Store, fields: Mapping[str, Any]) -> Listener:
    if (listener := store.find(str(fields.get("key")))) is None:
        raise web.HTTPNotFound(text="This test does not know you. Please start again.")
    return listener


def _progress_of(listener: Listener) -> web.Response:
    return web.json_response({"page": len(listener.answers), "pages": len(listener.pages)})


async def _file(request: web.Request) -> web.Response:
    name, media_type = _FILES[request.path]
    text = (Path(__file__).parent / name).read_text("utf-8")
    return web.Response(text=text, content_type=media_type)


async def _test(request: web.Request) -> web.Response:
    design = request.app[_STORE].design
    return web.json_response(
        {
            "kind": design.kind,
            "sounds": sounds_per_page(design.kind, len(design.systems)),
            "characters": MAX_CHARACTERS,
            "language": design.language,
            "beeps": design.checks_are_beeps,
        }
    )


async def _progress(request: web.Request) -> web.Response:
    return _progress_of(_listener(request.app[_STORE], request.query))


async def _sound(request: web.Request) -> web.FileResponse:
    """Only those of the page in hand. Safari plays nothing unless it can ask for a range."""
    store, query = request.app[_STORE], request.query
    listener = _listener(store, query)
    n_done = len(listener.answers)
    if query.get("page") == str(n_done) and n_done < len(listener.pages):
        for slot, name in enumerate(listener.pages[n_done].sounds):
            if query.get("slot") == str(slot):
                return web.FileResponse(store.folder / name, headers={"Content-Type": "audio/wav"})
    raise web.HTTPNotFound


async def _join(request: web.Request) -> web.Response:
    await read_object(request)
    if (key := request.app[_STORE].join()) is None:
        raise web.HTTPTooManyRequests(text="This test has enough listeners.")
    return web.json_response({"key": key})


async def _answer(request: web.Request) -> web.Response:
    store, fields = request.app[_STORE], await read_object(request)
    listener, page = _listener(store, fields), fields.get("page")
    if type(page) is not int or not is_answer(store.design, fields.get("answer")):
        raise web.HTTPBadRequest(text="That is not an answer in this test.")
    if not store.answer(listener, page, fields["answer"]):
        raise web.HTTPConflict(text="That page was answered in another window.")
    return _progress_of(listener)


@web.middleware
async def _hide_paths(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Only the server's own log names the folder, which may name the systems."""
    try:
        return await handler(request)
    except OSError as error:
        warn(f"{error.filename or request.app[_STORE].folder}: {error.strerror}.")
        message = "The server cannot use its files. Try again."
        raise web.HTTPInternalServerError(text=message) from error


def listening_app(store: Store, host: str) -> web.Application:
    own_name = socket.gethostname()
    app = page_app(
        content_policy="default-src 'self'; img-src data:",
        max_request_bytes=_MAX_REQUEST_BYTES,
        host_names=(host, own_name, f"{own_name}.local"),
    )
    app[_STORE] = store
    app.middlewares.append(_hide_paths)
    app.add_routes(
        [
            *(web.get(path, _file) for path in _FILES),
            web.get("/test", _test),
            web.get("/progress", _progress),
            web.get("/sound", _sound),
            web.post("/join", _join),
            web.post("/answer", _answer),
        ]
    )
    return app
