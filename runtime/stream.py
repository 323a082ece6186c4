"""Drives one C synthesiser through a list of steps, and hands out what it says."""

import threading
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Self

import numpy as np

from sayso.runtime import notices, steps
from sayso.runtime._engine import SynthHandle
from sayso.runtime._native import ffi, lib
from sayso.runtime.speech import Mark, Phone, Speech, Word

_CHUNK_SAMPLES = 4096
_INPUTS = steps.Inputs(
    lib.sayso_feed,
    lib.sayso_substitute,
    lib.sayso_phonemes,
    lib.sayso_pause,
    lib.sayso_say_as,
    lib.sayso_stream_set_option,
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
        controls: Mapping[str, float],
        sample_rate: int,
    ) -> None:
        synth.set_controls(controls, sample_rate)
        self._sample_rate = sample_rate
        self._synth: SynthHandle | None = synth
        self._chunks = _Performance(synth, offsets, sample_rate).run(script)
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
    def __init__(self, synth: SynthHandle, offsets: steps.OffsetMap, sample_rate: int) -> None:
        self._synth, self._offsets, self._sample_rate = synth, offsets, sample_rate
        self._marks: list[str] = []
        self._n_marks_passed = self._n_skipped = 0
        self._has_spoken = False
        self._n_events = ffi.new("size_t *")

    def run(self, script: Iterable[steps.Step]) -> Iterator[Speech]:
        for step in script:  # which keeps each step's bytes alive while C borrows them
            status = self._take(step)
            if status == lib.SAYSO_ERR_STOPPED:
                return
            self._synth.voice.check(status)
            if not isinstance(step, steps.Option):
                yield from self._drain()
        lib.sayso_finish(self._synth.pointer)
        yield from self._drain()
        if self._n_skipped and not self._has_spoken:
            notices.warn_of_unreadable_text(self._synth.voice.language_tag)

    def _take(self, step: steps.Step) -> Any:
        if isinstance(step, steps.PlaceMark):
            self._marks.append(step.name)
            return lib.sayso_mark(self._synth.pointer)
        if isinstance(step, steps.Style):
            return lib.sayso_set_relative_style(self._synth.pointer, vars(step))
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
        for event in (events + index for index in range(self._n_events[0])):
            name = ffi.string(lib.sayso_stream_event_name(self._synth.pointer, event)).decode(
                errors="replace"
            )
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
        self._has_spoken |= bool(phones)
        return Speech(
            samples, self._sample_rate, tuple(words), tuple(phones), tuple(marks), n_skipped
        )
