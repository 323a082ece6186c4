"""What both protocols share: the voices, the limits, and speaking off the event loop."""

import asyncio
from collections.abc import AsyncGenerator, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor

from sayso import SaysoError, Voice
from sayso.formats import sound
from sayso.tools.messages import warn

MAX_TEXT_CHARACTERS = 100_000  # about two hours of speech
MAX_REQUEST_BYTES = 2_000_000  # holds that many characters, however JSON escapes them
MAX_SPEECHES = 256
MAX_WAIT_SECONDS = 600  # for a client; one that reads as it plays can take minutes to drain TCP


class TooLarge(SaysoError):
    pass


class Busy(SaysoError):
    pass


class Broken(SaysoError):
    """The server's own fault. Only its log names the file."""


def check_length(n_characters: int) -> None:
    if n_characters > MAX_TEXT_CHARACTERS:
        raise TooLarge(f"The text is over the limit of {MAX_TEXT_CHARACTERS:,} characters.")


class Service:
    """For one event loop. `voices` are all that it will ever open; the first is the default."""

    def __init__(self, voices: Mapping[str, Voice], rate: float = 1.0) -> None:
        self.voices, self._rate = voices, rate
        self._n_speeches = 0

    def voice(self, name: object) -> Voice:
        """Clients send other services' names, such as "alloy", and those get the default."""
        default = next(iter(self.voices.values()))
        return self.voices.get(name, default) if isinstance(name, str) else default

    async def speak(
        self,
        voice: Voice,
        text: str | Iterable[str],
        format_name: str,
        sample_rate: int,
        *,
        rate: float | None = None,
        ssml: bool = False,
    ) -> AsyncGenerator[bytes, None]:
        """Coded sound, made only as fast as it is taken. Any refusal comes before the first."""
        if isinstance(text, str):
            check_length(len(text))
        if self._n_speeches >= MAX_SPEECHES:
            raise Busy(f"The server is at its limit of {MAX_SPEECHES} speeches at once.")

        def encoded() -> Iterator[bytes]:
            encoder = sound.new_encoder(format_name, sample_rate)
            stream = voice.stream(text, rate=rate or self._rate, sample_rate=sample_rate, ssml=ssml)
            try:
                for chunk in stream:
                    yield encoder.add(chunk.samples)
            except SaysoError as error:
                warn(str(error))
                raise Broken("The server's voice is damaged.") from error
            yield encoder.finish()

        pieces, loop = filter(None, encoded()), asyncio.get_running_loop()
        # Text that is still arriving blocks its thread, so it may not use the shared few.
        own_thread = None if isinstance(text, str) else ThreadPoolExecutor(1)
        self._n_speeches += 1
        try:
            while data := await loop.run_in_executor(own_thread, next, pieces, b""):
                yield data
        finally:
            self._n_speeches -= 1
            del pieces  # or a traceback would hold the synthesiser until the next collection
            if own_thread:
                own_thread.shutdown(wait=False)
