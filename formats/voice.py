"""A voice as Python values, and its file. runtime/src/voice/layout.h lists the sections.

The runtime does not read these three:
- `unit.sources` is zlib of a msgpack map: `clips`, their names, and `units`, three arrays of zigzag
  u32 with their byte planes apart. They are the step in clip number, the start in ms less the end
  of the unit before, and ten times the duration score.
- `vocabulary`, for the default usage text outside English, is xz of lines: a count, how many words
  have it, and some of them.
- `about` is a msgpack map for people.
"""

import os
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import msgpack
import numpy as np
from numpy.typing import NDArray

from sayso.formats import container, features, trees
from sayso.formats._layout import lib
from sayso.formats.atomic import atomic_output
from sayso.formats.errors import SaysoError
from sayso.formats.payloads import Payloads
from sayso.formats.records import record_type

# On a context's previous phone: the next unit follows this one in its recording.
CONTINUES: int = lib.SAYSO_CONTINUES
_MODEL_SECTIONS = ("network", "phone_distances")
_OPTIONAL_SECTIONS = ("voice.info", "pauses", "tuning.named", "vocabulary")
_MAX_METADATA_BYTES = 1 << 28

UNIT_TYPE = record_type("sayso_unit_type")
_HEADER = record_type("sayso_voice_header")
# What `sayso explain` tells of a unit. The runtime does not read it.
SOURCE = np.dtype([("clip", "<i4"), ("start_ms", "<i4"), ("duration_tenths", "<i4")])

_Array = NDArray[Any]


@dataclass(frozen=True)
class VoiceData:
    """Units are in the order in which they were recorded, and index the last five fields."""

    sample_rate: int
    median_f0: int  # on the features' scale
    models: container.Sections  # the language and the target model, which shrinking leaves alone
    tuning: _Array
    types: _Array  # UNIT_TYPE; the tree fields are filled in on writing
    questions: _Array  # trees.QUESTION
    preorder: Sequence[int]
    codec: bytes
    clips: Sequence[str]
    about: Mapping[str, Any]
    leaves: _Array
    records: _Array
    contexts: _Array
    sources: _Array  # SOURCE
    payloads: Sequence[bytes | memoryview]

    @property
    def n_units(self) -> int:
        return len(self.leaves)

    @property
    def leaf_sizes(self) -> _Array:
        return np.bincount(self.leaves, minlength=self.preorder.count(trees.LEAF))

    @property
    def unit_types(self) -> _Array:
        return np.asarray(trees.leaf_types(self.preorder)[self.leaves])

    @property
    def durations_ms(self) -> _Array:
        """To within 1%; the payloads have the exact figure."""
        return _durations_ms(self.records)

    def subset(self, kept: NDArray[np.bool_]) -> "VoiceData":
        """Only the `kept` units. The trees stay, and the caller sees that no leaf is empty."""
        contexts = self.contexts.copy()
        contexts[~np.r_[kept[1:], False], 0] &= ~CONTINUES & 0xFF
        return replace(
            self,
            leaves=self.leaves[kept],
            records=self.records[kept],
            contexts=contexts[kept],
            sources=self.sources[kept],
            payloads=Payloads.of(self.payloads).take(kept),
        )


def _durations_ms(records: _Array) -> _Array:
    codes = records[:, features.DURATION - features.N_FEATURES].astype(
        float
    )  # the last features are bytes
    octaves = codes * features.BYTE_STEP / features.PER_DURATION_OCTAVE
    return np.asarray(features.ZERO_DURATION_MS * 2**octaves)


def _pack_sources(voice: VoiceData) -> bytes:
    """Each field as differences from what the unit before suggests, byte planes apart."""
    used, clip = np.unique(voice.sources["clip"], return_inverse=True)
    starts = voice.sources["start_ms"]
    ends = starts + np.round(_durations_ms(voice.records)).astype(int)
    fields = np.array(
        [np.diff(clip, prepend=0), starts - np.r_[0, ends[:-1]], voice.sources["duration_tenths"]]
    )
    folded = (fields << 1 ^ fields >> 63).astype("<u4")
    planes = folded.view("u1").reshape(3, -1, 4).transpose(0, 2, 1)
    names = [voice.clips[i].encode(errors="replace").decode() for i in used]
    return zlib.compress(msgpack.packb({"clips": names, "units": planes.tobytes()}), 6)


def _unpack_sources(section: memoryview, records: _Array) -> tuple[list[str], _Array]:
    stored = msgpack.unpackb(zlib.decompressobj().decompress(section, _MAX_METADATA_BYTES))
    planes = np.frombuffer(stored["units"], "u1").reshape(3, 4, len(records))
    folded = np.ascontiguousarray(planes.transpose(0, 2, 1)).view("<u4")[:, :, 0].astype(int)
    clip_steps, gaps, scores = folded >> 1 ^ -(folded & 1)
    durations = np.round(_durations_ms(records)).astype(int)
    sources = np.zeros(len(records), SOURCE)
    sources["clip"] = np.cumsum(clip_steps)
    sources["start_ms"] = np.cumsum(gaps + np.r_[0, durations[:-1]])
    sources["duration_tenths"] = scores
    if not 0 <= sources["clip"].min() <= sources["clip"].max() < len(stored["clips"]):
        raise ValueError("a unit comes from no clip")
    return [str(name) for name in stored["clips"]], sources


