"""The measurements, and Sayso as one of the engines to be measured."""

import os
import statistics
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from sayso import SaysoError, Voice
from sayso.runtime._engine import COST_ONE, SynthHandle, VoiceHandle
from sayso.runtime._native import ffi, lib

_LATENCY_SENTENCES = 100
_OPENINGS = 21


class Engine(Protocol):
    name: str
    n_bytes: int  # of its voice and lexicon on disk; 0 if not known

    def speak(self, text: bytes) -> float:
        """Speak all of `text` into nothing, and return the seconds of speech."""

    def first_audio(self, text: bytes) -> float:
        """The seconds from being given `text` to having the first samples."""

    def samples(self, text: str) -> tuple[NDArray[np.int16], int]:
        """The speech, and its sample rate."""


@dataclass(frozen=True)
class Speed:
    rtf: float  # CPU seconds for each second of speech
    first_audio_ms: float
    speech_seconds: float


class Sayso:
    name = "sayso"

    def __init__(self, path: str | os.PathLike[str], tuning: Mapping[str, float]) -> None:
        self._path, self._tuning = path, tuning
        self._synth = SynthHandle(VoiceHandle(path), tuning)
        self.n_bytes = os.path.getsize(path)
        self.kernels: str = ffi.string(lib.sayso_engine_kernels(self._synth.pointer, 0)).decode()

    def _drain(self, text: bytes, first_only: bool) -> int:
        count = lib.sayso_engine_drain(self._synth.pointer, text, len(text), first_only)
        return self._synth.voice.check(count)

    def speak(self, text: bytes) -> float:
        return self._drain(text, False) / self._synth.voice.sample_rate

    def first_audio(self, text: bytes) -> float:
        started = time.perf_counter()
        self._drain(text, True)
        return time.perf_counter() - started

    def samples(self, text: str) -> tuple[NDArray[np.int16], int]:
        speech = Voice(self._path, tuning=self._tuning).say(text)
        return speech.samples, speech.sample_rate

    def mean_cost(self, sentences: Sequence[str]) -> float:
        """Of a sentence's best path, in squared standard deviations."""
        total = 0
        for sentence in sentences:
            choices = self._synth.choose(sentence)
            total += int(choices["target_cost"].sum() + choices["join_cost"].sum())
        return total / COST_ONE / len(sentences)

    def open_ms(self) -> float:
        """To map the voice and make a synthesiser, with the file already in the page cache."""
        times = []
        for _ in range(_OPENINGS):
            started = time.perf_counter()
            opened = SynthHandle(VoiceHandle(self._path))
            times.append(time.perf_counter() - started)
            del opened
        return 1000 * statistics.median(times)


def measure_speed(
    engines: Sequence[Engine],
    sentences: Sequence[str],
    n_passes: int,
    after_pass: Callable[[], None] = lambda: None,
) -> list[Speed]:
    """The engines take turns, so that a busy machine slows all alike. Each keeps its best pass."""
    texts = [sentence.encode(errors="replace") for sentence in sentences]
    passes: list[list[Speed]] = [[] for _ in engines]
    for _ in range(n_passes):
        for engine, results in zip(engines, passes, strict=True):
            started = time.process_time()
            seconds = sum(map(engine.speak, texts))
            cpu_seconds = time.process_time() - started
            if not seconds:
                raise SaysoError("The text has nothing that can be spoken.")
            wait = statistics.median(map(engine.first_audio, texts[:_LATENCY_SENTENCES]))
            results.append(Speed(cpu_seconds / seconds, 1000 * wait, seconds))
        after_pass()
    return [
        Speed(min(s.rtf for s in own), min(s.first_audio_ms for s in own), own[0].speech_seconds)
        for own in passes
    ]
