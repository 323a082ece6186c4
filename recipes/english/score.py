"""Scores the reader on files of cases: a kind, a text, and its right readings apart by " | "."""

import sys

from sayso.formats.textfile import read_text
from sayso.runtime.language import Language


def main() -> None:
    language = Language()
    for path in sys.argv[1:]:
        cases = [line.split("\t") for line in read_text(path).splitlines()]
        n_right = 0
        for kind, text, readings in cases:
            words = language.read(text.replace("\\n", "\n"))
            said = " ".join(word.spelling for word in words if word.spelling)
            if said in readings.split(" | "):
                n_right += 1
            else:
                print(f"{kind}: {text} -> {said}")
        print(f"{path}: {n_right} of {len(cases)} right")


if __name__ == "__main__":
    main()
