"""What several test modules share."""

import contextlib
import io
import os
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from sayso.tools.cli import main

SENTENCES = (Path(__file__).parent / "sentences.txt").read_text().splitlines()
CORPORA = Path(os.environ.get("SAYSO_CORPORA") or "no such folder")
needs_corpora = pytest.mark.skipif(
    not (CORPORA / "arctic_slt").is_dir(), reason="SAYSO_CORPORA names no folder with arctic_slt"
)


class Result(NamedTuple):
    status: int
    out: str
    err: str


def sayso_command(*arguments):
    """Run the command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
    return Result(status, out.getvalue(), err.getvalue())


def succeed(*arguments):
    result = sayso_command(*arguments)
    assert result.status == 0, result.err
    return result


def write_listing(folder, entries):
    (folder / "etc").mkdir(parents=True, exist_ok=True)
    lines = (f'( {name} "{text}" )\n' for name, text in entries)
    (folder / "etc" / "txt.done.data").write_text("".join(lines))


def f0_track(samples, rate):
    """Seconds and Hz of the clearly voiced frames, by a tracker other than Sayso's."""
    width, times, values = rate // 25, [], []
    loud = 0.1 * np.abs(samples).max()
    for start in range(0, len(samples) - width, rate // 200):
        frame = samples[start : start + width].astype(float)
        frame -= frame.mean()
        lags = np.correlate(frame, frame, "full")[width - 1 :]
        first = max(np.argmax(lags < 0), rate // 700)
        lag = first + np.argmax(lags[first : rate // 60])
        if np.abs(frame).max() > loud and lags[lag] / lags[0] > 0.75 * (1 - lag / width):
            times.append((start + width / 2) / rate)
            values.append(rate / lag)
    return np.array(times), np.array(values)
