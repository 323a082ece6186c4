"""The hash that keys the lexicon and the word lists. Mirrors text/hash.h."""

_MASK = (1 << 64) - 1


def text_hash(text: str, seed: int) -> int:
    """64-bit FNV-1a, stirred at the end so that every bit depends on every byte."""
    value = 0xCBF29CE484222325 ^ seed
    for byte in text.encode():
        value = (value ^ byte) * 0x100000001B3 & _MASK
    value = (value ^ value >> 32) * 0x9E3779B97F4A7C15 & _MASK
    return value ^ value >> 29
