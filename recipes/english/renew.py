"""Renews the word lists and CLDR's names in the bundled language and voice. Nothing is trained."""

import argparse
from pathlib import Path

from sayso.builder.language import lists, sources
from sayso.builder.language.cldr import compile_names
from sayso.formats import atomic, container
from sayso.runtime.language import ENGLISH


def renewed_sections() -> dict[str, bytes]:
    return {
        "lang.lists": lists.pack(sources.read_sources(b"", b"")),
        "lang.names": compile_names("en"),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="*", default=[ENGLISH], help="or a voice")
    renewed = renewed_sections()
    for path in parser.parse_args().files:
        packed = container.pack(container.read(path) | renewed)
        atomic.write_bytes(path, packed)
        print(f"{path}: {len(packed):,} bytes")


if __name__ == "__main__":
    main()
