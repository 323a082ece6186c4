"""Makes a studio's recordings sound like three sittings at home: microphones, fans, hum, rooms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile
from scipy import fft, signal

from sayso.builder.arrays import Floats
from sayso.formats.corpus import Corpus
from sayso.formats.recording import read_recording

_Noise = Callable[[np.random.Generator, int, int], Floats]  # of so many samples, at a rate
_COLOUR_HZ = (100, 300, 1000, 3000, 7000)
_DIRECT_OVER_ROOM_DB = 8.0  # as at about 30 cm from the microphone


def _unit(wave: Floats) -> Floats:
    return np.asarray(wave / wave.std())


def _tones(rng: np.random.Generator, seconds: Floats, hz: float, levels: Floats) -> Floats:
    harmonics = np.arange(1, len(levels) + 1)
    phases = hz * seconds[:, None] * harmonics + rng.random(len(levels))
    return _unit(np.sin(2 * np.pi * phases) @ levels)


def hiss(rng: np.random.Generator, n_samples: int, rate: int) -> Floats:
    return rng.normal(size=n_samples)


def _pink(rng: np.random.Generator, n_samples: int, rate: int) -> Floats:
    hz = np.maximum(fft.rfftfreq(n_samples, 1 / rate), 100)
    return _unit(fft.irfft(fft.rfft(hiss(rng, n_samples, rate)) / np.sqrt(hz), n_samples))


def fan(rng: np.random.Generator, n_samples: int, rate: int) -> Floats:
    """A rush of air that swells a little, and the whine of the blades."""
    seconds = np.arange(n_samples) / rate
    swell = 1 + 0.15 * np.sin(2 * np.pi * (0.7 * seconds + rng.random()))
    whine = _tones(rng, seconds, 173, np.array([1, 0.6, 0.3]))
    return _unit(_pink(rng, n_samples, rate) * swell + 0.3 * whine)


def hum(rng: np.random.Generator, n_samples: int, rate: int) -> Floats:
    """Mains near 50 Hz, mostly in its odd harmonics, over as much noise again."""
    harmonics = np.arange(1, 21)
    levels = np.where(harmonics % 2, 1, 0.4) / harmonics**0.7
    buzz = _tones(rng, np.arange(n_samples) / rate, rng.normal(50, 0.03), levels)
    return _unit(buzz + _pink(rng, n_samples, rate))


@dataclass(frozen=True)
class Sitting:
    colour_db: tuple[float, ...]  # at _COLOUR_HZ
    level_db: float
    noise: _Noise
    decay_seconds: float  # of the room, by 60 dB


SITTINGS = (
    Sitting((-8, -4, 0, 4, 3), -6, hiss, 0.3),  # a laptop
    Sitting((4, 3, 0, -4, -7), -12, fan, 0.45),  # a headset, close and dull
    Sitting((-2, 1, 4, -2, 2), -3, hum, 0.6),  # a boxy desk microphone
)


def _coloured(samples: Floats, rate: int, colour_db: tuple[float, ...]) -> Floats:
    """With minimum phase, as a microphone has."""
    hz = np.linspace(0, rate / 2, 257)
    gains_db = np.interp(np.log(np.maximum(hz, 1)), np.log(_COLOUR_HZ), colour_db)
    taps = signal.minimum_phase(signal.firwin2(511, hz, 10 ** (gains_db / 10), fs=rate))
    return np.asarray(signal.fftconvolve(samples, taps)[: len(samples)])


def _in_room(samples: Floats, rate: int, decay_seconds: float) -> Floats:
    seconds = np.arange(round(decay_seconds * rate)) / rate
    tail = np.random.default_rng(0).normal(size=len(seconds)) * 1000 ** (-seconds / decay_seconds)
    tail[seconds < 0.004] = 0
    tail *= 10 ** (-_DIRECT_OVER_ROOM_DB / 20) / np.linalg.norm(tail)
    return np.asarray(samples + signal.fftconvolve(samples, tail)[: len(samples)])


def record(
    samples: Floats, rate: int, sitting: Sitting, seed: int, snr_db: float, with_room: bool
) -> Floats:
    """`snr_db` is the power of the whole clip, pauses included, over that of the noise."""
    if with_room:
        samples = _in_room(samples, rate, sitting.decay_seconds)
    samples = _unit(_coloured(samples, rate, sitting.colour_db))
    noise = sitting.noise(np.random.default_rng(seed), len(samples), rate)
    return np.asarray(
        (samples + noise * 10 ** (-snr_db / 20)) * 10 ** (sitting.level_db / 20 - 1.2)
    )


def at_home(corpus: Corpus, folder: Path, snr_db: float, with_rooms: bool) -> Corpus:
    """Each third of the corpus is a sitting. The folder is a corpus too."""
    folder.mkdir(parents=True, exist_ok=True)
    clips = []
    for index, clip in enumerate(corpus.clips):
        samples, rate = read_recording(clip.audio_path)
        sitting = SITTINGS[index * len(SITTINGS) // len(corpus.clips)]
        path = folder / f"{clip.name}.wav"
        soundfile.write(path, record(samples, rate, sitting, index, snr_db, with_rooms), rate)
        path.with_suffix(".txt").write_text(clip.text or "", encoding="utf-8")
        clips.append(replace(clip, audio_path=path))
    return replace(corpus, folder=folder, listing=None, clips=tuple(clips))
