"""Cuts a recording into files in the cache, reading it a block at a time."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from sayso.builder.arrays import Floats
from sayso.builder.cache import Arrays, Cache, code_digest, digest
from sayso.builder.split import pauses
from sayso.formats import recording
from sayso.formats.dropped import FileError

_LAST_PAUSE_SECONDS = 10.0


@dataclass(frozen=True)
class Stretch:
    path: Path  # named by a hash of its samples
    start_seconds: float
    end_seconds: float
    pause_seconds: float  # from its last sound to the next stretch's first
    range_db: float  # between its loud frames and its quiet ones, without the margins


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


def _cut(cache: Cache, path: Path) -> Arrays:
    blocks, rate = recording.read_blocks(path)
    levels = pauses.levels_db(blocks, rate)
    speech = pauses.find_speech(levels)
    if not speech:
        raise FileError(path, "no speech can be heard in it.")
    width = pauses.frame_samples(rate)
    spans = np.array(pauses.with_margins(speech, len(levels))) * width
    gaps = [(b[0] - a[1]) * width / rate for a, b in pairwise(speech)]
    ranges = [np.ptp(np.percentile(levels[start:end], [5, 95])) for start, end in speech]
    return {
        "names": np.array([_write(cache, part, rate) for part in _excerpts(path, spans.tolist())]),
        "measures": np.column_stack([spans / rate, [*gaps, _LAST_PAUSE_SECONDS], ranges]),
    }


def cut(cache: Cache, path: Path) -> list[Stretch]:
    code = code_digest(
        "builder/split/stretches.py", "builder/split/pauses.py", "formats/recording.py"
    )
    with open(path, "rb") as stream:
        content = hashlib.file_digest(stream, "sha256").digest()
    found = cache.fetch(digest(code, content), lambda: _cut(cache, path))
    if not all(cache.file_path(name).is_file() for name in found["names"].tolist()):
        found = _cut(cache, path)
    return [
        Stretch(cache.file_path(name), *row)
        for name, row in zip(found["names"].tolist(), found["measures"].tolist(), strict=True)
    ]
