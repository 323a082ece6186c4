"""Plain text to bare samples, for `sayso say`.

A Stream gives the same samples. It also makes an array for each chunk and an object for each word
and phone, which cost a good part of the synthesis itself, and NumPy takes ten times as long to
load as Python does.
"""

from collections.abc import Iterable, Iterator, Mapping

from sayso.runtime._engine import SynthHandle
from sayso.runtime._native import ffi, lib

# Chunks double in length: the first comes soon, and a file takes long ones at half the cost.
_FIRST_SAMPLES, _MOST_SAMPLES = 1 << 10, 1 << 17


def _new_buffer(n_samples: int) -> memoryview:
    return memoryview(bytearray(2 * n_samples)).cast("h")


class PlainSpeech:
    """One speech by a new synthesiser. `options` are from controls.text_options."""

    def __init__(self, synth: SynthHandle, options: Mapping[int, int]) -> None:
        self._synth, self._buffer = synth, _new_buffer(_FIRST_SAMPLES)
        self._n_phones = ffi.new("uint64_t *")
        for option, value in options.items():
            synth.voice.check(lib.sayso_stream_set_option(synth.pointer, option, value))

    @property
    def n_phones(self) -> int:
        return int(self._n_phones[0])

    @property
    def n_skipped(self) -> int:
        return int(lib.sayso_skipped(self._synth.pointer))

    def speak(self, pieces: Iterable[str]) -> Iterator[memoryview]:
        """All that can be said of a piece comes out before the next is asked for.

        Each chunk is written over by the next.
        """
        for piece in pieces:
            data = piece.encode(errors="surrogatepass")  # which C borrows until it is drained
            self._synth.voice.check(lib.sayso_feed(self._synth.pointer, data, len(data)))
            yield from self._drain()
        lib.sayso_finish(self._synth.pointer)
        yield from self._drain()

    def _drain(self) -> Iterator[memoryview]:
        while True:
            out = ffi.from_buffer("int16_t[]", self._buffer)
            count = lib.sayso_stream_fill(self._synth.pointer, out, len(out), self._n_phones)
            if self._synth.voice.check(count):
                yield self._buffer[:count]
            if count < len(out):
                return
            if count < _MOST_SAMPLES:
                self._buffer = _new_buffer(2 * count)
