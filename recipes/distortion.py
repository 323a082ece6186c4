"""Mel-cepstral distortion between speech and recordings of the same sentences.

    sayso say -v mine.voice -f sentences.txt --lines-to spoken
    python recipes/distortion.py recordings spoken [another folder...]

The files of each folder pair up in the order of their names. The measure is the RMS difference in
dB of two spectra, each smoothed to cepstra 1 to 16 of 40 mel bands, after time warping. It is the
mean over the frames where the recording has speech. Other tools scale and warp their cepstra in
other ways, so compare only the figures that this program gives.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.spatial import distance

from sayso.builder.analysis.signal import condition
from sayso.builder.analysis.spectrum import measure_spectrum
from sayso.builder.arrays import Bools, Floats, Ints
from sayso.formats.recording import read_recording

_RATE_HZ = 16_000
_SPEECH_RANGE_DB = 30  # under the loudest frame


def _frames(path: Path) -> tuple[Floats, Bools]:
    """Every 10 ms from the first sound to the last: the cepstra, and whether it is speech."""
    cepstra, energy_db = measure_spectrum(condition(*read_recording(path), _RATE_HZ), _RATE_HZ)
    is_speech = energy_db > energy_db.max() - _SPEECH_RANGE_DB
    span = slice(*np.flatnonzero(is_speech)[[0, -1]], 2)
    return cepstra[span], is_speech[span]


def warping_path(costs: Floats) -> Ints:
    """Each row's column on the cheapest path, which moves up to three columns a row."""
    totals = np.full((len(costs), costs.shape[1] + 3), np.inf)
    totals[0, 3] = costs[0, 0]
    for row in range(1, len(costs)):
        before = np.lib.stride_tricks.sliding_window_view(totals[row - 1], 4)
        totals[row, 3:] = before.min(axis=1) + costs[row]
    column, path = costs.shape[1] - 1, []
    for row in range(len(costs) - 1, -1, -1):
        path.append(column)
        column -= 3 - int(totals[row - 1, column : column + 4].argmin()) if row else 0
    return np.array(path[::-1])


def distortion_db(recording: Path, speech: Path) -> float:
    # The cepstra are scaled so that their distance is the RMS difference of two spectra in dB.
    (theirs, is_speech), (ours, _) = _frames(recording), _frames(speech)
    costs = distance.cdist(theirs, ours)
    return float(costs[np.arange(len(costs)), warping_path(costs)][is_speech].mean())


if __name__ == "__main__":
    recordings, *others = (sorted(Path(folder).iterdir()) for folder in sys.argv[1:])
    for folder, files in zip(sys.argv[2:], others, strict=True):
        figures = [distortion_db(*pair) for pair in zip(recordings, files, strict=True)]
        print(f"{folder}: {np.mean(figures):.2f} dB, ± {np.std(figures) / len(figures) ** 0.5:.2f}")
