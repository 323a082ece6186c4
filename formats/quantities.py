"""Sizes and shares as people write them. Each raises ValueError, with a message for people."""

import math
import re

_BYTES_PER = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9, "ki": 2**10, "mi": 2**20, "gi": 2**30}
_LEAST_BYTES = 1000  # a smaller number has lost its unit


def parse_share(text: str) -> float:
    """0.3 or 30%."""
    try:
        value = float(text.removesuffix("%").replace(",", ".")) / (100 if text.endswith("%") else 1)
    except ValueError:
        value = math.nan
    if not 0 < value <= 1:
        raise ValueError(f"{text!r} is not a share such as 0.3 or 30%")
    return value


def parse_size(text: str) -> int:
    """In bytes, from 5MB, 800 kB, 2MiB or 5000000."""
    match = re.fullmatch(r"(\d{1,12}\.?\d*|\.\d+) *([kmg]i?|)b?", text.strip().lower())
    if not match or (n_bytes := round(float(match[1]) * _BYTES_PER[match[2]])) < _LEAST_BYTES:
        raise ValueError(f"{text!r} is not a size such as 5MB or 2.5MB")
    return n_bytes
