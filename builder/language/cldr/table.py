"""The sorted table that runtime/src/frontend/numbers/table.c reads."""

import itertools
from collections.abc import Mapping

_FIELD_BYTES = 3


def pack(entries: Mapping[bytes, bytes]) -> bytes:
    records = [bytes([len(key)]) + key + entries[key] for key in sorted(entries)]
    offsets = itertools.accumulate(map(len, records), initial=_FIELD_BYTES * (len(records) + 2))
    fields = (field.to_bytes(_FIELD_BYTES, "little") for field in (len(records), *offsets))
    return b"".join([*fields, *records])


def unpack(section: bytes) -> dict[bytes, bytes]:
    def field(index: int) -> int:
        return int.from_bytes(section[_FIELD_BYTES * index : _FIELD_BYTES * (index + 1)], "little")

    records = (section[field(i + 1) : field(i + 2)] for i in range(field(0)))
    return {record[1 : 1 + record[0]]: record[1 + record[0] :] for record in records}


def integer(value: int) -> bytes:
    """Its size and then its bytes, highest first, so that keys sort as their numbers do."""
    size = (value.bit_length() + 7) // 8
    return bytes([size]) + value.to_bytes(size, "big")
