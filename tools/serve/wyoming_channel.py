"""Wyoming events over one connection, within the limits, with a reason for each refusal."""

import asyncio
import contextlib
from typing import cast

from wyoming.error import Error
from wyoming.event import Event, Eventable, async_read_event, async_write_event

from sayso import SaysoError
from sayso.tools.serve import service as limits
from sayso.tools.serve.service import TooLarge

_LINGER_SECONDS = 5
_NOT_AN_EVENT = 'That is not a Wyoming event, which starts with a line of JSON that has a "type".'


def _too_large() -> TooLarge:
    return TooLarge(f"The event is over the limit of {limits.MAX_REQUEST_BYTES:,} bytes.")


class _EventReader:
    """The library buffers whatever length an event claims, and takes bad JSON for a hang-up."""

    def __init__(self, reader: asyncio.StreamReader) -> None:
        self._reader, self.has_begun = reader, False

    async def readline(self) -> bytes:
        try:
            line = await self._reader.readline()
        except ValueError as error:
            raise _too_large() from error
        self.has_begun = bool(line)
        return line

    async def readexactly(self, n_bytes: int) -> bytes:
        if n_bytes > limits.MAX_REQUEST_BYTES:
            raise _too_large()
        return await self._reader.readexactly(n_bytes)


class Channel:
    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer

    async def receive(self) -> Event | None:
        """None when the client has no more to say."""
        reader = _EventReader(self._reader)
        try:
            async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
                event = await async_read_event(cast(asyncio.StreamReader, reader))
        except (AttributeError, KeyError, TypeError, RecursionError) as error:
            raise SaysoError(_NOT_AN_EVENT) from error
        except EOFError as error:
            raise SaysoError("The event did not arrive whole.") from error
        if not reader.has_begun:
            return None
        if event is None or not isinstance(event.type, str):
            raise SaysoError(_NOT_AN_EVENT)
        if not isinstance(event.data, dict):
            raise SaysoError('An event\'s "data" must be an object.')
        return event

    async def send(self, message: Eventable) -> None:
        try:
            async with asyncio.timeout(limits.MAX_WAIT_SECONDS):
                await async_write_event(message.event(), self._writer)
        except UnicodeEncodeError as error:  # in something of the client's that is sent back
            raise SaysoError("The event's text is not valid Unicode.") from error

    async def refuse(self, reason: str) -> None:
        """The last that is sent."""
        await self.send(Error(text=reason.encode(errors="replace").decode()))
        self._writer.write_eof()
        # To close with input unread would reset the connection, and the reason could be lost.
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(_LINGER_SECONDS):
                while await self._reader.read(limits.MAX_REQUEST_BYTES):
                    pass
