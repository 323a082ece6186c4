"""The runtime's own hashes, which key the lexicon, the word lists and the context models."""

from sayso.runtime._native import lib


def text_hash(text: str, seed: int) -> int:
    data = text.encode()
    return int(lib.sayso_hash_text(data, len(data), seed))


def pair_hash(first: int, second: int) -> int:
    return int(lib.sayso_hash_pair(first, second))


def hash_slot(value: int, n_slots: int) -> int:
    return int(lib.sayso_hash_slot(value, n_slots))
