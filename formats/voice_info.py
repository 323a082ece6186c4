"""The sections by which a voice of version 2 describes itself. See runtime/src/voice/layout.h."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sayso.formats._layout import lib
from sayso.formats.container import Sections
from sayso.formats.errors import SaysoError
from sayso.formats.records import record_type

INFO = record_type("sayso_voice_info")
_NAMED_SETTING = record_type("sayso_named_setting")


def _names(prefix: str) -> dict[int, str]:
    names = (name for name in dir(lib) if name.startswith(prefix))
    numbers = {name: getattr(lib, name) for name in names}
    named = ((n, name) for name, n in numbers.items() if isinstance(n, int))
    return {number: name.removeprefix(prefix).lower() for number, name in sorted(named)}


def info_section(n_phones: int, context_sizes: Sequence[int]) -> bytes:
    """`context_sizes` has the number of values of each context feature, or 0 if it is not read."""
    info = np.zeros((), INFO)
    info["n_phones"], info["n_cepstra"] = n_phones, lib.SAYSO_N_CEPSTRA
    info["n_features"], info["n_outputs"] = lib.SAYSO_N_FEATURES, lib.SAYSO_N_OUTPUTS
    info["versions"] = list(lib.SAYSO_PART_VERSIONS)
    info["n_values"][: len(context_sizes)] = context_sizes
    return info.tobytes()


def part_version(sections: Sections, part: int) -> int:
    if "voice.info" not in sections:
        return 1
    [info] = np.frombuffer(sections["voice.info"], INFO, 1)
    return max(int(info["versions"][part]), 1)


def check_versions(sections: Sections, name: str) -> None:
    """Refuses a voice whose units or trees are laid out in a way that this release cannot read."""
    for part in (lib.SAYSO_PART_UNITS, lib.SAYSO_PART_TREES):
        if part_version(sections, part) > lib.SAYSO_PART_VERSIONS[part]:
            raise SaysoError(f"{name}: made by a newer Sayso; upgrade to open it.")


def describe(sections: Sections) -> dict[str, Any]:
    """For people. A voice of version 1 says nothing."""
    if "voice.info" not in sections:
        return {}
    [info] = np.frombuffer(sections["voice.info"], INFO, 1)
    read = [name for i, name in _names("SAYSO_CONTEXT_").items() if info["n_values"][i]]
    versions = {name: int(info["versions"][i]) for i, name in _names("SAYSO_PART_").items()}
    return {**versions, "context_features": " ".join(read)}


def named_tuning_section(settings: Mapping[str, float]) -> bytes:
    return np.array(sorted(settings.items()), _NAMED_SETTING).tobytes()


def named_tuning(sections: Sections) -> dict[str, float]:
    section = sections.get("tuning.named", b"")
    settings = np.frombuffer(section, _NAMED_SETTING, len(section) // _NAMED_SETTING.itemsize)
    return {name.decode(errors="replace"): value for name, value in settings.tolist()}
