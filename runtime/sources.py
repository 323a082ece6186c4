"""Where an installed Sayso keeps its C library's sources."""

from pathlib import Path


def c_sources() -> Path:
    """The folder that holds `include/sayso.h`, `src/*/*.c` and `data/default.voice`.

    docs/embedding.md says how to compile them into a program.
    """
    return Path(__file__).resolve().parent
