"""Serves the page to this machine alone, and stores each decision as it is made."""

import socket

from aiohttp import web

from sayso.formats.errors import SaysoError
from sayso.formats.review import history
from sayso.formats.textfile import printable
from sayso.tools.check.page import CONTENT_POLICY, Page
from sayso.tools.page_server import bind, page_app, read_object

# A browser files unsent decisions by port, so the same one is used whenever it is free.
USUAL_PORT = 8417
_HOST = "127.0.0.1"
_MAX_REQUEST_BYTES = 250_000  # the page sends at most 50 decisions at a time


def review_app(page: Page) -> web.Application:
    async def show(_: web.Request) -> web.Response:
        return web.Response(body=page.render(served=True), content_type="text/html")

    async def exchange(request: web.Request) -> web.Response:
        """Takes a tab's changes, if it has any, and tells it how the folder now stands."""
        fields = await read_object(request)
        if fields.get("path") != page.decisions_path:  # a tab from an earlier run
            raise web.HTTPConflict(text="Another corpus is being served now.")
        try:
            changes = history.from_json("the request", fields.get("changes"))
        except SaysoError as error:
            raise web.HTTPBadRequest(text=printable(str(error))) from error
        return web.json_response(page.snapshot(changes))

    app = page_app(content_policy=CONTENT_POLICY, max_request_bytes=_MAX_REQUEST_BYTES)
    app.add_routes([web.get("/", show), web.post("/decisions", exchange)])
    return app


def listen(port: int | None) -> socket.socket:
    """On `port`, or else on the usual one if it is free, or else on any."""
    if port is not None:
        return bind(_HOST, port)
    try:
        return bind(_HOST, USUAL_PORT)
    except SaysoError:
        return bind(_HOST, 0)
