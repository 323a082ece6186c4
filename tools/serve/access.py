"""Who may use the HTTP server: those with its key, and the web pages of the listed origins."""

import hmac
from collections.abc import Collection
from typing import NamedTuple

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso import SaysoError

_PREFLIGHT_SECONDS = 600  # for which a browser need not ask again


class WrongKey(SaysoError):
    pass


class WrongOrigin(SaysoError):
    pass


class Access(NamedTuple):
    """With no `key`, none is asked for. With no `origins`, browsers keep to their own rule."""

    key: str | None = None
    origins: Collection[str] = ()

    def guard(self, app: web.Application) -> None:
        @web.middleware
        async def admit(request: web.Request, handler: Handler) -> web.StreamResponse:
            if self.origins and "Origin" in request.headers:
                if not self._is_listed(request):
                    raise WrongOrigin("This page's origin is not one of the server's.")
                if request.method == "OPTIONS":  # which a browser sends without the key
                    return _preflight(request)
            self._check_key(request)
            return await handler(request)

        app.middlewares.append(admit)
        app.on_response_prepare.append(self._add_headers)

    def _is_listed(self, request: web.Request) -> bool:
        return "*" in self.origins or request.headers.get("Origin") in self.origins

    def _check_key(self, request: web.Request) -> None:
        if self.key is None:
            return
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        given, right = (key.encode(errors="surrogateescape") for key in (token.strip(), self.key))
        if not hmac.compare_digest(given, right) or scheme.lower() != "bearer":
            raise WrongKey('The API key is missing or wrong. Send "Authorization: Bearer KEY".')

    async def _add_headers(self, request: web.Request, response: web.StreamResponse) -> None:
        if response.status == web.HTTPUnauthorized.status_code:
            response.headers["WWW-Authenticate"] = "Bearer"
        if self.origins:
            response.headers["Vary"] = "Origin"
        if self._is_listed(request):
            origin = "*" if "*" in self.origins else request.headers["Origin"]
            response.headers["Access-Control-Allow-Origin"] = origin


def _preflight(request: web.Request) -> web.Response:
    # OpenAI's JavaScript client sends headers of its own, which differ between its releases.
    asked_for = request.headers.get("Access-Control-Request-Headers", "")
    headers = {
        "Access-Control-Allow-Methods": "GET, POST",
        "Access-Control-Allow-Headers": asked_for if asked_for.isascii() else "",
        "Access-Control-Max-Age": str(_PREFLIGHT_SECONDS),
    }
    return web.Response(status=204, headers=headers)
