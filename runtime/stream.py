"""Drives one C synthesiser through a list of steps, and hands out what it says."""

import threading
from collections.abc import Iterable, Iterator
from typing import Any, Self

import numpy as np

from sayso.formats.errors import SaysoError
from sayso.runtime import steps
from sayso.runtime._engine import SynthHandle
from sayso.runtime._native import ffi, lib
from sayso.runtime.speech import Mark, Phone, Speech, Word

_CHUNK_SAMPLES = 4096
RANGES = {  # as in sayso.h
    "rate": (0.5, 4.0),
    "pitch": (0.5, 2.0),
    "volume": (0.0, 4.0),
    "emphasis": (-1.0, 1.0),
    "sample_rate": (8000, 48000),
}
_CONTROLS = {  # by their names in a Style
    "rate": lib.SAYSO_RATE,
    "pitch": lib.SAYSO_PITCH,
    "volume": lib.SAYSO_VOLUME,
    "emphasis": lib.SAYSO_EMPHASIS,
}
_INPUTS = steps.Inputs(
    lib.sayso_feed, lib.sayso_substitute, lib.sayso_phonemes, lib.sayso_pause, lib.sayso_say_as
)


class Stream:
    """An iterator of chunks of Speech, made as they are asked for. Get one from Voice.stream.

    It may be closed from any thread, and then ends within one chunk.
    """

    def __init__(
        self,
        synth: SynthHandle,
        script: Iterable[steps.Step],
        offsets: steps.OffsetMap,
        style: steps.Style,
        sample_rate: int,
    ) -> None:
        for name, value in {**vars(style), "sample_rate": sample_rate}.items():
            low, high = RANGES[name]
            if not low <= value <= high:
                what = name.replace("_", " ")
                raise SaysoError(f"A {what} of {value:g} is outside {low:g} to {high:g}.")
        synth.voice.check(lib.sayso_set_sample_rate(synth.pointer, sample_rate))
        self._sample_rate = sample_rate
        self._synth: SynthHandle | None = synth
        self._chunks = _Performance(synth, offsets, style, sample_rate).run(script)
        self._lock = threading.Lock()

    @property
    def sample_rate(self) -> int:
        """Of every chunk, in Hz."""
        return self._sample_rate

    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Speech:
        with self._lock:
            chunk = next(self._chunks, None)
        if chunk is None or self._synth is None:
            self.close()
            raise StopIteration
        return chunk

    def close(self) -> None:
        synth, self._synth, self._chunks = self._synth, None, iter(())
        if synth is not None:
            lib.sayso_stop(synth.pointer)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


class _Performance:
    def __init__(
        self, synth: SynthHandle, offsets: steps.OffsetMap, style: steps.Style, sample_rate: int
    ) -> None:
        self._synth, self._offsets = synth, offsets
        self._style, self._sample_rate = style, sample_rate
        self._marks: list[str] = []
        self._n_marks_passed = self._n_skipped = 0
        self._n_events = ffi.new("size_t *")

    def run(self, script: Iterable[steps.Step]) -> Iterator[Speech]:
        self._set_style(steps.Style())
        for step in script:  # which keeps each step's bytes alive while C borrows them
            status = self._take(step)
            if status == lib.SAYSO_ERR_STOPPED:
                return
            self._synth.voice.check(status)
            yield from self._drain()
        lib.sayso_finish(self._synth.pointer)
        yield from self._drain()

    def _set_style(self, relative: steps.Style) -> Any:
        """Markup multiplies the caller's settings, and is held to the same ranges."""
        for name, control in _CONTROLS.items():
            own, (low, high) = getattr(self._style, name), RANGES[name]
            value = getattr(relative, name) * (1 if name == "emphasis" else own)
            if status := lib.sayso_set(self._synth.pointer, control, min(max(value, low), high)):
                return status
        return lib.SAYSO_OK

    def _take(self, step: steps.Step) -> Any:
        if isinstance(step, steps.Mark):
            self._marks.append(step.name)
            return lib.sayso_mark(self._synth.pointer)
        if isinstance(step, steps.Style):
            return self._set_style(step)
        return _INPUTS.take(self._synth.pointer, step)

    def _drain(self) -> Iterator[Speech]:
        while True:
            samples = np.empty(_CHUNK_SAMPLES, np.int16)
            out = ffi.from_buffer("int16_t[]", samples)
            count = self._synth.voice.check(lib.sayso_pull(self._synth.pointer, out, len(samples)))
            chunk = self._chunk(samples[:count])
            if count or chunk.phones or chunk.marks or chunk.n_skipped:
                yield chunk
            if not count:
                return

    def _chunk(self, samples: np.ndarray) -> Speech:
        words, phones, marks = [], [], []
        events = lib.sayso_events(self._synth.pointer, self._n_events)
        for event in events[0 : self._n_events[0]]:
            name = ffi.string(event.name).decode(errors="replace")
            if event.kind == lib.SAYSO_EVENT_PHONE:
                phones.append(Phone(name, event.start, event.end))
            elif event.kind == lib.SAYSO_EVENT_WORD:
                span = self._offsets.span(event.text_start, event.text_end)
                words.append(Word(name, event.start, event.end, *span))
                self._offsets.forget(event.text_start)
            else:
                passed = self._marks[self._n_marks_passed : event.n_marks]
                marks += [Mark(mark, event.start) for mark in passed]
                self._n_marks_passed = event.n_marks
        n_skipped = lib.sayso_skipped(self._synth.pointer) - self._n_skipped
        self._n_skipped += n_skipped
        return Speech(
            samples, self._sample_rate, tuple(words), tuple(phones), tuple(marks), n_skipped
        )
