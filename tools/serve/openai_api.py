"""POST /v1/audio/speech, as OpenAI's clients expect it."""

import asyncio
import contextlib
import json
from collections.abc import AsyncIterator
from typing import Any, NamedTuple

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso import SaysoError
from sayso.formats.sound import FORMATS
from sayso.runtime.stream import RANGES
from sayso.tools.serve import service as limits
from sayso.tools.serve.service import Broken, Busy, Service, TooLarge

SAMPLE_RATE = 24000  # what clients assume of "pcm", which has no header to tell them
_STATUSES = {TooLarge: 413, Broken: 500, Busy: 503}
_SERVICE = web.AppKey("service", Service)


class _Order(NamedTuple):
    text: str
    voice: object
    format_name: str
    speed: float | None


def _parse(body: bytes) -> _Order:
    try:
        fields: Any = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise SaysoError(f"The body is not JSON: {error}.") from error
    if not isinstance(fields, dict) or not isinstance(fields.get("input"), str):
        raise SaysoError('The body must be a JSON object whose "input" is the text to speak.')
    format_name, speed = fields.get("response_format") or "mp3", fields.get("speed")
    if not isinstance(format_name, str) or format_name not in FORMATS:
        raise SaysoError(f'"response_format" must be one of {", ".join(FORMATS)}.')
    low, high = RANGES["rate"]
    if speed is not None and (type(speed) not in (int, float) or not low <= speed <= high):
        raise SaysoError(f'"speed" must be a number from {low:g} to {high:g}.')
    if fields.get("stream_format") not in (None, "audio"):
        raise SaysoError('"stream_format" can only be "audio".')
    voice = fields.get("voice")
    name = voice.get("id") if isinstance(voice, dict) else voice
    return _Order(fields["input"], name, format_name, speed)


async def _read_body(request: web.Request) -> bytes:
    with contextlib.suppress(web.HTTPRequestEntityTooLarge):
        if (request.content_length or 0) <= limits.MAX_REQUEST_BYTES:
            return await asyncio.wait_for(request.read(), limits.MAX_WAIT_SECONDS)
    raise TooLarge(f"The body is over the limit of {limits.MAX_REQUEST_BYTES:,} bytes.")


async def _speech(request: web.Request) -> web.StreamResponse:
    service, order = request.app[_SERVICE], _parse(await _read_body(request))
    response = web.StreamResponse(headers={"Content-Type": FORMATS[order.format_name].media_type})
    sound = service.speak(
        service.voice(order.voice), order.text, order.format_name, SAMPLE_RATE, rate=order.speed
    )
    async with contextlib.aclosing(sound):
        first = await anext(sound, b"")
        try:
            await response.prepare(request)
            await response.write(first)
            async for data in sound:
                async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
                    await response.write(data)
        except (ConnectionError, TimeoutError, SaysoError):
            # The status has gone out. Only a broken connection can say that this is not the end.
            if request.transport:
                request.transport.abort()
    return response


async def _models(request: web.Request) -> web.Response:
    model = {"id": "sayso", "object": "model", "created": 0, "owned_by": "sayso"}
    return web.json_response({"object": "list", "data": [model]})


@web.middleware
async def _errors_as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except SaysoError as error:
        status, message = _STATUSES.get(type(error), 400), str(error)
    except web.HTTPClientError as error:
        status, message = error.status, f"{error.reason}. Use POST /v1/audio/speech."
    except (ConnectionError, TimeoutError, web.RequestPayloadError):
        status, message = 400, "The body did not arrive whole."
    kind = "server_error" if status >= 500 else "invalid_request_error"
    about = {"message": message, "type": kind, "param": None, "code": None}
    return web.json_response({"error": about}, status=status)


@contextlib.asynccontextmanager
async def listening(service: Service, host: str, port: int) -> AsyncIterator[int]:
    """Serves for the length of the block, and gives the port that it got."""
    app = web.Application(client_max_size=limits.MAX_REQUEST_BYTES, middlewares=[_errors_as_json])
    app[_SERVICE] = service
    app.add_routes([web.post("/v1/audio/speech", _speech), web.get("/v1/models", _models)])
    runner = web.AppRunner(
        app, access_log=None, keepalive_timeout=limits.MAX_WAIT_SECONDS, shutdown_timeout=1
    )
    await runner.setup()
    try:
        await web.TCPSite(runner, host, port, backlog=2 * limits.MAX_SPEECHES).start()
        yield runner.addresses[0][1]
    finally:
        await runner.cleanup()
