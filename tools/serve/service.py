"""What both protocols share: the voices, the limits, and speaking off the event loop."""

import asyncio
import contextlib
import functools
from collections.abc import AsyncGenerator, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor

from sayso import SaysoError, Stream
from sayso.formats import sound
from sayso.runtime import notices
from sayso.tools.messages import warn, warn_of_skipped
from sayso.tools.serve import encoding
from sayso.tools.serve.languages import nearness
from sayso.tools.serve.voices import ServedVoice

MAX_TEXT_CHARACTERS = 100_000  # about two hours of speech
MAX_SHORT_CHARACTERS = 4096  # as many as OpenAI takes, so its clients send no more
MAX_REQUEST_BYTES = 2_000_000  # holds the longest text, however JSON escapes it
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


class Places:
    """Counts work of one kind, and refuses any past a limit."""

    def __init__(self, limit: int, kind: str) -> None:
        self._n_free = limit
        self._refusal = f"The server is at its limit of {limit} {kind} at once."

    @contextlib.contextmanager
    def take(self) -> Iterator[None]:
        if not self._n_free:
            raise Busy(self._refusal)
        self._n_free -= 1
        try:
            yield
        finally:
            self._n_free += 1


def _samples(stream: Stream, language: str) -> Iterator[sound.Samples]:
    n_phones = n_skipped = 0
    try:
        for chunk in stream:
            n_phones, n_skipped = n_phones + len(chunk.phones), n_skipped + chunk.n_skipped
            if len(chunk.samples):
                yield chunk.samples
    except SaysoError as error:
        warn(str(error))
        raise Broken("The server's voice is damaged.") from error
    if n_skipped and not n_phones:
        reason = notices.unreadable_text(language)
        raise SaysoError(reason[0].upper() + reason[1:])
    warn_of_skipped(n_skipped)


class Service:
    """For one event loop. `voices` are all that it will ever open; the first is the default."""

    def __init__(self, voices: Iterable[ServedVoice], rate: float = 1.0) -> None:
        self.voices, self._rate = {voice.name: voice for voice in voices}, rate
        self._speeches = Places(MAX_SPEECHES, "speeches")

    async def languages(self) -> dict[str, str]:
        """Each voice's tag, by its name."""
        return {name: (await voice.current()).language for name, voice in self.voices.items()}

    async def choose(self, name: object, language: object = None) -> ServedVoice:
        """By name, or else by language. Other services' names, such as "alloy", are no error."""
        if isinstance(name, str) and name in self.voices:
            return self.voices[name]
        if isinstance(language, str):
            tags = await self.languages()
            return self.voices[max(tags, key=lambda name: nearness(tags[name], language))]
        return next(iter(self.voices.values()))

    async def speak(
        self,
        served: ServedVoice,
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
        is_short = isinstance(text, str) and len(text) <= MAX_SHORT_CHARACTERS
        voice = await served.current()

        def encoded() -> Iterator[bytes]:
            stream = voice.stream(text, rate=rate or self._rate, sample_rate=sample_rate, ssml=ssml)
            chunks = _samples(stream, voice.language)
            try:
                yield from encoding.encode(chunks, format_name, sample_rate, with_length=is_short)
            except OSError as error:
                warn(f"cannot write a temporary file: {error.strerror}.")
                raise Broken("The server cannot store the reply.") from error

        with self._speeches.take():
            # Text that is still arriving blocks its thread, so it may not use the shared few.
            own_thread = None if isinstance(text, str) else ThreadPoolExecutor(1)
            in_thread = functools.partial(asyncio.get_running_loop().run_in_executor, own_thread)
            pieces = encoded()
            try:
                while (data := await in_thread(next, pieces, None)) is not None:
                    if data:
                        yield data
            finally:
                del pieces  # or a traceback would hold the synthesiser until the next collection
                if own_thread:
                    own_thread.shutdown(wait=False)
