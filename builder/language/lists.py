"""Packs the word lists into one hash table. frontend/language.c reads it."""

import struct
import unicodedata
from collections.abc import Mapping
from html.entities import html5

from sayso.builder.language.hashing import hash_slot, text_hash
from sayso.builder.language.sources import Sources
from sayso.formats.dictionary import Sounds
from sayso.formats.errors import SaysoError
from sayso.runtime._native import ffi, lib

ROLES = ("-", "noun", "verb", "adjective", "plural", "does", "past", "name")
_LATIN_LETTERS = (range(0xC0, 0x250), range(0x1EA0, 0x1EFA), range(0xFB00, 0xFB07))
_NUMBER_FORMS = (
    range(0xBC, 0xBF),
    range(0x2150, 0x215F),
    range(0x2160, 0x216C),
    range(0x2080, 0x208A),
)
_SLOTS_PER_ENTRY = 1.6
_MAX_BYTES = 0xFFFF


def pack(sources: Sources) -> bytes:
    lists = _all_lists(sources)
    numbered = {
        number: lists[constant.removeprefix("SAYSO_LIST_").lower().replace("_", "-")]
        for number, constant in sorted(ffi.typeof("sayso_list").elements.items())
    }
    return pack_tables(numbered)


def pack_tables(lists: Mapping[int, Mapping[str, bytes]]) -> bytes:
    n_slots = round(_SLOTS_PER_ENTRY * sum(map(len, lists.values()))) + 1
    slots, entries = [0] * n_slots, bytearray(1)  # offset 0 marks an empty slot
    for number, items in lists.items():
        for key, value in items.items():
            slot = hash_slot(text_hash(key, number), n_slots)
            while slots[slot]:
                slot = (slot + 1) % n_slots
            slots[slot] = len(entries)
            entries += bytes([number]) + key.encode() + b"\0" + value + b"\0"
    if len(entries) >= _MAX_BYTES:
        raise SaysoError(f"the word lists are over their limit of {_MAX_BYTES:,} bytes.")
    return struct.pack(f"<I{n_slots}H", n_slots, *slots) + entries + b"\0"


def unpack_tables(section: bytes | memoryview) -> dict[int, dict[str, bytes]]:
    [n_slots] = struct.unpack_from("<I", section)
    entries = bytes(section[4 + 2 * n_slots :])
    lists: dict[int, dict[str, bytes]] = {}
    for offset in sorted(filter(None, struct.unpack_from(f"<{n_slots}H", section, 4))):
        key_end = entries.index(0, offset + 1)
        value = entries[key_end + 1 : entries.index(0, key_end + 1)]
        lists.setdefault(entries[offset], {})[entries[offset + 1 : key_end].decode()] = value
    return lists


def _all_lists(sources: Sources) -> dict[str, dict[str, bytes]]:
    text = dict(sources.lists)
    text["class"] = {
        word: str(getattr(lib, f"SAYSO_CLASS_{name.upper()}"))
        for word, name in text["class"].items()
    }
    text["fold"] = _decomposed_forms() | text["fold"]
    text["entity"] = {name: str(ord(html5[f"{name};"])) for name in text["entity"]}
    lists = {name: {k: v.encode() for k, v in items.items()} for name, items in text.items()}
    lists["sounds"] = {key: _coded(sounds) for key, sounds in sources.sounds.items()}
    lists["homograph"] = {
        word: b"".join(
            bytes([ROLES.index(r.role) + 1]) + _coded(r.sounds) + b"\xff" for r in readings
        )
        for word, readings in sources.homographs.items()
    }
    return lists


def _coded(sounds: Sounds) -> bytes:
    return bytes(code for phone, stress in sounds for code in (phone, stress + 1))


def _decomposed_forms() -> dict[str, str]:
    """Accented letters, ligatures, fractions and numerals, by Unicode's own tables."""
    forms = {}
    for character in (chr(code) for codes in _LATIN_LETTERS + _NUMBER_FORMS for code in codes):
        parts = unicodedata.normalize("NFKD", character).replace("⁄", "/")
        plain = "".join(part for part in parts if not unicodedata.combining(part))
        if plain.isascii():
            forms[character] = f"_{plain}" if "/" in plain else plain  # "2½" is not "21/2"
    return forms
