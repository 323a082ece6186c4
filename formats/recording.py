"""Reads a recording as mono samples with full scale at 1. Never writes to it."""

import itertools
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from sayso.formats.decoders import FFMPEG_SUFFIXES, Decoder, open_audio
from sayso.formats.dropped import FileError

_LOSSLESS = (".wav", ".wave", ".flac", ".aiff", ".aif", ".aifc", ".w64", ".rf64", ".caf", ".au")
# Best first, for a clip that is there in several formats.
SUFFIXES = (*_LOSSLESS, ".sph", ".ogg", ".oga", ".opus", ".mp3", *FFMPEG_SUFFIXES, ".gsm")
MAX_CLIP_SECONDS = 120
MAX_RECORDING_HOURS = 24
MIN_SAMPLE_RATE, MAX_SAMPLE_RATE = 8_000, 384_000
_G722_BYTES_PER_SECOND = 8_000
_BLOCK_SAMPLES = 1 << 18  # of all channels together: a megabyte

_Samples = NDArray[np.float32]


def _channels(path: Path, decoder: Decoder, limit_seconds: int, limit: str) -> Iterator[_Samples]:
    """Blocks with a column for each channel."""
    if not MIN_SAMPLE_RATE <= decoder.samplerate <= MAX_SAMPLE_RATE:
        raise FileError(path, f"a sample rate of {decoder.samplerate} Hz is outside 8 to 384 kHz.")
    n_frames, block_frames = 0, _BLOCK_SAMPLES // decoder.channels
    while len(block := decoder.read(block_frames, dtype="float32", always_2d=True)):
        n_frames += len(block)
        if n_frames > limit_seconds * decoder.samplerate:
            raise FileError(path, f"longer than {limit}; split it.")
        if not np.isfinite(block).all():
            raise FileError(path, "holds samples that are not numbers.")
        yield block


def _long_channels(path: Path, decoder: Decoder) -> Iterator[_Samples]:
    return _channels(path, decoder, 3600 * MAX_RECORDING_HOURS, f"{MAX_RECORDING_HOURS} hours")


def _mono(blocks: Iterable[_Samples]) -> Iterator[_Samples]:
    mixed_power, powers = 0.0, np.zeros(1)
    for channels in blocks:
        mixed = channels[:, 0]
        if channels.shape[1] > 1:
            mixed = channels.mean(axis=1)
            # Summed from the start, so that the choice does not flip from block to block.
            mixed_power += float(np.square(mixed, dtype=np.float64).sum())
            powers = powers + np.square(channels, dtype=np.float64).sum(axis=0)
            if mixed_power < 0.1 * powers.max():  # channels wired in opposite phase cancel
                mixed = channels[:, powers.argmax()]
        yield np.ascontiguousarray(mixed, np.float32)


def read_recording(path: Path) -> tuple[_Samples, int]:
    """The samples of a clip, and their rate in Hz."""
    with open_audio(path) as decoder:
        blocks = list(_channels(path, decoder, MAX_CLIP_SECONDS, f"{MAX_CLIP_SECONDS} seconds"))
    if not any(block.any() for block in blocks):
        raise FileError(path, "holds no sound.")
    return next(_mono([np.concatenate(blocks)])), decoder.samplerate


def read_blocks(path: Path) -> tuple[Iterator[_Samples], int]:
    """The samples of a recording of any length, a block at a time, and their rate in Hz.

    The file closes when the iterator ends or is dropped. Damage further in raises from it.
    """

    def blocks() -> Iterator[tuple[_Samples, int]]:
        with open_audio(path) as decoder:
            _check_length(path, decoder.seconds or 0)
            for block in _mono(_long_channels(path, decoder)):
                yield block, decoder.samplerate

    rest = blocks()
    if (first := next(rest, None)) is None:
        raise FileError(path, "holds no sound.")
    return (block for block, _ in itertools.chain([first], rest)), first[1]


def _check_length(path: Path, seconds: float) -> float:
    if seconds > 3600 * MAX_RECORDING_HOURS:
        raise FileError(path, f"longer than {MAX_RECORDING_HOURS} hours; split it.")
    return seconds


def recording_seconds(path: Path) -> float:
    """The length, from the header. A file that states none, or needs ffmpeg, is decoded."""
    if path.suffix.lower() == ".g722" and path.is_file():  # this saves starting ffmpeg
        return _check_length(path, path.stat().st_size / _G722_BYTES_PER_SECOND)
    with open_audio(path) as decoder:
        if (seconds := decoder.seconds) is None:
            seconds = sum(map(len, _long_channels(path, decoder))) / decoder.samplerate
    return _check_length(path, seconds)
