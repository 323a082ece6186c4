"""The section `unit.sources`: where each unit was recorded. The runtime does not read it.

It holds the clips' names, and three arrays of zigzag u32 with their byte planes apart: the step in
clip number, the start in ms less the end of the unit before, and ten times the duration score.

With units of version 1 it is zlib of a msgpack map: `clips`, the names, and `units`, the arrays.
With version 2 it is that map itself, and each value is zlib: the names as msgpack. The arrays then
have the units that start a run, then the other first halves, and then the other second halves,
whose scores are less that of the unit before.
"""

import zlib
from collections.abc import Sequence
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

SOURCE = np.dtype([("clip", "<i4"), ("start_ms", "<i4"), ("duration_tenths", "<i4")])
_MAX_BYTES = 1 << 28
_STARTS_RUN, _FIRST_HALF, _SECOND_HALF = range(3)

_Array = NDArray[Any]


def places_in_runs(continues: _Array, halves: _Array) -> _Array:
    """What version 2 sorts the units by, so that like numbers lie together."""
    return np.where(np.r_[False, continues[:-1]], _FIRST_HALF + halves, _STARTS_RUN)


def _deflate_apart(pieces: Sequence[_Array]) -> bytes:
    """Each piece with a Huffman code of its own. They are noise or zeros, with no repeats."""
    coder = zlib.compressobj(strategy=zlib.Z_RLE)
    blocks = [coder.compress(piece.tobytes()) + coder.flush(zlib.Z_BLOCK) for piece in pieces]
    return b"".join(blocks) + coder.flush()


def _inflate(data: bytes | memoryview) -> bytes:
    return zlib.decompressobj().decompress(data, _MAX_BYTES)


def pack(
    clips: Sequence[str], sources: _Array, durations_ms: _Array, places: _Array | None
) -> bytes:
    """`places` is from `places_in_runs`, or None for version 1."""
    used, clip = np.unique(sources["clip"], return_inverse=True)
    starts, scores = sources["start_ms"], sources["duration_tenths"]
    ends = starts + np.round(durations_ms).astype(int)
    fields = np.array([np.diff(clip, prepend=0), starts - np.r_[0, ends[:-1]], scores])
    if places is not None:
        fields[2] -= np.roll(scores, 1) * (places == _SECOND_HALF)
        fields = fields.take(np.argsort(places, kind="stable"), axis=1)
    folded = (fields << 1 ^ fields >> 63).astype("<u4")
    planes = folded.view("u1").reshape(3, -1, 4).transpose(0, 2, 1).reshape(12, -1)
    names = [clips[i].encode(errors="replace").decode() for i in used]
    if places is None:
        return zlib.compress(msgpack.packb({"clips": names, "units": planes.tobytes()}), 6)
    cuts = np.cumsum(np.bincount(places))[:-1]
    units = _deflate_apart([piece for plane in planes for piece in np.split(plane, cuts)])
    return bytes(msgpack.packb({"clips": zlib.compress(msgpack.packb(names)), "units": units}))


def unpack(
    section: memoryview, durations_ms: _Array, places: _Array | None
) -> tuple[list[str], _Array]:
    if places is None:
        stored = msgpack.unpackb(_inflate(section))
        names, units = stored["clips"], stored["units"]
    else:
        stored = msgpack.unpackb(section)
        names, units = msgpack.unpackb(_inflate(stored["clips"])), _inflate(stored["units"])
    planes = np.frombuffer(units, "u1").reshape(3, 4, len(durations_ms))
    folded = np.ascontiguousarray(planes.transpose(0, 2, 1)).view("<u4")[:, :, 0].astype(int)
    fields = folded >> 1 ^ -(folded & 1)
    if places is not None:
        fields[:, np.argsort(places, kind="stable")] = fields.copy()
        # Each score that is relative goes back to the last one that is not.
        totals = np.cumsum(fields[2])
        anchors = np.maximum.accumulate(np.arange(len(places)) * (places != _SECOND_HALF))
        fields[2] = totals - (totals - fields[2])[anchors]
    clip_steps, gaps, scores = fields
    sources = np.zeros(len(durations_ms), SOURCE)
    sources["clip"] = np.cumsum(clip_steps)
    sources["start_ms"] = np.cumsum(gaps + np.r_[0, np.round(durations_ms[:-1]).astype(int)])
    sources["duration_tenths"] = scores
    if not 0 <= sources["clip"].min() <= sources["clip"].max() < len(names):
        raise ValueError("a unit comes from no clip")
    return [str(name) for name in names], sources
