"""Flite and eSpeak NG, called in process through their installed libraries."""

import ctypes
import ctypes.util
import functools
import os
import time
from collections.abc import Callable
from ctypes import POINTER, c_char_p, c_int, c_short, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats.language_info import primary
from sayso.tools.bench.measure import Engine

_FLITE_VOICES = ("kal16", "slt")
_FLITE_STOP = -1
_ESPEAK_SYNCHRONOUS, _ESPEAK_DONT_EXIT, _ESPEAK_UTF8, _ESPEAK_BY_CHARACTER = 2, 0x8000, 1, 1
_ESPEAK_SHARED_FILES = ("intonations", "phondata", "phonindex", "phontab")
_ESPEAK_BUFFER_MS = 64  # as long as the first chunk that Sayso is timed to


class _Wave(ctypes.Structure):
    _fields_ = (
        ("type", c_char_p),
        ("sample_rate", c_int),
        ("n_samples", c_int),
        ("n_channels", c_int),
        ("samples", POINTER(c_short)),
    )


_FliteCallback = ctypes.CFUNCTYPE(c_int, c_void_p, c_int, c_int, c_int, c_void_p)
_EspeakCallback = ctypes.CFUNCTYPE(c_int, POINTER(c_short), c_int, c_void_p)


class _FliteVoice(ctypes.Structure):
    _fields_ = (("name", c_char_p), ("features", c_void_p))


class _FliteStreaming(ctypes.Structure):
    _fields_ = (("min_samples", c_int), ("callback", _FliteCallback))


class _EspeakVoice(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("languages", c_char_p),
        ("identifier", c_char_p),
        ("traits", ctypes.c_ubyte * 4),
        ("score", c_int),
        ("spare", c_void_p),
    )


def _library(name: str, mode: int = ctypes.RTLD_GLOBAL) -> ctypes.CDLL:
    if not (found := ctypes.util.find_library(name)):
        raise FileNotFoundError(name)
    return ctypes.CDLL(found, mode)


def _function(library: ctypes.CDLL, name: str, result: Any, *arguments: Any) -> Callable[..., Any]:
    return ctypes.CFUNCTYPE(result, *arguments)((name, library))


def mapped_bytes(*names: str) -> int:
    """The size of the loaded libraries with these names, where the system tells."""
    try:
        paths = {
            line.split(maxsplit=5)[-1] for line in Path("/proc/self/maps").read_text().splitlines()
        }
    except OSError:
        return 0
    return sum(os.path.getsize(p) for p in paths if any(f"/lib{name}.so" in p for name in names))


class Flite:
    def __init__(self, voice: str) -> None:
        self.name = f"flite {voice}"
        core, self._library = _library("flite"), _library(f"flite_cmu_us_{voice}")
        core.flite_init()
        register = _function(
            self._library, f"register_cmu_us_{voice}", POINTER(_FliteVoice), c_void_p
        )
        self._voice = register(None)
        self._to_wave = _function(core, "flite_text_to_wave", POINTER(_Wave), c_char_p, c_void_p)
        self._delete = _function(core, "delete_wave", None, c_void_p)
        self.n_bytes = mapped_bytes(f"flite_cmu_us_{voice}", "flite_cmulex")

        self._first_audio_at: float | None = 0.0
        self._callback = _FliteCallback(self._heard)
        streaming = _function(core, "new_audio_streaming_info", POINTER(_FliteStreaming))
        as_value = _function(core, "audio_streaming_info_val", c_void_p, c_void_p)
        set_feature = _function(core, "feat_set", None, c_void_p, c_char_p, c_void_p)
        self._feature_name = ctypes.create_string_buffer(b"streaming_info")  # Flite keeps it
        features = self._voice.contents.features

        def start_streaming() -> None:
            info = streaming()
            info.contents.callback = self._callback
            set_feature(features, self._feature_name, as_value(info))

        remove = _function(core, "feat_remove", c_int, c_void_p, c_char_p)
        self._start_streaming = start_streaming
        self._stop_streaming = functools.partial(remove, features, self._feature_name)

    def _heard(self, *_: Any) -> int:
        self._first_audio_at = self._first_audio_at or time.perf_counter()
        return _FLITE_STOP

    def speak(self, text: bytes) -> float:
        wave = self._to_wave(text, self._voice)
        seconds: float = wave.contents.n_samples / max(wave.contents.sample_rate, 1) if wave else 0
        self._delete(wave)
        return seconds

    def first_audio(self, text: bytes) -> float:
        self._start_streaming()
        self._first_audio_at, started = None, time.perf_counter()
        self.speak(text)
        self._stop_streaming()
        return (self._first_audio_at or time.perf_counter()) - started

    def samples(self, text: str) -> tuple[NDArray[np.int16], int]:
        wave = self._to_wave(text.encode(errors="replace"), self._voice)
        result = (
            np.array(wave.contents.samples[: wave.contents.n_samples], np.int16),
            wave.contents.sample_rate,
        )
        self._delete(wave)
        return result


