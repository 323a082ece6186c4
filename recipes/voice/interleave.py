"""Print a script with the lines of others spread evenly through its first half.

example: python recipes/voice/interleave.py prose.txt fixed.txt dense.txt
"""

import sys
from collections.abc import Sequence

from sayso.formats.textfile import read_text


def interleave(main: Sequence[str], *extras: Sequence[str]) -> list[str]:
    placed = [(i / len(main), line) for i, line in enumerate(main)]
    placed += [(i / len(lines) / 2, line) for lines in extras for i, line in enumerate(lines)]
    return [line for _, line in sorted(placed, key=lambda pair: pair[0])]


if __name__ == "__main__":
    print(*interleave(*(read_text(path).splitlines() for path in sys.argv[1:])), sep="\n")
