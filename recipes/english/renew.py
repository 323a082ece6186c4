"""Renews the word lists and CLDR's names in a language or a voice. Nothing is trained."""

import argparse
from pathlib import Path

from sayso.builder.language import lists, sources
from sayso.builder.language.cldr import compile_names
from sayso.formats import atomic, container


def renewed_sections() -> dict[str, bytes]:
    return {
        "lang.lists": lists.pack(sources.read_sources(b"", b"")),
        "lang.names": compile_names("en"),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="English languages or voices")
    renewed = renewed_sections()
    for path in parser.parse_args().files:
        packed = container.pack(container.read(path) | renewed)
        atomic.write_bytes(path, packed)
        print(f"{path}: {len(packed):,} bytes")


if __name__ == "__main__":
    main()