class Espeak:
    name = "espeak-ng"

    def __init__(self, tag: str) -> None:
        # Local, or it would take the place of the copy that Piper carries, in the same process.
        library = _library("espeak-ng", ctypes.RTLD_LOCAL)
        self._listener: Callable[[Any, int], int] = lambda *_: 0
        self._rate: int = library.espeak_Initialize(
            _ESPEAK_SYNCHRONOUS, _ESPEAK_BUFFER_MS, None, _ESPEAK_DONT_EXIT
        )
        # Each call that finds the language chooses it, and returns 0.
        wanted = (_EspeakVoice(languages=name.lower().encode()) for name in (tag, primary(tag)))
        if self._rate <= 0 or all(
            library.espeak_SetVoiceByProperties(ctypes.byref(voice)) for voice in wanted
        ):
            raise FileNotFoundError("espeak-ng-data")
        folder = c_char_p()
        library.espeak_Info(ctypes.byref(folder))
        data = Path(os.fsdecode(folder.value or b""))
        files = [data / name for name in (f"{primary(tag)}_dict", *_ESPEAK_SHARED_FILES)]
        self.n_bytes = sum(path.stat().st_size for path in files) if files[0].exists() else 0
        self._callback = _EspeakCallback(lambda samples, count, _: self._listener(samples, count))
        library.espeak_SetSynthCallback(self._callback)
        types = (c_char_p, c_size_t, c_uint, c_int, c_uint, c_uint, c_void_p, c_void_p)
        self._synthesise = _function(library, "espeak_Synth", c_int, *types)

    def _run(self, text: bytes, listener: Callable[[Any, int], Any]) -> None:
        """A listener that returns something true stops the speech."""
        self._listener = lambda samples, count: int(bool(count and listener(samples, count)))
        self._synthesise(text, len(text) + 1, 0, _ESPEAK_BY_CHARACTER, 0, _ESPEAK_UTF8, None, None)

    def speak(self, text: bytes) -> float:
        counts: list[int] = []
        self._run(text, lambda _, count: counts.append(count))
        return sum(counts) / self._rate

    def first_audio(self, text: bytes) -> float:
        times = [time.perf_counter()]

        def stop(*_: Any) -> bool:
            times.append(time.perf_counter())
            return True

        self._run(text, stop)
        return times[-1] - times[0]

    def samples(self, text: str) -> tuple[NDArray[np.int16], int]:
        samples: list[int] = []
        self._run(text.encode(errors="replace"), lambda chunk, count: samples.extend(chunk[:count]))
        return np.array(samples, np.int16), self._rate


@functools.lru_cache(1)  # eSpeak NG has one language at a time
def installed_peers(tag: str = "en-US") -> list[Engine]:
    """Those that speak the language. Flite's voices are all English."""
    makers: list[Callable[[], Engine]] = [
        functools.partial(Flite, voice) for voice in _FLITE_VOICES if primary(tag) == "en"
    ]
    makers.append(functools.partial(Espeak, tag))
    peers = []
    for make in makers:
        try:
            peers.append(make())
        except (OSError, AttributeError):
            continue
    return peers
