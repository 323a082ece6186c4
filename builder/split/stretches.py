"""Cuts a recording into files in the cache, reading it a block at a time."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
import soundfile
from scipy.io import wavfile

from sayso.builder.arrays import Floats
from sayso.builder.cache import Arrays, Cache, CacheError, code_digest, digest
from sayso.builder.split import pauses
from sayso.formats import recording
from sayso.formats.dropped import FileError

_LAST_PAUSE_SECONDS = 10.0
_CODE = ("builder/split/stretches.py", "builder/split/pauses.py", "formats/recording.py")


@dataclass(frozen=True)
class Levels:
    db: Floats  # of each frame of a recording
    sample_rate: int
    key: str  # stands for the recording

    @property
    def frame_seconds(self) -> float:
        return pauses.frame_samples(self.sample_rate) / self.sample_rate


@dataclass(frozen=True)
class Stretch:
    path: Path  # named by a hash of its samples
    start_seconds: float
    end_seconds: float
    pause_seconds: float  # from its last sound to the next stretch's first
    range_db: float  # between its loud frames and its quiet ones, without the margins

    @property
    def seconds(self) -> tuple[float, float]:
        return self.start_seconds, self.end_seconds


def _write(cache: Cache, samples: Floats, sample_rate: int) -> str:
    name = f"{digest(samples, sample_rate)}.wav"
    narrow = (samples * 32768).clip(-32768, 32767).astype(np.int16)
    # Not soundfile, which puts the time of day into a file of floats.
    with cache.output(cache.file_path(name)) as stream:
        wavfile.write(stream, sample_rate, narrow if (narrow / 32768 == samples).all() else samples)
    return name


def _excerpts(path: Path, spans: list[list[int]]) -> Iterator[Floats]:
    blocks, _ = recording.read_blocks(path)
    held, held_from = np.zeros(0, np.float32), 0
    for start, end in spans:
        while held_from + len(held) < end:
            if (block := next(blocks, None)) is None:
                raise FileError(path, "changed while it was being read.")
            n_passed = min(start - held_from, len(held))
            held, held_from = np.concatenate([held[n_passed:], block]), held_from + n_passed
        yield held[start - held_from : end - held_from]


def measure_levels(cache: Cache, path: Path) -> Levels:
    def measure() -> Arrays:
        blocks, rate = recording.read_blocks(path)
        return {"db": pauses.levels_db(blocks, rate), "rate": np.array(rate)}

    with open(path, "rb") as stream:
        key = digest(code_digest(*_CODE), hashlib.file_digest(stream, "sha256").digest())
    stored = cache.fetch(key, measure)
    return Levels(stored["db"], int(stored["rate"]), key)


def cut_out(
    cache: Cache, path: Path, levels: Levels, speech: list[pauses.Span], sounds: list[pauses.Span]
) -> list[Stretch]:
    """A stretch for each span of `speech`, with margins that keep clear of the other `sounds`."""
    rate, width = levels.sample_rate, pauses.frame_samples(levels.sample_rate)
    margined = pauses.with_margins(speech, sounds, len(levels.db))
    spans = [[start * width, end * width] for start, end in margined]

    def write() -> Arrays:
        return {"names": np.array([_write(cache, part, rate) for part in _excerpts(path, spans)])}

    names = cache.fetch(digest(levels.key, spans), write)["names"].tolist()
    if not all(cache.file_path(name).is_file() for name in names):
        write()
    gaps = [*((b[0] - a[1]) * width / rate for a, b in pairwise(speech)), _LAST_PAUSE_SECONDS]
    ranges = [float(np.ptp(np.percentile(levels.db[a:b], [5, 95]))) for a, b in speech]
    return [
        Stretch(cache.file_path(name), start / rate, end / rate, gap, range_db)
        for name, (start, end), gap, range_db in zip(names, spans, gaps, ranges, strict=False)
    ]


def cut(cache: Cache, path: Path) -> list[Stretch]:
    """At its pauses, into stretches of about a sentence."""
    levels = measure_levels(cache, path)
    if not (speech := pauses.find_speech(levels.db)):
        raise FileError(path, "no speech can be heard in it.")
    return cut_out(cache, path, levels, speech, speech)


def read_stretch(path: Path) -> tuple[Floats, int]:
    """Its samples, and their rate."""
    try:
        samples, rate = soundfile.read(path, dtype="float32")
    except soundfile.LibsndfileError as error:
        raise CacheError(f"{path}: this file of the cache is damaged; delete it.") from error
    return samples, rate
