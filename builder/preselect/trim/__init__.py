"""Shrinks a voice's language and target model, so that a small file has room for units."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sayso.builder import workers
from sayso.builder.preselect.trim.language import trim_language
from sayso.builder.preselect.trim.network import distil_network
from sayso.builder.preselect.trim.texts import Texts
from sayso.formats.container import Sections
from sayso.formats.voice import VoiceData

LEFT_OUT = "left_out"  # a key of a voice's `about`
# Sizes of the file, and the share of it that each may take there. docs/size.md has the trials.
_LANGUAGE_SHARES = ((0.3e6, 1e6, 1.5e6, 2.5e6), (0.21, 0.14, 0.14, 0.26))
_NETWORK_SHARES = ((0.3e6, 1e6, 2e6), (0.08, 0.06, 0.1))
_WORTH_TRIMMING = 0.85  # a part is left whole if it could keep this much of itself


def _language_bytes(models: Sections) -> int:
    return sum(len(data) for name, data in models.items() if name.startswith("lang."))


def left_out(voice: VoiceData) -> dict[str, str]:
    """For each part that was trimmed, what it lost."""
    lost = voice.about.get(LEFT_OUT)
    return {str(part): str(what) for part, what in lost.items()} if isinstance(lost, dict) else {}


def with_left_out(voice: VoiceData, lost: Mapping[str, str]) -> VoiceData:
    return replace(voice, about={**voice.about, LEFT_OUT: {**left_out(voice), **lost}})


def trim_models(voice: VoiceData, texts: Texts, max_bytes: int, spare_bytes: float) -> VoiceData:
    """`spare_bytes` are what the file would have left if it kept everything, or lacks."""
    whole = np.array([_language_bytes(voice.models), len(voice.models["network"])])
    shares = [np.interp(max_bytes, *table) for table in (_LANGUAGE_SHARES, _NETWORK_SHARES)]
    budgets = max_bytes * np.array(shares)
    budgets = np.maximum(budgets, whole * (1 + spare_bytes / whole.sum()))
    if (budgets >= _WORTH_TRIMMING * whole).all():
        return voice
    models = {name: bytes(data) for name, data in voice.models.items()}
    steps = ("Trimming the language", trim_language), ("Distilling the model", distil_network)
    jobs = [
        workers.start(step, trim, models, texts, int(budget))
        for (step, trim), budget, n_bytes in zip(steps, budgets, whole, strict=True)
        if budget < _WORTH_TRIMMING * n_bytes
    ]
    for made, lost in [wait() for wait in jobs]:
        voice = with_left_out(replace(voice, models={**voice.models, **made}), lost)
    return voice
