"""Cleans home recordings: removes noise and hum, and matches the sittings to each other.

This stage only measures and decides. The analysis applies each clip's treatment as it reads the
clip, so nothing is written but the cache, and a clean clip keeps its very samples.
"""

from sayso.builder.clean.plan import Cleaning, plan
from sayso.builder.clean.survey import survey
from sayso.builder.clips import Clips
from sayso.formats.corpus import Clip


def clean(clips: Clips[Clip], denoise: str) -> Cleaning:
    measured = {} if denoise == "off" else survey(clips.kept)
    return plan(measured, always_denoise=denoise == "on") if measured else Cleaning()
