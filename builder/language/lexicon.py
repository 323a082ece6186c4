"""Packs the lexicon, with no spellings: see docs/language-format.md and text/dictionary.c."""

import itertools
import struct
from collections import defaultdict
from collections.abc import Mapping, Set

from sayso.builder.language.hashing import text_hash
from sayso.formats.dictionary import Sounds

_BUCKET_WORDS = 32  # larger buckets make a smaller index and a slower look-up
_PRINT_BITS = 15  # an unknown word passes for a known one 32 times in 2**15
_RICE_BITS = 9
_CHECK_BITS = 10  # more, for a listed word: mistaking it would say another word altogether
_CLUSTER_BITS = 6
_LENGTH_BITS = 6


class _Bits:
    """A stream of bits, lowest first."""

    def __init__(self) -> None:
        self._parts: list[str] = []
        self.n_bits = 0

    def put(self, value: int, n_bits: int) -> None:
        if n_bits:
            self._parts.append(f"{value & (1 << n_bits) - 1:0{n_bits}b}")
            self.n_bits += n_bits

    def put_unary(self, value: int) -> None:
        self.put(1 << value, value + 1)

    def put_gamma(self, value: int) -> None:
        self.put_unary(value.bit_length() - 1)
        self.put(value, value.bit_length() - 1)

    def to_bytes(self) -> bytes:
        number = int("0" + "".join(reversed(self._parts)), 2)
        return number.to_bytes((self.n_bits + 7) // 8, "little")


def pack(
    words: Mapping[str, Sounds],
    ranks: Mapping[str, list[int]],
    clusters: Mapping[str, int],
    spelled: Set[str],
    n_phones: int,
) -> bytes:
    """`ranks` has the network's rank for each letter's true sound, last letter first.

    Words with a cluster are common, and are listed in full so that they cost no time.
    """
    n_buckets = len(words) // _BUCKET_WORDS + 1
    seed, places = next(
        (seed, places)
        for seed in itertools.count()
        if (places := _place(words, n_buckets, seed)) is not None
    )
    sound_bits = (4 * n_phones - 1).bit_length()
    bits, offsets = _Bits(), []
    for bucket in range(n_buckets):
        offsets.append(bits.n_bits)
        previous = 0
        for fingerprint, sharers in sorted(places[bucket].items()):
            for check, word in sorted(sharers.items()):
                bits.put_unary(fingerprint - previous >> _RICE_BITS)
                bits.put(fingerprint - previous, _RICE_BITS)
                previous = fingerprint
                if (
                    word in ranks
                    and len(sharers) == 1
                    and not (word in clusters or word in spelled)
                ):
                    _put_corrections(bits, ranks[word])
                    continue
                sounds = () if word in spelled else words[word]
                bits.put(0b11, 2)
                bits.put(check, _CHECK_BITS)
                bits.put(clusters.get(word, 0), _CLUSTER_BITS)
                bits.put(len(sounds), _LENGTH_BITS)
                for phone, stress in sounds:
                    bits.put(4 * phone + stress, sound_bits)
    head = [n_buckets, seed, sound_bits, *offsets, bits.n_bits]
    return struct.pack(f"<{len(head)}I", *head) + bits.to_bytes() + bytes(8)


def _place(
    words: Mapping[str, Sounds], n_buckets: int, seed: int
) -> list[dict[int, dict[int, str]]] | None:
    """Each word by bucket, fingerprint and check; None if two words agree in all three."""
    places: list[dict[int, dict[int, str]]] = [defaultdict(dict) for _ in range(n_buckets)]
    for word in words:
        value = text_hash(word, seed)
        sharers = places[(value >> 32) * n_buckets >> 32][value % (1 << _PRINT_BITS)]
        if sharers.setdefault((value >> _PRINT_BITS) % (1 << _CHECK_BITS), word) != word:
            return None
    return places


def _put_corrections(bits: _Bits, ranks: list[int]) -> None:
    wrong = [(step, rank) for step, rank in enumerate(ranks) if rank]
    bits.put(bool(wrong), 2 if wrong else 1)
    previous = -1
    for step, rank in wrong:
        gap = step - previous - 1
        bits.put_unary(gap >> 2)
        bits.put(gap, 2)
        bits.put_gamma(rank)
        bits.put(step != wrong[-1][0], 1)
        previous = step
