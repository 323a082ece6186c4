"""Reads and checks the body of POST /v1/audio/speech."""

import asyncio
import contextlib
import json
from typing import Any, NamedTuple

from aiohttp import web

from sayso import SaysoError
from sayso.formats.sound import FORMATS
from sayso.runtime.controls import RANGES
from sayso.tools.serve import aac
from sayso.tools.serve import service as limits
from sayso.tools.serve.service import TooLarge

MEDIA_TYPES = {name: kind.media_type for name, kind in FORMATS.items()} | {"aac": aac.MEDIA_TYPE}


class SpeechRequest(NamedTuple):
    text: str
    voice: object
    format_name: str
    speed: float | None
    as_events: bool


def _parse(body: bytes) -> SpeechRequest:
    try:
        fields: Any = json.loads(body)
    except (ValueError, RecursionError) as error:
        raise SaysoError(f"The body is not JSON: {error}.") from error
    if not isinstance(fields, dict) or not isinstance(fields.get("input"), str):
        raise SaysoError('The body must be a JSON object whose "input" is the text to speak.')
    format_name, speed = fields.get("response_format") or "mp3", fields.get("speed")
    if not isinstance(format_name, str) or format_name not in MEDIA_TYPES:
        raise SaysoError(f'"response_format" must be one of {", ".join(MEDIA_TYPES)}.')
    low, high = RANGES["rate"]
    if speed is not None and (type(speed) not in (int, float) or not low <= speed <= high):
        raise SaysoError(f'"speed" must be a number from {low:g} to {high:g}.')
    if (stream_format := fields.get("stream_format")) not in (None, "audio", "sse"):
        raise SaysoError('"stream_format" must be "audio" or "sse".')
    voice = fields.get("voice")
    name = voice.get("id") if isinstance(voice, dict) else voice
    return SpeechRequest(fields["input"], name, format_name, speed, stream_format == "sse")


async def read(request: web.Request) -> SpeechRequest:
    with contextlib.suppress(web.HTTPRequestEntityTooLarge):
        if (request.content_length or 0) <= limits.MAX_REQUEST_BYTES:
            return _parse(await asyncio.wait_for(request.read(), limits.MAX_WAIT_SECONDS))
    raise TooLarge(f"The body is over the limit of {limits.MAX_REQUEST_BYTES:,} bytes.")
