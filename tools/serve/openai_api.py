"""OpenAI's speech API, with the lists of voices and models that Open WebUI asks for."""

import asyncio
import base64
import contextlib
import json
from collections.abc import AsyncGenerator, AsyncIterator

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso import SaysoError
from sayso.tools.serve import aac, openai_request
from sayso.tools.serve import service as limits
from sayso.tools.serve.access import Access, WrongKey, WrongOrigin
from sayso.tools.serve.service import Broken, Busy, Places, Service, TooLarge

SAMPLE_RATE = 24000  # what clients assume of "pcm", which has no header to tell them
_MODEL = {"id": "sayso", "object": "model", "created": 0, "owned_by": "sayso"}
_STATUSES = {WrongKey: 401, WrongOrigin: 403, TooLarge: 413, Broken: 500, Busy: 503}
_SERVICE = web.AppKey("service", Service)
_AAC_ENCODERS = web.AppKey("aac_encoders", Places)


def _event(**fields: object) -> bytes:
    return f"data: {json.dumps(fields)}\n\n".encode()


async def _as_events(sound: AsyncGenerator[bytes, None]) -> AsyncGenerator[bytes, None]:
    async with contextlib.aclosing(sound):
        async for data in sound:
            yield _event(type="speech.audio.delta", audio=base64.b64encode(data).decode())
    # Clients expect the counts that OpenAI bills by. There are no tokens here.
    usage = {"input_tokens": 0, "output_tokens": 0, "total_tokens": 0}
    yield _event(type="speech.audio.done", usage=usage)


async def _speech(request: web.Request) -> web.StreamResponse:
    service, wanted = request.app[_SERVICE], await openai_request.read(request)
    voice, is_aac = await service.choose(wanted.voice), wanted.format_name == "aac"
    body = service.speak(
        voice, wanted.text, "pcm" if is_aac else wanted.format_name, SAMPLE_RATE, rate=wanted.speed
    )
    if is_aac:
        body = aac.encode(body, SAMPLE_RATE, request.app[_AAC_ENCODERS])
    if wanted.as_events:
        return await _send(request, _as_events(body), "text/event-stream")
    return await _send(request, body, openai_request.MEDIA_TYPES[wanted.format_name])


async def _send(
    request: web.Request, body: AsyncGenerator[bytes, None], media_type: str
) -> web.StreamResponse:
    response = web.StreamResponse(headers={"Content-Type": media_type})
    async with contextlib.aclosing(body):
        first = await anext(body, b"")
        try:
            await response.prepare(request)
            await response.write(first)
            async for data in body:
                async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
                    await response.write(data)
        except (ConnectionError, TimeoutError, SaysoError):
            # The status has gone out. Only a broken connection can say that this is not the end.
            if request.transport:
                request.transport.abort()
    return response


async def _voices(request: web.Request) -> web.Response:
    languages = await request.app[_SERVICE].languages()
    voices = [{"id": name, "name": name, "language": tag} for name, tag in languages.items()]
    return web.json_response({"voices": voices})


async def _models(request: web.Request) -> web.Response:
    return web.json_response({"object": "list", "data": [_MODEL]})


async def _audio_models(request: web.Request) -> web.Response:
    return web.json_response({"models": [_MODEL]})


ROUTES = (
    web.post("/v1/audio/speech", _speech),
    web.get("/v1/audio/voices", _voices),
    web.get("/v1/audio/models", _audio_models),
    web.get("/v1/models", _models),
)


@web.middleware
async def _errors_as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        return await handler(request)
    except SaysoError as error:
        status, message = _STATUSES.get(type(error), 400), str(error)
    except web.HTTPClientError as error:
        known = ", ".join(f"{route.method} {route.path}" for route in ROUTES)
        status, message = error.status, f"{error.reason}. Use {known}."
    except (ConnectionError, TimeoutError, web.RequestPayloadError):
        status, message = 400, "The body did not arrive whole."
    kind = "server_error" if status >= 500 else "invalid_request_error"
    code = "invalid_api_key" if status == _STATUSES[WrongKey] else None
    about = {"message": message, "type": kind, "param": None, "code": code}
    return web.json_response({"error": about}, status=status)


@contextlib.asynccontextmanager
async def listening(service: Service, host: str, port: int, access: Access) -> AsyncIterator[int]:
    """Serves for the length of the block, and gives the port that it got."""
    app = web.Application(client_max_size=limits.MAX_REQUEST_BYTES, middlewares=[_errors_as_json])
    app[_SERVICE], app[_AAC_ENCODERS] = service, Places(aac.MAX_ENCODERS, "aac replies")
    access.guard(app)
    app.add_routes(ROUTES)
    runner = web.AppRunner(
        app, access_log=None, keepalive_timeout=limits.MAX_WAIT_SECONDS, shutdown_timeout=1
    )
    await runner.setup()
    try:
        await web.TCPSite(runner, host, port, backlog=2 * limits.MAX_SPEECHES).start()
        yield runner.addresses[0][1]
    finally:
        await runner.cleanup()
