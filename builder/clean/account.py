"""What the cleaning measured and did, in plain words."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from sayso.builder.clean.bands import CENTRES_HZ
from sayso.builder.clean.measure import REVERBERANT_SECONDS
from sayso.builder.clean.plan import Cleaning, Sitting

_REGIONS = {"bass": (0, 400), "middle": (400, 2500), "treble": (2500, math.inf)}
_SITTINGS_SHOWN, _NAMES_SHOWN = 8, 5
_LEVEL_DB = 3.0  # between sittings, to be worth a word


def _count(n: int, noun: str) -> str:
    return f"{n:,} {noun}{'' if n == 1 else 's'}"


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMES_SHOWN:,} more" if names[_NAMES_SHOWN:] else ""
    return ", ".join(names[:_NAMES_SHOWN]) + more


def _colour(sitting: Sitting) -> str:
    by_region = {
        name: float(sitting.colour_db[(low <= CENTRES_HZ) & (high > CENTRES_HZ)].mean())
        for name, (low, high) in _REGIONS.items()
    }
    most, least = (
        max(by_region, key=by_region.__getitem__),
        min(by_region, key=by_region.__getitem__),
    )
    if (excess_db := by_region[most] - by_region[least]) < sitting.colour_offset_db:
        return f"a colour {sitting.colour_offset_db:.0f} dB from the usual, matched"
    return f"{excess_db:.0f} dB more {most} against {least} than usual, matched"


def _measured(sitting: Sitting, cleaning: Cleaning, loudest_db: float) -> Iterator[str]:
    treatments = [cleaning.treatments.get(name) for name in sitting.names]
    removed = all(t and t.noisy_snr_db is not None for t in treatments)
    noise = f"noise {sitting.snr_db:.0f} dB under the speech"
    yield ("noise unknown" if math.isnan(sitting.snr_db) else noise) + ", removed" * removed
    if sitting.hum_hz:
        yield f"a {sitting.hum_hz} Hz hum {sitting.hum_under_speech_db:.0f} dB under it, removed"
    if sitting.is_coloured:
        yield _colour(sitting)
    if (under_db := loudest_db - sitting.speech_db) > _LEVEL_DB:
        yield f"{under_db:.0f} dB quieter than the loudest, matched"
    if sitting.decay_seconds > REVERBERANT_SECONDS:
        yield "the room echoes, which stays: speak closer to the microphone, among soft things"


def describe(cleaning: Cleaning) -> list[str]:
    """Lines for people. There are none if nothing was measured."""
    sittings, treatments = cleaning.sittings, cleaning.treatments
    if not sittings:
        return []
    n_clips = sum(len(sitting.names) for sitting in sittings)
    done = f"{len(treatments):,} of {_count(n_clips, 'clip')} cleaned"
    lines = [f"{_count(len(sittings), 'sitting')}; {done if treatments else 'nothing to clean'}"]
    loudest_db = max(sitting.speech_db for sitting in sittings)
    largest = np.argsort([-len(sitting.names) for sitting in sittings], kind="stable")
    for sitting in (sittings[index] for index in sorted(largest[:_SITTINGS_SHOWN])):
        facts = "; ".join(_measured(sitting, cleaning, loudest_db))
        lines.append(f"{_count(len(sitting.names), 'clip')} from {sitting.names[0]}: {facts}")
    if n_more := len(largest[_SITTINGS_SHOWN:]):
        lines.append(f"and {_count(n_more, 'smaller sitting')}")
    if cleaning.noisy_strays:
        lines.append(f"noise removed from single clips: {_some(cleaning.noisy_strays)}")
    if cleaning.coloured_strays:
        lines.append(f"colour matched in single clips: {_some(cleaning.coloured_strays)}")
    return lines