def _spoken_sections(voice: VoiceData, payloads: Payloads) -> container.Contents:
    leaf_types, leaf_sizes = trees.leaf_types(voice.preorder), voice.leaf_sizes
    types = voice.types.copy()
    types["n_nodes"] = np.bincount(leaf_types) - 1
    types["n_members"] = np.bincount(leaf_types, leaf_sizes)
    types["first_node"] = np.cumsum(types["n_nodes"]) - types["n_nodes"]
    types["first_member"] = np.cumsum(types["n_members"]) - types["n_members"]
    member_bytes = 2 if voice.n_units <= 1 << 16 else 4
    sizes = payloads.sizes
    header = voice.sample_rate, voice.n_units, member_bytes, voice.median_f0
    return {
        "voice": np.array(header, _HEADER).tobytes(),
        "tuning": voice.tuning.astype("<f4").tobytes(),
        "codec": voice.codec,
        "types": types.tobytes(),
        **voice.models,
        "tree.questions": voice.questions.tobytes(),
        "tree.nodes": trees.to_nodes(voice.preorder, leaf_sizes).tobytes(),
        "tree.members": np.argsort(voice.leaves, kind="stable")
        .astype(f"<u{member_bytes}")
        .tobytes(),
        "unit.records": voice.records.tobytes(),
        "unit.contexts": voice.contexts.tobytes(),
        "audio.sizes": sizes.astype("<u2").tobytes(),
        "audio.bases": (np.cumsum(sizes) - sizes)[:: lib.SAYSO_UNITS_PER_BASE]
        .astype("<u8")
        .tobytes(),
        "audio": payloads,
    }


def to_sections(voice: VoiceData) -> container.Contents:
    return {
        **_spoken_sections(voice, Payloads.of(voice.payloads)),
        "unit.sources": _pack_sources(voice),
        "about": msgpack.packb(dict(voice.about)),
    }


def to_bytes(voice: VoiceData) -> bytes:
    return container.pack(to_sections(voice))


def to_silent_bytes(voice: VoiceData) -> bytes:
    """A file that chooses the same units as `voice`, and has no sound."""
    return container.pack(_spoken_sections(voice, Payloads(b"", np.zeros(voice.n_units))))


def file_bytes(voice: VoiceData) -> int:
    return container.packed_bytes(to_sections(voice))


def fixed_bytes(voice: VoiceData) -> int:
    """Of the sections that dropping units leaves as they are."""
    whole = (voice.codec, *voice.models.values(), msgpack.packb(dict(voice.about)))
    tables = _HEADER.itemsize + 4 * len(voice.tuning) + voice.types.nbytes + voice.questions.nbytes
    return tables + sum(map(len, whole))


def write(path: str | os.PathLike[str], voice: VoiceData) -> int:
    """Write the file without holding it in memory, and return its size."""
    sections = to_sections(voice)
    with atomic_output(path) as stream:
        stream.writelines(container.pack_in_pieces(sections))
    return container.packed_bytes(sections)


def _from_sections(sections: Mapping[str, memoryview]) -> VoiceData:
    sample_rate, n_units, member_bytes, median_f0 = np.frombuffer(sections["voice"], _HEADER).item()
    types = np.frombuffer(sections["types"], UNIT_TYPE)
    nodes = np.frombuffer(sections["tree.nodes"], trees.NODE)
    preorder, leaf_sizes = [], []
    for first, n_nodes, n_members in types[["first_node", "n_nodes", "n_members"]].tolist():
        tree, sizes = trees.from_nodes(nodes[first : first + n_nodes], n_members)
        preorder += tree
        leaf_sizes += sizes
    members = np.frombuffer(sections["tree.members"], f"<u{member_bytes}").reshape(n_units)
    if sum(leaf_sizes) != n_units or (np.sort(members) != np.arange(n_units)).any():
        raise ValueError("the leaves do not hold each unit once")
    records = np.frombuffer(sections["unit.records"], "u1").reshape(n_units, features.RECORD_BYTES)
    payloads = Payloads(sections["audio"], np.frombuffer(sections["audio.sizes"], "<u2"))
    if len(payloads) != n_units or payloads.n_bytes > len(sections["audio"]):
        raise ValueError("a unit has no sound")
    clips, sources = _unpack_sources(sections["unit.sources"], records)
    return VoiceData(
        sample_rate=sample_rate,
        median_f0=median_f0,
        models={
            name: sections[name]
            for name in (
                *(
                    n
                    for n in sections
                    if n.startswith(("lang.", "bank.")) or n in _OPTIONAL_SECTIONS
                ),
                *_MODEL_SECTIONS,
            )
        },
        tuning=np.frombuffer(sections["tuning"], "<f4"),
        types=types,
        questions=np.frombuffer(sections["tree.questions"], trees.QUESTION),
        preorder=preorder,
        codec=bytes(sections["codec"]),
        clips=clips,
        about=dict(msgpack.unpackb(sections["about"])),
        leaves=np.repeat(np.arange(len(leaf_sizes)), leaf_sizes)[np.argsort(members)],
        records=records,
        contexts=np.frombuffer(sections["unit.contexts"], "u1").reshape(n_units, 2),
        sources=sources,
        payloads=payloads,
    )


def read(path: str | os.PathLike[str], *, verify: bool = True) -> VoiceData:
    sections = container.read(path, verify=verify)
    if "voice" not in sections:
        raise SaysoError(f"{path}: not a Sayso voice.")
    try:
        return _from_sections(sections)
    except (KeyError, ValueError, TypeError, StopIteration, zlib.error) as error:
        raise container.damaged(str(path), "its tables") from error
