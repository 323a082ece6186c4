"""Trims a language's tables: its word lists, its names of symbols, and English's context models."""

import functools
from collections import Counter
from collections.abc import Collection, Iterable

import numpy as np

from sayso.builder.language import lists
from sayso.builder.language.cldr import table
from sayso.builder.language.hashing import pair_hash, text_hash
from sayso.builder.preselect.trim.texts import Reader
from sayso.runtime._native import ffi, lib

# Without these, text is still read, but "Henry VIII", "Austin, TX" or "&eacute;" less well.
RARE_LISTS: tuple[int, ...] = (
    *(lib.SAYSO_LIST_ENTITY, lib.SAYSO_LIST_RULER, lib.SAYSO_LIST_SERIES),
    *(lib.SAYSO_LIST_DOMAIN, lib.SAYSO_LIST_STATE),
)
_ROLES = range(1, len(lists.ROLES) + 1)
_LATER_READINGS = range(1, 4)
_UNSEEN_USES = 0.2  # the share of a use that a weight has when no sample text showed one
_MAX_SENTENCE_WORDS = 1000


def trim_lists(section: bytes, homographs: Collection[str], rare: str | None) -> bytes:
    """Keeps those `homographs`, and of the rare lists the keys in the text `rare`, or all."""
    tables = lists.unpack_tables(section)
    for number, items in tables.items():
        if number == lib.SAYSO_LIST_HOMOGRAPH:
            tables[number] = {key: value for key, value in items.items() if key in homographs}
        elif number in RARE_LISTS and rare is not None:
            tables[number] = {key: value for key, value in items.items() if key.lower() in rare}
    return lists.pack_tables(tables)


def trim_names(section: bytes, needed: Collection[str], *, all_symbols: bool) -> bytes:
    """Keeps the names of ASCII's symbols, or of all, and of whatever has `needed` characters."""

    def is_kept(key: bytes, name: bytes) -> bool:
        if key[0] == lib.SAYSO_NAME_PIECE or key.isascii():
            return True
        is_symbol = name[:1] == bytes([lib.SAYSO_NAME_SYMBOL])
        return (all_symbols and is_symbol) or all(c in needed for c in key.decode(errors="replace"))

    entries = table.unpack(section)
    return table.pack({key: name for key, name in entries.items() if is_kept(key, name)})


class WeightUses:
    """How often reading some text asks for each weight of English's two context models."""

    def __init__(self, reader: Reader, sentences: Iterable[str], homographs: Collection[str]):
        self.homographs: Counter[int] = Counter()
        self.breaks: Counter[int] = Counter()
        break_features: Counter[int] = Counter()
        contexts = ffi.new("sayso_text_context[]", _MAX_SENTENCE_WORDS)
        hashed = functools.cache(lambda owner, feature: pair_hash(owner, feature) >> 8)
        for data in (sentence.encode(errors="replace") for sentence in sentences):
            handle = reader.front_end.handle
            n_words = lib.sayso_text_contexts(handle, data, len(data), contexts, len(contexts))
            for context in contexts[0:n_words]:
                break_features.update(filter(None, context.phrase_break))
                if (word := ffi.string(context.word.spelling).decode()) in homographs:
                    key = text_hash(word, 0)
                    owners = [*_ROLES, *((key + i) % 2**32 for i in _LATER_READINGS)]
                    features = filter(None, context.homograph)
                    self.homographs.update(hashed(o, f) for f in features for o in owners)
        for feature, count in break_features.items():
            self.breaks[hashed(0, feature)] += count


def trim_weights(
    section: bytes, max_bytes: float, uses: Counter[int], needed: Collection[int] = ()
) -> bytes:
    """Keeps the `needed` weights, and those that most often make the most difference."""
    entries = np.frombuffer(section, "<u4", len(section) // 4)
    keys, weights = (entries >> 8).tolist(), entries.astype(np.int8).astype(float)
    worth = weights**2 * (np.array([uses[key] for key in keys]) + _UNSEEN_USES)
    kept = np.array([key in needed for key in keys], bool)
    kept[np.argsort(-worth, kind="stable")[: int(max_bytes) // 4]] = True
    return bytes(entries[kept].tobytes())
