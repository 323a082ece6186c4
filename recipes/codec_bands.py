"""Measures what the codec does to each band of full-band recordings.

usage: python recipes/codec_bands.py CORPUS HZ:KBPS [HZ:KBPS ...]

Clips are coded as by codec_samples.py, and compared with the 24 kHz recordings. For each band it
prints the mean error of the level, and the root mean square error of the levels of its 500 Hz parts
in 20 ms frames, both in dB. Parts more than 70 dB under a clip's loudest are not counted.
"""

import sys

import numpy as np
from codec_samples import analysed_runs
from scipy import signal

from sayso.builder.arrays import Floats
from sayso.builder.codec import decode_units, encode_runs, train_codec

_FULL_HZ, _PART_HZ, _FRAME = 24_000, 500, 480
_BANDS_KHZ = ((0, 4), (4, 7), (8, 11))  # resampling to 16 kHz takes some of what lies between
_RANGE_DB = 70


def _levels(samples: Floats, rate: int) -> Floats:
    """[part, frame]"""
    full = signal.resample_poly(samples, _FULL_HZ, rate)
    power = np.abs(signal.stft(full, nperseg=_FRAME)[2][:-1]) ** 2
    parts = power.reshape(_FULL_HZ // 2 // _PART_HZ, -1, power.shape[1]).sum(axis=1)
    return np.asarray(10 * np.log10(parts + 1e-3))


def _errors(recorded: Floats, heard: Floats) -> Floats:
    n_frames = min(recorded.shape[1], heard.shape[1])
    recorded, heard = recorded[:, :n_frames], heard[:, :n_frames]
    return np.where(recorded > recorded.max() - _RANGE_DB, heard - recorded, np.nan)


def main(corpus: str, *settings: str) -> None:
    pairs = [tuple(map(int, setting.split(":"))) for setting in settings]
    clips = {rate: analysed_runs(corpus, rate) for rate in {_FULL_HZ, *(hz for hz, _ in pairs)}}
    recorded = [
        _levels(np.concatenate([unit.samples for unit in run]).astype(float), _FULL_HZ)
        for run in clips[_FULL_HZ].coded
    ]
    for rate, kbps in pairs:
        codec = train_codec(clips[rate].training, rate, 1, kbps)
        coded = [encode_runs(codec, [run]) for run in clips[rate].coded]
        decoded = [decode_units(codec, run, [0] * len(run)) for run in coded]
        heard = [np.concatenate([unit.samples for unit in run]).astype(float) for run in decoded]
        seconds = sum(map(len, heard)) / rate
        errors = np.hstack(
            [_errors(a, _levels(b, rate)) for a, b in zip(recorded, heard, strict=True)]
        )
        n_bytes = sum(len(unit) for run in coded for unit in run)
        line = f"{rate} Hz, {n_bytes / seconds / 125:.1f} kbit/s"
        for low, high in _BANDS_KHZ:
            band = errors[1000 * low // _PART_HZ : 1000 * high // _PART_HZ]
            line += (
                f"; {low}-{high} kHz {np.nanmean(band):+.1f}, {np.sqrt(np.nanmean(band**2)):.1f}"
            )
        print(line)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
