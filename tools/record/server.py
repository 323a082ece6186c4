"""The studio's routes. A reply to a change is sent only once the change is on disk."""

import asyncio
import errno
from collections.abc import AsyncIterator, Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from aiohttp import web
from aiohttp.typedefs import Handler

from sayso.formats.errors import SaysoError
from sayso.tools.page_server import page_app, read_object
from sayso.tools.record import sound
from sayso.tools.record.preview import Preview, speak
from sayso.tools.record.prompts import MAX_CHARACTERS, tidy
from sayso.tools.record.room import check_room
from sayso.tools.record.studio import Studio

T = TypeVar("T")
_PAGE = Path(__file__).with_name("page")
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_MAX_TEXT_CHARACTERS = 2000
_STUDIO, _PREVIEW = web.AppKey("studio", Studio), web.AppKey("preview", Preview)
_THREAD = web.AppKey("thread", ThreadPoolExecutor)


async def _in_turn(request: web.Request, work: Callable[[], T]) -> T:
    """One thread does all that touches the folder, and finishes even if the page goes away."""
    return await asyncio.get_running_loop().run_in_executor(request.app[_THREAD], work)


def _text(fields: Mapping[str, Any], limit: int = _MAX_TEXT_CHARACTERS) -> str:
    if not isinstance(text := fields.get("text"), str) or not 0 < len(text := tidy(text)) <= limit:
        raise ValueError(f"Write some words, in at most {limit:,} characters.")
    return text


async def _wav(request: web.Request) -> bytes:
    if request.content_type != "audio/wav":  # which another site's form cannot send
        raise web.HTTPUnsupportedMediaType(text="Send audio/wav.")
    return await request.read()


async def _file(request: web.Request) -> web.Response:
    path = _PAGE / (request.path[1:] or "index.html")
    return web.Response(text=path.read_text("utf-8"), content_type=_MEDIA_TYPES[path.suffix])


async def _state(request: web.Request, **more: Any) -> web.Response:
    return web.json_response(await _in_turn(request, request.app[_STUDIO].describe) | more)


async def _state_then_learn(request: web.Request, **more: Any) -> web.Response:
    response = await _state(request, **more)
    request.app[_THREAD].submit(request.app[_STUDIO].learn)  # while the person reads the next
    return response


async def _add_take(request: web.Request) -> web.Response:
    studio, text, wav = request.app[_STUDIO], _text(request.query), await _wav(request)
    ignored = request.query.get("ignore", "").split(",")
    take = await _in_turn(request, lambda: studio.add_take(text, wav, ignored))
    return await _state_then_learn(request, take=take.id)


async def _choose(request: web.Request) -> web.Response:
    fields = await read_object(request)
    text, take = _text(fields), None if fields.get("take") is None else str(fields["take"])
    await _in_turn(request, lambda: request.app[_STUDIO].choose(text, take))
    return await _state_then_learn(request)


async def _phrase(request: web.Request) -> web.Response:
    fields = await read_object(request)
    text, is_wanted = _text(fields, MAX_CHARACTERS), fields.get("wanted") is not False
    await _in_turn(request, lambda: request.app[_STUDIO].set_phrase(text, is_wanted))
    return await _state(request, text=text)


async def _sound(request: web.Request) -> web.Response:
    studio, text, take = request.app[_STUDIO], _text(request.query), request.query.get("take")
    wav = await _in_turn(request, lambda: studio.sound(text, take).read_bytes())
    return web.Response(body=wav, content_type="audio/wav")


async def _room(request: web.Request) -> web.Response:
    """The sound is so many samples of silence, and then a sentence."""
    both, n_silent = sound.decode(await _wav(request)), int(request.query.get("silent", 0))
    if not both.sample_rate // 2 <= n_silent < len(both.samples):
        raise ValueError("The check needs some silence, and then some speech.")
    silence, speech = both.samples[:n_silent], both.samples[n_silent:]
    parts = sound.Sound(silence, both.sample_rate), sound.Sound(speech, both.sample_rate)
    remarks = await asyncio.to_thread(check_room, *parts)
    return web.json_response([{"good": r.is_good, "message": r.message} for r in remarks])


async def _say(request: web.Request) -> web.Response:
    fields = await read_object(request)
    voice = request.app[_PREVIEW].voice if fields.get("own") else None
    wav = await asyncio.to_thread(speak, voice, _text(fields))
    return web.Response(body=wav, content_type="audio/wav")


async def _voice(request: web.Request) -> web.Response:
    return web.json_response(request.app[_PREVIEW].describe())


async def _build(request: web.Request) -> web.Response:
    await read_object(request)
    await _in_turn(request, request.app[_PREVIEW].start)
    return await _voice(request)


async def _save(request: web.Request) -> web.Response:
    fields = await read_object(request)
    name, replace = tidy(str(fields.get("name", ""))), fields.get("replace") is True
    path = await _in_turn(request, lambda: request.app[_PREVIEW].save(name, replace=replace))
    return web.json_response({"name": name, "path": path and str(path)})


async def _download(request: web.Request) -> web.FileResponse:
    return web.FileResponse(request.app[_PREVIEW].voice)


@web.middleware
async def _explain(request: web.Request, handler: Handler) -> web.StreamResponse:
    studio = request.app[_STUDIO]
    if request.method == "POST" and request.query.get("folder") != studio.id:
        raise web.HTTPConflict(text="Sayso now has another folder open. Start it with yours again.")
    try:
        return await handler(request)
    except ValueError as error:
        raise web.HTTPBadRequest(text=str(error)) from error
    except (OSError, SaysoError) as error:
        if getattr(error.__cause__ or error, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
            advice = "Delete something else to make room, but nothing in your recordings' folder."
            raise web.HTTPInsufficientStorage(text=f"The disk is full. {advice}") from error
        if isinstance(error, SaysoError):
            raise
        raise SaysoError(f"{error.filename or studio.folder}: {error.strerror}.") from error


async def _lifetime(app: web.Application) -> AsyncIterator[None]:
    app[_THREAD].submit(app[_STUDIO].learn)
    yield
    app[_THREAD].shutdown()
    app[_PREVIEW].stop()


def studio_app(studio: Studio) -> web.Application:
    app = page_app(
        content_policy="default-src 'self' blob:; img-src data:",
        max_request_bytes=sound.MAX_BYTES,
    )
    app[_STUDIO], app[_PREVIEW] = studio, Preview(studio.corpus, studio.own_folder)
    app[_THREAD] = ThreadPoolExecutor(1)
    app.middlewares.append(_explain)
    app.cleanup_ctx.append(_lifetime)
    files = [path.name for path in _PAGE.iterdir() if path.suffix in _MEDIA_TYPES]
    app.add_routes(
        [
            *(web.get(f"/{name}", _file) for name in ("", *files)),
            web.get("/state", _state),
            web.get("/sound", _sound),
            web.get("/voice", _voice),
            web.get("/download", _download),
            web.post("/take", _add_take),
            web.post("/choose", _choose),
            web.post("/phrase", _phrase),
            web.post("/room", _room),
            web.post("/say", _say),
            web.post("/build", _build),
            web.post("/save", _save),
        ]
    )
    return app
