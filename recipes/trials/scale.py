"""Builds a voice from an empty cache, and reports the time of each step and the memory.

examples:
  python recipes/trials/scale.py arctic_slt /tmp/slt --sayso older-release/.venv/bin/sayso
  python recipes/trials/scale.py arctic_slt /tmp/ten-hours --hours 10 --dask
  python recipes/trials/scale.py arctic_slt /tmp/again --new-takes 20

With --hours, the audio is CORPUS over and over, at speeds within 4% of its own, and FOLDER takes
about 450 MB an hour. With --new-takes, what is timed is a rebuild. Other options go to `sayso
build`. Work that overlaps counts under the step that the build is waiting for. Needs the `dask`
extra, for psutil too.
"""

import argparse
import contextlib
import itertools
import os
import re
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import soundfile

from sayso import SaysoError
from sayso.formats.corpus import read_corpus
from sayso.formats.recording import read_recording
from sayso.tools.arguments import number

_SPEED_STEP = 1 / 160  # keeps the ratio that the build resamples by a simple one
_STEPS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6)
_POLL_SECONDS = 0.5
_STEP_LINE = re.compile(r"\[ *\d+ s\] ([^:]+)\n")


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


def link_all_but(source: Path, folder: Path, n_left_out: int) -> None:
    """A corpus of the same files, less the last ones."""
    clips = [clip for clip in read_corpus(source).clips if clip.text]
    folder.mkdir()
    for clip in clips[:-n_left_out]:
        link = folder / clip.audio_path.name
        link.symlink_to(clip.audio_path.resolve())
        link.with_suffix(".txt").write_text(str(clip.text), "utf-8")


def _usage() -> tuple[int, float]:
    """Resident bytes and CPU seconds of all the processes that this one started. Shared pages count
    in each process, so they err high."""
    n_bytes, seconds = 0, sum(os.times()[2:4])
    for process in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.NoSuchProcess):
            n_bytes += process.memory_info().rss
            seconds += sum(process.cpu_times()[:4])
    return n_bytes, seconds


def _now(name: str) -> tuple[str, float, float]:
    return name, time.monotonic(), _usage()[1]


def _time_steps(log: Iterable[str]) -> list[tuple[str, float, float]]:
    """Each step's name, with the clock and the CPU seconds so far at its start."""
    steps = []
    for line in log:
        if step := _STEP_LINE.fullmatch(line):
            steps.append(_now(step[1]))
        sys.stderr.write(line)
    return steps


def _print_steps(steps: Sequence[tuple[str, float, float]]) -> None:
    """The last is only the end of the one before."""
    walls: dict[str, float] = defaultdict(float)
    cpus: dict[str, float] = defaultdict(float)
    for (name, clock, cpu), (_, next_clock, next_cpu) in itertools.pairwise(steps):
        walls[name] += next_clock - clock
        cpus[name] += next_cpu - cpu
    print(f"{'Wall s':>7} {'CPU s':>7}  Step")
    for name in walls:
        print(f"{walls[name]:7.1f} {cpus[name]:7.1f}  {name}")
    print(f"Wall time: {sum(walls.values()):,.0f} s")
    print(f"CPU time: {sum(cpus.values()):,.0f} s")


def measure(command: Sequence[str | Path]) -> None:
    start, peak_bytes = _now("Starting"), 0
    with (
        subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as running,
        ThreadPoolExecutor(1) as reader,
    ):
        steps = reader.submit(_time_steps, running.stderr or ())
        while running.poll() is None:
            peak_bytes = max(peak_bytes, _usage()[0])
            time.sleep(_POLL_SECONDS)
    if running.returncode:
        sys.exit(f"The build failed, with status {running.returncode}.")
    _print_steps([start, *steps.result(), _now("")])
    print(f"Peak memory of all processes: {peak_bytes / 1e9:.2f} GB")


@contextlib.contextmanager
def _cluster(n_threads: int) -> Iterator[list[str]]:
    """A scheduler and a worker on this machine, and the build's options for them."""
    from distributed import SubprocessCluster

    with SubprocessCluster(
        host="127.0.0.1", dashboard_address=None, n_workers=1, threads_per_worker=n_threads
    ) as cluster:
        yield ["--scheduler", cluster.scheduler_address]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("corpus", type=Path, metavar="CORPUS")
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="a new or empty folder")
    parser.add_argument("--hours", type=number(float, 0.01, 1000), help="default: CORPUS as it is")
    parser.add_argument("--sayso", metavar="PROGRAM", help="another release's, to compare with")
    parser.add_argument("--jobs", type=number(int, 1, 1024), default=2, help="default: 2")
    parser.add_argument("--dask", action="store_true", help="on a cluster of this machine alone")
    parser.add_argument(
        "--new-takes", type=number(int, 1), metavar="N", help="first build without the last N clips"
    )
    args, others = parser.parse_known_args()
    if args.folder.exists() and any(args.folder.iterdir()):
        raise SaysoError(f"{args.folder}: is not empty, and the build must start with no cache.")
    corpus, work, voice = (args.folder / name for name in ("corpus", "work", "scale.voice"))
    if args.hours:
        n_clips = make_corpus(args.corpus, corpus, args.hours)
        print(f"Corpus: {args.hours:g} hours in {n_clips:,} clips", flush=True)
    else:
        corpus = args.corpus
        args.folder.mkdir(parents=True, exist_ok=True)
    program = [args.sayso] if args.sayso else [sys.executable, "-m", "sayso.tools"]
    build = [*program, "build", "--jobs", str(args.jobs), "--work", work, "-o", voice, *others]
    if args.new_takes:
        link_all_but(corpus, args.folder / "before", args.new_takes)
        subprocess.run([*build, args.folder / "before"], capture_output=True, check=True)
    with _cluster(args.jobs) if args.dask else contextlib.nullcontext([]) as on_cluster:
        measure([*build, *on_cluster, corpus])


if __name__ == "__main__":
    try:
        main()
    except (SaysoError, OSError) as error:
        sys.exit(str(error))
