"""Prints each stage's share of the time that the C library takes to speak. It needs Linux's perf.

    python recipes/stage_shares.py TEXT [--voice FILE] [--checkout FOLDER]

A sample counts for the innermost caller that belongs to a stage, so time in the kernels and in
libc goes to the stage that asked for it. To compare two commits, give --checkout the other one.
"""

import argparse
import bisect
import os
import re
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path

# Each with the starts of its sources' paths under runtime/src. The first that fits has the file.
STAGES = {
    "Front end": ("frontend/", "lang/", "ssml/", "bank/", "text/"),  # text/ is the first release's
    "Contexts and target model": ("target/",),
    "Scoring candidates": ("search/costs", "search/pool"),
    "Viterbi search": ("search/",),
    "Decoding": ("codec/",),
    "Envelope filter": ("signal/envelope", "signal/filter"),
    "Prosody and overlap-add": ("signal/", "synth/"),
}
FLAGS = (
    "-std=c11 -O3 -ffp-contract=off -fno-math-errno -fno-omit-frame-pointer -fno-shrink-wrap"
    " -mno-omit-leaf-frame-pointer -fno-optimize-sibling-calls -Iruntime/include -Iruntime/src"
)
SAMPLES_PER_SECOND = 10_000


def build(checkout: Path, folder: Path) -> Callable[[int], str | None]:
    """Makes `speak` in `folder`, and returns what gives the stage of an address in it."""
    sources = [path.relative_to(checkout) for path in sorted(checkout.glob("runtime/src/*/*.c"))]
    objects = {str(folder / f"{path.parent.name}-{path.stem}.o"): path for path in sources}
    compiler = [os.environ.get("CC", "gcc"), *FLAGS.split()]
    for made, source in objects.items():
        subprocess.run([*compiler, "-c", source, "-o", made], cwd=checkout, check=True)
    link = "-no-pie", f"-Wl,-Map={folder}/map", "-lm", "-o", folder / "speak"
    subprocess.run([*compiler, "examples/c/speak.c", *objects, *link], cwd=checkout, check=True)
    rows = re.findall(r"^ \.text\S*\s+0x(\w+)\s+0x(\w+) (\S+)", (folder / "map").read_text(), re.M)
    spans = sorted(
        (int(start, 16), int(size, 16), objects[name].relative_to("runtime/src").as_posix())
        for start, size, name in rows
        if name in objects and int(size, 16)
    )

    def stage_of(address: int) -> str | None:
        start, size, source = spans[bisect.bisect(spans, address, key=lambda span: span[0]) - 1]
        stages = (stage for stage, starts in STAGES.items() if source.startswith(starts))
        return next(stages, None) if start <= address < start + size else None

    return stage_of


def profile(folder: Path, voice: Path, text: Path) -> list[list[int]]:
    """Each sample's addresses, from the innermost call outward."""
    data = folder / "perf.data"
    record = "perf", "record", "-q", "-g", "-e", "cpu-clock:u", "-F", str(SAMPLES_PER_SECOND)
    with text.open("rb") as words:
        command = *record, "-o", data, folder / "speak", voice
        subprocess.run(command, stdin=words, stdout=subprocess.DEVNULL, check=True)
    dump = subprocess.check_output(["perf", "report", "-D", "-i", data], text=True)
    chains = (re.findall(r"^\.{5} +\d+: (\w+)", part, re.M) for part in dump.split("FP chain")[1:])
    return [[int(address, 16) for address in chain] for chain in chains]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("text", type=Path, help="some thousands of words, for a steady figure")
    parser.add_argument("--voice", type=Path, help="default: the checkout's bundled voice")
    parser.add_argument("--checkout", type=Path, default=Path(__file__).parents[1])
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        stage_of = build(args.checkout, Path(name))
        voice = args.voice or args.checkout / "runtime/data/default.voice"
        chains = profile(Path(name), voice, args.text)
    counts = Counter(next(filter(None, map(stage_of, chain)), None) for chain in chains)
    total = sum(counts[stage] for stage in STAGES)
    print("| Stage | CPU ms | Share |\n| --- | --- | --- |")
    for stage, count in (*((stage, counts[stage]) for stage in STAGES), ("All", total)):
        print(f"| {stage} | {1000 * count / SAMPLES_PER_SECOND:.0f} | {count / total:.0%} |")


if __name__ == "__main__":
    main()
