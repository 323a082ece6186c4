"""Runs the firmware example on an emulated Cortex-M4F. `make device-figures` prints its figures.

They are the emulator's counts of instructions, and not timings on a board.
"""

import argparse
import subprocess
import tempfile
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from speaking import ROOT, make, run

import sayso

EMULATOR = "qemu-system-arm", "-M", "mps2-an386", "-display", "none", "-semihosting"
COUNTING = "-icount", "shift=0"


@dataclass(frozen=True)
class Run:
    choices: list[bytes]  # as c/choices.c prints them
    samples: np.ndarray
    n_instructions: int
    static_bytes: int  # all of the program's, with the example's two blocks
    stack_bytes: int  # at its deepest
    voice_bytes: int  # what the library needs of those blocks
    synth_bytes: int
    addresses: np.ndarray  # of the profile


def firmware(voice: Path) -> Path:
    return make("build/embed/cortex-m/metered.elf", f"DEVICE_VOICE={voice}")


def emulate(image: Path, text: bytes, *, profile: bool = False) -> Run:
    """Profiling interrupts the program, which adds a little to its instructions and its stack."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "text.txt").write_bytes(text)
        if profile:
            (folder / "profile").touch()
        command = [*EMULATOR, *COUNTING, "-kernel", str(image)]
        subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL, timeout=600, check=True)
        n_ticks, per_tick, *sizes = np.fromfile(folder / "totals.bin", "<u4").tolist()
        choices = np.fromfile(folder / "choices.bin", "<i4").reshape(-1, 3).tolist()
        return Run(
            [b"%d %d %d" % tuple(row) for row in choices],
            np.fromfile(folder / "speech.raw", "<i2"),
            n_ticks * per_tick,
            *sizes,
            np.fromfile(folder / "profile.bin", "<u4") if profile else np.empty(0),
        )


def plain_text(n_sentences: int = 10) -> bytes:
    lines = (ROOT / "tests/sentences.txt").read_bytes().splitlines(keepends=True)
    return b"".join(lines[:n_sentences])


def code_bytes(image: Path) -> int:
    """All of flash but the voice: the library, its tables, libc, libm and the example."""
    rows = [line.split() for line in run("arm-none-eabi-size", "-A", image).decode().splitlines()]
    return sum(int(row[1]) for row in rows if row and row[0] in (".text", ".ARM.exidx", ".data"))


def shares(image: Path, addresses: np.ndarray) -> tuple[Counter[str], Counter[str]]:
    """Of the instructions, by folder of the runtime and by function."""
    listing = run("arm-none-eabi-nm", "--numeric-sort", "--line-numbers", image).decode()
    symbols = [row for row in map(str.split, listing.splitlines()) if row[1] in "tTW"]
    starts = [int(row[0], 16) for row in symbols]
    folders: Counter[str] = Counter()
    functions: Counter[str] = Counter()
    for index, n in Counter(np.searchsorted(starts, addresses, "right") - 1).items():
        _, _, name, *place = symbols[index]
        source = "".join(place).partition("runtime/src/")[2].partition(":")[0]
        folders[source.partition("/")[0] or "libc, libm and the example"] += n / len(addresses)
        functions[f"{name} {source}"] += n / len(addresses)
    return folders, functions


def print_sizes(voice: Path) -> None:
    """Of the example's program, with each part left out in turn."""
    parts = "ENGLISH", "OTHER_LANGUAGES", "SSML", "LEXICONS", "RESAMPLER"
    flags = [f"-DSAYSO_NO_{part}" for part in parts]
    for chosen in [], *([flag] for flag in flags), flags[1:], [flags[0], *flags[2:]]:
        options = " ".join(["-DSAYSO_LOW_MEMORY", *chosen])
        variables = f"DEVICE_VOICE={voice}", f"DEVICE_OPTIONS={options}", "DEVICE_RAM=256000"
        image = make("build/embed/cortex-m/firmware.elf", *variables)
        print(f"{code_bytes(image):8,} bytes of code with {options}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("voice", type=Path)
    parser.add_argument("--text", type=Path, help="default: ten plain sentences")
    parser.add_argument("--functions", type=int, default=0, help="list this many of the costliest")
    parser.add_argument("--sizes", action="store_true", help="compare the build's options instead")
    arguments = parser.parse_args()
    if arguments.sizes:
        print_sizes(arguments.voice.resolve())
        return
    text = arguments.text.read_bytes() if arguments.text else plain_text()
    image = firmware(arguments.voice.resolve())
    done = emulate(image, text)
    seconds = len(done.samples) / sayso.Voice(arguments.voice).sample_rate
    millions = done.n_instructions / seconds / 1e6
    print(f"{len(done.choices)} units, {seconds:.1f} s of speech")
    sizes = {
        "code": code_bytes(image),
        "RAM": done.static_bytes + done.stack_bytes,
        "  stack": done.stack_bytes,
        "  voice": done.voice_bytes,
        "  synthesiser": done.synth_bytes,
    }
    for name, n_bytes in sizes.items():
        print(f"{name:15} {n_bytes:8,} bytes")
    print(f"{millions:6.2f} million instructions for a second of speech")
    folders, functions = shares(image, emulate(image, text, profile=True).addresses)
    for rows in folders.most_common(), functions.most_common(arguments.functions):
        print("".join(f"{millions * share:6.2f}   {name}\n" for name, share in rows))


if __name__ == "__main__":
    main()
