"""Shrinks a voice's language and target model, so that a small file has room for units."""

import functools
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sayso.builder import workers
from sayso.builder.preselect.trim.language import trim_language
from sayso.builder.preselect.trim.network import distil_network
from sayso.builder.preselect.trim.texts import Texts, Trimmed
from sayso.formats.container import Sections
from sayso.formats.voice import VoiceData

LEFT_OUT = "left_out"  # a key of a voice's `about`
# Sizes of the file, and the share of it that each may take there.
_LANGUAGE_SHARES = ((0.3e6, 1e6, 1.5e6, 2.5e6), (0.21, 0.14, 0.14, 0.26))
_NETWORK_SHARES = ((0.3e6, 1e6, 2e6), (0.11, 0.07, 0.1))
_WORTH_TRIMMING = 0.85  # a part is left whole if it could keep this much of itself


def _language_bytes(models: Sections) -> int:
    return sum(len(data) for name, data in models.items() if name.startswith("lang."))


def left_out(voice: VoiceData) -> dict[str, str]:
    """For each part that was trimmed, what it lost."""
    lost = voice.about.get(LEFT_OUT)
    return {str(part): str(what) for part, what in lost.items()} if isinstance(lost, dict) else {}


def with_left_out(voice: VoiceData, lost: Mapping[str, str]) -> VoiceData:
    return replace(voice, about={**voice.about, LEFT_OUT: {**left_out(voice), **lost}})


@functools.lru_cache(maxsize=1)  # a sweep makes many voices of one size
def _trim(
    models: tuple[tuple[str, bytes], ...], texts: Texts, budgets: tuple[int | None, ...]
) -> list[Trimmed]:
    steps = ("Trimming the language", trim_language), ("Distilling the model", distil_network)
    jobs = [
        workers.start(step, trim, dict(models), texts, budget)
        for (step, trim), budget in zip(steps, budgets, strict=True)
        if budget is not None
    ]
    return [wait() for wait in jobs]


def trim_models(voice: VoiceData, texts: Texts, max_bytes: int, spare_bytes: float) -> VoiceData:
    """`spare_bytes` are what the file would have left if it kept everything, or lacks."""
    whole = np.array([_language_bytes(voice.models), len(voice.models["network"])])
    shares = np.array(
        [np.interp(max_bytes, *table) for table in (_LANGUAGE_SHARES, _NETWORK_SHARES)]
    )
    allowed = np.maximum(max_bytes * shares, whole * (1 + spare_bytes / whole.sum()))
    is_trimmed = allowed < _WORTH_TRIMMING * whole
    if not is_trimmed.any():
        return voice
    budgets = tuple(int(n) if trims else None for n, trims in zip(allowed, is_trimmed, strict=True))
    models = tuple((name, bytes(data)) for name, data in voice.models.items())
    for made, lost in _trim(models, texts, budgets):
        voice = with_left_out(replace(voice, models={**voice.models, **made}), lost)
    return voice
