"""How a language reads dates, times and ordinals aloud, which CLDR does not record."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Conventions:
    """One language's part of conventions.toml, which explains each field."""

    ordinal_dot: bool = False
    sets: dict[str, str] = field(default_factory=dict)
    corrections: dict[str, str] = field(default_factory=dict)
    largest: int | None = None
    date: str | None = None
    cues: dict[str, str] = field(default_factory=dict)
    suffixes: dict[str, str] = field(default_factory=dict)
    year_words: dict[str, str] = field(default_factory=dict)
    time_signs: str = ""
    time_words: str = ""
    signs: dict[str, str] = field(default_factory=dict)
    currency_origins: str = ""
    feminine_endings: str = ""


def conventions_for(locales: Sequence[str]) -> Conventions:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return Conventions(**next((listed[locale] for locale in locales if locale in listed), {}))
