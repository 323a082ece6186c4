"""The sections that describe a voice's units, in either version. See runtime/src/voice/layout.h."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sayso.formats import features
from sayso.formats._layout import lib
from sayso.formats.records import record_type

# On a context's previous phone: the next unit follows this one in its recording.
CONTINUES: int = lib.SAYSO_CONTINUES
UNIT_TYPE = record_type("sayso_unit_type")
_PACKED_TYPE = record_type("sayso_packed_type")
_TREE_FIELDS = ("first_node", "n_nodes", "first_member", "n_members")
_MAX_FIELD_BITS = 16

_Array = NDArray[Any]


def _scales() -> dict[str, tuple[_Array | int, int]]:
    """For each packed field of a type: the byte that stands for 0, and what one more adds."""
    zeros = np.zeros(features.N_FEATURES, int)
    zeros[features.CEPSTRA] = lib.SAYSO_ZERO_CEPSTRUM
    return {
        "offset": (zeros, lib.SAYSO_OFFSET_UNIT),
        "step": (0, lib.SAYSO_STEP_UNIT),
        "join_scale": (0, lib.SAYSO_JOIN_SCALE_UNIT),
    }


def _pack_types(types: _Array) -> _Array:
    packed = np.zeros(types.shape, _PACKED_TYPE)
    for name in _TREE_FIELDS:
        packed[name] = types[name]
    for name, (zero, unit) in _scales().items():
        packed[name] = np.round(types[name] / unit + zero).clip(0, 255)
    return packed


def _unpack_types(packed: _Array) -> _Array:
    types = np.zeros(packed.shape, UNIT_TYPE)
    for name in _TREE_FIELDS:
        types[name] = packed[name]
    for name, (zero, unit) in _scales().items():
        types[name] = (packed[name].astype(int) - zero) * unit
    return types


def as_stored(types: _Array) -> _Array:
    """The nearest types that version 2 can hold."""
    return _unpack_types(_pack_types(types))


def type_bytes(version: int) -> int:
    return (UNIT_TYPE if version == 1 else _PACKED_TYPE).itemsize


def _pack_fields(columns: list[_Array]) -> tuple[bytes, bytes]:
    """Each column's width, which is no more than its values need, and the records."""
    widths = [int(column.max()).bit_length() for column in columns]
    planes = np.zeros((-(-sum(widths) // 8), len(columns[0])), np.uint8)
    first_bit = 0
    for column, width in zip(columns, widths, strict=True):
        shifted = column.astype(np.uint32) << first_bit % 8
        for byte in range(first_bit // 8, -(-(first_bit + width) // 8)):
            planes[byte] |= shifted.astype(np.uint8)
            shifted >>= 8
        first_bit += width
    return bytes(widths), planes.T.tobytes() + bytes(lib.SAYSO_RECORD_PADDING)


def _unpack_fields(widths: bytes, section: memoryview, n_units: int) -> list[_Array]:
    if len(widths) != lib.SAYSO_N_FIELDS or max(widths) > _MAX_FIELD_BITS:
        raise ValueError("the records have other fields")
    records = np.frombuffer(section[: -lib.SAYSO_RECORD_PADDING], np.uint8)
    planes = records.reshape(n_units, -(-sum(widths) // 8)).T.copy()
    columns, first_bit = [], 0
    for width in widths:
        column: _Array = np.zeros(n_units, np.uint32)
        for plane in planes[first_bit // 8 : -(-(first_bit + width) // 8)][::-1]:
            column = column << 8 | plane
        column = column >> first_bit % 8 & (1 << width) - 1
        columns.append(column.astype(np.uint8 if width <= 8 else np.uint16))
        first_bit += width
    return columns


@dataclass(frozen=True)
class UnitTables:
    types: _Array  # UNIT_TYPE
    codes: _Array  # u8 [unit, feature]
    contexts: _Array  # u8 [unit, (previous and CONTINUES, next)]
    sizes: _Array  # of the payloads

    def sections(self, version: int) -> dict[str, bytes]:
        if version == 1:
            c = self.codes
            nibbles = c[:, :16] | c[:, 32:48] << 4, c[:, 16:24] | c[:, 24:32] << 4
            return {
                "types": self.types.tobytes(),
                "unit.records": np.hstack([*nibbles, c[:, 48:]]).tobytes(),
                "unit.contexts": self.contexts.tobytes(),
                "audio.sizes": self.sizes.astype("<u2").tobytes(),
            }
        previous, following = self.contexts.T
        tags = previous % CONTINUES, following, previous // CONTINUES, self.sizes
        widths, records = _pack_fields([*self.codes.T.copy(), *tags])
        return {
            "types": _pack_types(self.types).tobytes(),
            "unit.fields": widths,
            "unit.records": records,
        }

    @classmethod
    def read(cls, sections: Mapping[str, memoryview], version: int, n_units: int) -> "UnitTables":
        """Raises KeyError or ValueError if they are damaged."""
        if version == 1:
            records = np.frombuffer(sections["unit.records"], "u1")
            records = records.reshape(n_units, lib.SAYSO_RECORD_BYTES)
            edges, middle, rest = np.split(records, [16, 24], axis=1)
            return cls(
                np.frombuffer(sections["types"], UNIT_TYPE),
                np.hstack([edges & 15, middle & 15, middle >> 4, edges >> 4, rest]),
                np.frombuffer(sections["unit.contexts"], "u1").reshape(n_units, 2),
                np.frombuffer(sections["audio.sizes"], "<u2").reshape(n_units),
            )
        widths = bytes(sections["unit.fields"])
        *codes, previous, following, continues, sizes = _unpack_fields(
            widths, sections["unit.records"], n_units
        )
        return cls(
            _unpack_types(np.frombuffer(sections["types"], _PACKED_TYPE)),
            np.column_stack(codes).astype(np.uint8),
            np.column_stack([previous | continues * CONTINUES, following]).astype(np.uint8),
            sizes,
        )
