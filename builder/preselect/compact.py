"""What the smallest voices give up besides their models, to keep a few more units."""

from dataclasses import replace

import numpy as np

from sayso.builder.preselect.limits import Limits, merge_leaves
from sayso.builder.preselect.trim import with_left_out
from sayso.formats.voice import VoiceData

COMPACT_BYTES = 1_000_000  # up to this size
_LEAF_UNITS = 5  # the search looks at most of a small tree's units anyway


def compact(voice: VoiceData, limits: Limits) -> VoiceData:
    """With fewer nodes in its trees, and no record of where each unit was spoken."""
    if limits.most >= voice.n_units:
        voice = merge_leaves(voice, np.ones(voice.n_units, bool), _LEAF_UNITS)
    sources, lengths_ms = np.zeros_like(voice.sources), np.round(voice.durations_ms)
    sources["start_ms"] = np.cumsum(lengths_ms) - lengths_ms  # end to end, which takes no bytes
    voice = replace(voice, clips=["-"], sources=sources)
    return with_left_out(voice, {"sources": "which recording each unit came from"})
