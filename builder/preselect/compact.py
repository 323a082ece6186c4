"""What suits a voice with few units: smaller tables, and more prosody modification."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from sayso.builder.preselect.limits import Limits, merge_leaves
from sayso.builder.preselect.trim import with_left_out
from sayso.formats.voice import VoiceData
from sayso.runtime._engine import TUNING_NAMES

COMPACT_BYTES = 1_000_000  # up to this size
_LEAF_UNITS = 5  # the search looks at most of a small tree's units anyway
# Counts of units, and the least `mend_duration` there: with few, none has quite the right length.
_MEND_DURATION = ((7000, 20_000), (0.85, 0.4))


def compact(voice: VoiceData, limits: Limits) -> VoiceData:
    """With fewer nodes in its trees, and no record of where each unit was spoken."""
    if limits.most >= voice.n_units:
        voice = merge_leaves(voice, np.ones(voice.n_units, bool), _LEAF_UNITS)
    sources, lengths_ms = np.zeros_like(voice.sources), np.round(voice.durations_ms)
    sources["start_ms"] = np.cumsum(lengths_ms) - lengths_ms  # end to end, which takes no bytes
    voice = replace(voice, clips=["-"], sources=sources)
    return with_left_out(voice, {"sources": "which recording each unit came from"})


def retune(voice: VoiceData, users_settings: Collection[str]) -> VoiceData:
    if "mend_duration" in users_settings or voice.n_units >= _MEND_DURATION[0][-1]:
        return voice
    tuning, at = voice.tuning.copy(), TUNING_NAMES.index("mend_duration")
    tuning[at] = max(tuning[at], round(float(np.interp(voice.n_units, *_MEND_DURATION)), 2))
    return replace(voice, tuning=tuning)
