"""Builds a voice from many hours of audio, and reports the time and the memory that it took.

example: python recipes/trials/scale.py arctic_slt /tmp/ten-hours --hours 10 --jobs 2

The audio is CORPUS over and over, at speeds within 4% of its own. Other options go to `sayso
build`. FOLDER takes about 450 MB for each hour. Needs psutil, which comes with the `dask` extra.
"""

import argparse
import contextlib
import itertools
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import psutil
import soundfile

from sayso import SaysoError
from sayso.formats.corpus import read_corpus
from sayso.formats.recording import read_recording
from sayso.tools.arguments import number

_SPEED_STEP = 1 / 160  # keeps the ratio that the build resamples by a simple one
_STEPS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6)
_POLL_SECONDS = 0.2


def make_corpus(source: Path, folder: Path, hours: float) -> int:
    """Returns the number of clips. Only the stated sample rate changes a copy's speed."""
    clips = [clip for clip in read_corpus(source).clips if clip.text]
    if not clips:
        raise SaysoError(f"{source}: no clip has a text.")
    (folder / "wav").mkdir(parents=True)
    lines, seconds = [], 0.0
    for index, clip in enumerate(itertools.cycle(clips)):
        if seconds >= hours * 3600:
            break
        n_cycles, step = divmod(index // len(clips), len(_STEPS))
        samples, rate = read_recording(clip.audio_path)
        # No two copies are the same file, or the cache would spare the build their work.
        samples, rate = samples[n_cycles:], round(rate * (1 + _STEPS[step] * _SPEED_STEP))
        soundfile.write(folder / "wav" / f"{index:06}.wav", samples, rate, "PCM_16")
        text = str(clip.text).replace("\\", "\\\\").replace('"', '\\"')
        lines.append(f'( {index:06} "{text}" )\n')
        seconds += len(samples) / rate
    (folder / "txt.done.data").write_text("".join(lines), encoding="utf-8")
    return len(lines)


def _resident_bytes(root: psutil.Process) -> int:
    """Pages that processes share are counted once for each, so this errs high."""
    total = 0
    with contextlib.suppress(psutil.NoSuchProcess):
        for process in (root, *root.children(recursive=True)):
            with contextlib.suppress(psutil.NoSuchProcess):
                total += process.memory_info().rss
    return total


def measure(command: Sequence[str | Path]) -> None:
    started, before = time.monotonic(), os.times()
    peak_bytes, peak_seconds = 0, 0.0
    with subprocess.Popen(command) as running:
        root = psutil.Process(running.pid)
        while running.poll() is None:
            if (n_bytes := _resident_bytes(root)) > peak_bytes:
                peak_bytes, peak_seconds = n_bytes, time.monotonic() - started
            time.sleep(_POLL_SECONDS)
    if running.returncode:
        sys.exit(f"The build failed, with status {running.returncode}.")
    after = os.times()
    user_seconds = after.children_user - before.children_user
    print(f"Wall time: {time.monotonic() - started:,.0f} s")
    print(f"CPU time: {user_seconds + after.children_system - before.children_system:,.0f} s")
    print(f"Peak memory of all processes: {peak_bytes / 1e9:.2f} GB, at {peak_seconds:,.0f} s")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    parser.add_argument("--hours", type=number(float, 0.01, 1000), default=10, help="default: 10")
    parser.add_argument("--jobs", type=number(int, 1, 1024), default=2, help="default: 2")
    args, others = parser.parse_known_args()
    if args.folder.exists() and any(args.folder.iterdir()):
        raise SaysoError(f"{args.folder}: is not empty, and the build must start with no cache.")
    corpus, work, voice = (args.folder / name for name in ("corpus", "work", "scale.voice"))
    n_clips = make_corpus(args.corpus, corpus, args.hours)
    print(f"Corpus: {args.hours:g} hours in {n_clips:,} clips", flush=True)
    build = [sys.executable, "-m", "sayso.tools", "build", "--jobs", str(args.jobs)]
    measure([*build, corpus, "--work", work, "-o", voice, *others])


if __name__ == "__main__":
    try:
        main()
    except (SaysoError, OSError) as error:
        sys.exit(str(error))
