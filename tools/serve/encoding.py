"""Samples to the bytes of a reply, whose header has the true length where that is worth a wait."""

import functools
import tempfile
from collections.abc import Iterable, Iterator

from sayso.formats import sound

MAX_HELD_BYTES = 64_000_000  # 22 minutes of WAV, which is a short text at the slowest rate
_IN_MEMORY_BYTES = 500_000  # of a held reply; a longer one goes to a temporary file
_BLOCK_BYTES = 1 << 15
_STATE_THEIR_LENGTH = ("wav", "flac")


def encode(
    chunks: Iterable[sound.Samples], format_name: str, sample_rate: int, *, with_length: bool
) -> Iterator[bytes]:
    """Gives empty pieces while it holds sound back, so that no step takes long."""
    encoder = sound.new_encoder(format_name, sample_rate)

    def coded() -> Iterator[bytes]:
        yield from (bytes(encoder.add(samples)) for samples in chunks)
        yield encoder.finish()

    pieces = coded()
    if with_length and format_name in _STATE_THEIR_LENGTH:
        with tempfile.SpooledTemporaryFile(_IN_MEMORY_BYTES) as held:
            for piece in pieces:
                held.write(piece)
                if held.tell() > MAX_HELD_BYTES:
                    break
                yield b""
            else:
                for offset, correction in encoder.corrections():
                    held.seek(offset)
                    held.write(correction)
            held.seek(0)
            yield from iter(functools.partial(held.read, _BLOCK_BYTES), b"")
    yield from pieces
