"""Packs the lexicon, with no spellings. See runtime/src/frontend/dictionary_format.h."""

import itertools
import struct
import zlib
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from sayso.builder.language.hashing import hash_slot, text_hash
from sayso.formats.dictionary import Dictionary, Sounds
from sayso.runtime._native import lib

_BUCKET_WORDS = 32  # larger buckets make a smaller index and a slower look-up
_PRINT_BITS, _RICE_BITS = lib.SAYSO_ENTRY_PRINT_BITS, lib.SAYSO_ENTRY_RICE_BITS
_CHECK_BITS = lib.SAYSO_ENTRY_CHECK_BITS
_MEAN_KEY_BITS, _MEAN_CORRECTION_BITS = 14, 7

_Buckets = list[dict[int, dict[int, str]]]  # each word, by fingerprint and check


class StoredWord(NamedTuple):
    sounds: Sounds  # none, for a word that is said as its letters
    ranks: bytes | None = None  # letter-to-sound's; without them the sounds are listed in full
    cluster: int = 0


class Layout(NamedTuple):
    """The widths of a listed word's fields."""

    sound_bits: int
    cluster_bits: int
    length_bits: int

    @classmethod
    def english(cls, n_phones: int) -> "Layout":
        sound_bits = (4 * n_phones - 1).bit_length()
        return cls(sound_bits, lib.SAYSO_ENTRY_CLUSTER_BITS, lib.SAYSO_ENTRY_LENGTH_BITS)

    @classmethod
    def any_script(cls, n_phones: int) -> "Layout":
        return cls(cls.english(n_phones).sound_bits, 0, lib.SAYSO_ENTRY_LONG_LENGTH_BITS)

    def n_bits(self, entry: StoredWord) -> int:
        """About how many the entry takes."""
        if entry.ranks is not None:
            n_wrong = len(entry.ranks) - entry.ranks.count(0)
            return _MEAN_KEY_BITS + _MEAN_CORRECTION_BITS * n_wrong
        fields = _CHECK_BITS + self.cluster_bits + self.length_bits
        return int(_MEAN_KEY_BITS + fields + self.sound_bits * len(entry.sounds))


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
    entries: Mapping[str, StoredWord], layout: Layout, predicted: Mapping[str, StoredWord]
) -> bytes:
    """The `predicted` words get an entry only where they would be taken for another word."""
    seed, buckets = next(
        (seed, buckets)
        for seed in itertools.count()
        if (buckets := _place(entries, predicted, seed)) is not None
    )
    bits, offsets = _Bits(), []
    for bucket in buckets:
        offsets.append(bits.n_bits)
        previous = 0
        for fingerprint, sharers in sorted(bucket.items()):
            for check, word in sorted(sharers.items()):
                bits.put_unary(fingerprint - previous >> _RICE_BITS)
                bits.put(fingerprint - previous, _RICE_BITS)
                previous = fingerprint
                entry = entries.get(word) or predicted[word]
                if entry.ranks is not None and len(sharers) == 1:
                    _put_corrections(bits, entry.ranks)
                    continue
                bits.put(0b11, 2)
                bits.put(check, _CHECK_BITS)
                bits.put(entry.cluster, layout.cluster_bits)
                bits.put(len(entry.sounds), layout.length_bits)
                for phone, stress in entry.sounds:
                    bits.put(4 * phone + stress, layout.sound_bits)
    head = [len(buckets), seed, layout.sound_bits, *offsets, bits.n_bits]
    padding = bytes(lib.SAYSO_ENTRY_PADDING_BYTES)
    return struct.pack(f"<{len(head)}I", *head) + bits.to_bytes() + padding


def _place(
    entries: Mapping[str, StoredWord], predicted: Mapping[str, StoredWord], seed: int
) -> _Buckets | None:
    """None if two words agree in bucket, fingerprint and check."""
    buckets: _Buckets = [defaultdict(dict) for _ in range(len(entries) // _BUCKET_WORDS + 1)]
    for word in itertools.chain(entries, predicted):
        value = text_hash(word, seed)
        bucket, fingerprint = buckets[hash_slot(value, len(buckets))], value % (1 << _PRINT_BITS)
        if fingerprint in bucket or word in entries:
            check = (value >> _PRINT_BITS) % (1 << _CHECK_BITS)
            if bucket[fingerprint].setdefault(check, word) != word:
                return None
    return buckets


def _put_corrections(bits: _Bits, ranks: bytes) -> None:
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


def pack_variants(dictionary: Dictionary) -> bytes:
    """The words that have several pronunciations, for the aligner to choose among."""
    lines = []
    for word, variants in dictionary.items():
        if len(variants) > 1:
            codes = (bytes(code for sound in sounds for code in sound).hex() for sounds in variants)
            lines.append(f"{word}\t{' '.join(codes)}\n")
    return zlib.compress("".join(lines).encode(), 9)
