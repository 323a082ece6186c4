"""The parts of CLDR that no library has, as recipes/cldr/extract.py copied them."""

import functools
import gzip
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

PATH = Path(__file__).with_name("extract.json.gz")


@functools.cache
def _parts() -> dict[str, dict[str, dict[str, str]]]:
    return dict(json.loads(gzip.decompress(PATH.read_bytes())))


def inherited(part: Literal["symbols", "genders"], locales: Sequence[str]) -> dict[str, str]:
    """Names by symbol, or genders by unit. The first of `locales` that has one gives it."""
    found = (_parts()[part].get(locale, {}) for locale in reversed(locales))
    return {key: value for values in found for key, value in values.items()}
