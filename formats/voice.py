"""A voice as Python values, and its file. runtime/src/voice/layout.h lists the sections.

The runtime does not read these three:
- `unit.sources`: see `unit_sources.py`.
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

from sayso.formats import container, features, trees, unit_records, unit_sources, voice_info
from sayso.formats._layout import lib
from sayso.formats.atomic import atomic_output
from sayso.formats.errors import SaysoError
from sayso.formats.payloads import Payloads
from sayso.formats.records import record_type
from sayso.formats.unit_records import CONTINUES, UNIT_TYPE, UnitTables
from sayso.formats.unit_sources import SOURCE

__all__ = ["CONTINUES", "SOURCE", "UNIT_TYPE", "VoiceData"]

_MODEL_SECTIONS = ("network", "phone_distances")
_OPTIONAL_SECTIONS = ("voice.info", "pauses", "tuning.named", "vocabulary")
_HEADER = record_type("sayso_voice_header")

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
    records: _Array  # u8 [unit, feature]: codes, to which each type gives steps and offsets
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
        """To within 2%; the payloads have the exact figure."""
        return _durations_ms(self.types, self.unit_types, self.records)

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


def _durations_ms(types: _Array, unit_types: _Array, records: _Array) -> _Array:
    offset, step = (types[name][unit_types, features.DURATION] for name in ("offset", "step"))
    durations = offset + step * records[:, features.DURATION].astype(int)
    octaves = durations / features.PER_DURATION_OCTAVE
    return np.asarray(features.ZERO_DURATION_MS * 2**octaves)


def _units_version(sections: container.Sections) -> int:
    return voice_info.part_version(sections, lib.SAYSO_PART_UNITS)


def _places_in_runs(version: int, contexts: _Array, unit_types: _Array) -> _Array | None:
    if version == 1:
        return None
    return unit_sources.places_in_runs(contexts[:, 0] >= CONTINUES, unit_types % 2)


def _pack_sources(voice: VoiceData) -> bytes:
    version, unit_types = _units_version(voice.models), voice.unit_types
    types = voice.types if version == 1 else unit_records.as_stored(voice.types)
    durations_ms = _durations_ms(types, unit_types, voice.records)
    places = _places_in_runs(version, voice.contexts, unit_types)
    return unit_sources.pack(voice.clips, voice.sources, durations_ms, places)


def _tree_sections(voice: VoiceData, member_bytes: int) -> dict[str, bytes]:
    nodes = trees.to_nodes(voice.preorder, voice.leaf_sizes)
    members = np.argsort(voice.leaves, kind="stable")
    questions, sections = voice.questions, {}
    if voice_info.part_version(voice.models, lib.SAYSO_PART_TREES) > 1:
        asked, nodes["question"] = np.unique(nodes["question"], return_inverse=True)
        questions = questions[asked]
        near = voice.contexts[members, voice.unit_types[members] % 2] % CONTINUES
        sections["tree.near"] = near.tobytes()
    return {
        "tree.questions": questions.tobytes(),
        "tree.nodes": nodes.tobytes(),
        "tree.members": members.astype(f"<u{member_bytes}").tobytes(),
        **sections,
    }


def _spoken_sections(voice: VoiceData, payloads: Payloads) -> container.Contents:
    leaf_types, leaf_sizes = trees.leaf_types(voice.preorder), voice.leaf_sizes
    types = voice.types.copy()
    types["n_nodes"] = np.bincount(leaf_types) - 1
    types["n_members"] = np.bincount(leaf_types, leaf_sizes)
    types["first_node"] = np.cumsum(types["n_nodes"]) - types["n_nodes"]
    types["first_member"] = np.cumsum(types["n_members"]) - types["n_members"]
    member_bytes = 2 if voice.n_units <= 1 << 16 else 4
    sizes = payloads.sizes
    tables = UnitTables(types, voice.records, voice.contexts, sizes)
    header = voice.sample_rate, voice.n_units, member_bytes, voice.median_f0
    return {
        "voice": np.array(header, _HEADER).tobytes(),
        "tuning": voice.tuning.astype("<f4").tobytes(),
        "codec": voice.codec,
        **voice.models,
        **_tree_sections(voice, member_bytes),
        **tables.sections(_units_version(voice.models)),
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
    version = _units_version(voice.models)
    tables = _HEADER.itemsize + 4 * len(voice.tuning)
    tables += len(voice.types) * unit_records.type_bytes(version)
    tables += voice.questions.nbytes if version == 1 else lib.SAYSO_N_FIELDS
    return tables + sum(map(len, whole))


def write(path: str | os.PathLike[str], voice: VoiceData) -> int:
    """Write the file without holding it in memory, and return its size."""
    sections = to_sections(voice)
    with atomic_output(path) as stream:
        stream.writelines(container.pack_in_pieces(sections))
    return container.packed_bytes(sections)


def _from_sections(sections: Mapping[str, memoryview]) -> VoiceData:
    sample_rate, n_units, member_bytes, median_f0 = np.frombuffer(sections["voice"], _HEADER).item()
    version = _units_version(sections)
    tables = UnitTables.read(sections, version, n_units)
    types = tables.types
    nodes = np.frombuffer(sections["tree.nodes"], trees.NODE)
    preorder, leaf_sizes = [], []
    for first, n_nodes, n_members in types[["first_node", "n_nodes", "n_members"]].tolist():
        tree, sizes = trees.from_nodes(nodes[first : first + n_nodes], n_members)
        preorder += tree
        leaf_sizes += sizes
    members = np.frombuffer(sections["tree.members"], f"<u{member_bytes}").reshape(n_units)
    if sum(leaf_sizes) != n_units or (np.sort(members) != np.arange(n_units)).any():
        raise ValueError("the leaves do not hold each unit once")
    payloads = Payloads(sections["audio"], tables.sizes)
    if payloads.n_bytes > len(sections["audio"]):
        raise ValueError("a unit has no sound")
    leaves = np.repeat(np.arange(len(leaf_sizes)), leaf_sizes)[np.argsort(members)]
    unit_types = trees.leaf_types(preorder)[leaves]
    clips, sources = unit_sources.unpack(
        sections["unit.sources"],
        _durations_ms(types, unit_types, tables.codes),
        _places_in_runs(version, tables.contexts, unit_types),
    )
    optional = (n for n in sections if n.startswith(("lang.", "bank.")) or n in _OPTIONAL_SECTIONS)
    return VoiceData(
        sample_rate=sample_rate,
        median_f0=median_f0,
        models={name: sections[name] for name in (*optional, *_MODEL_SECTIONS)},
        tuning=np.frombuffer(sections["tuning"], "<f4"),
        types=types,
        questions=np.frombuffer(sections["tree.questions"], trees.QUESTION),
        preorder=preorder,
        codec=bytes(sections["codec"]),
        clips=clips,
        about=dict(msgpack.unpackb(sections["about"])),
        leaves=leaves,
        records=tables.codes,
        contexts=tables.contexts,
        sources=sources,
        payloads=payloads,
    )


def read(path: str | os.PathLike[str], *, verify: bool = True) -> VoiceData:
    sections = container.read(path, verify=verify)
    if "voice" not in sections:
        raise SaysoError(f"{path}: not a Sayso voice.")
    try:
        voice_info.check_versions(sections, str(path))
        return _from_sections(sections)
    except (LookupError, ValueError, TypeError, StopIteration, zlib.error) as error:
        raise container.damaged(str(path), "its tables") from error
