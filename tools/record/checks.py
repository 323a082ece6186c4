"""What may be wrong with a take, each with what to do about it. The person has the last word."""

from collections.abc import Iterator, Sequence

import numpy as np

from sayso.builder.analysis.clipping import clipped_seconds
from sayso.builder.clean.measure import colour_distance_db
from sayso.tools.record.reading import ReadingCheck
from sayso.tools.record.sound import Sound
from sayso.tools.record.takes import Measures, Problem, Take

KINDS = ("silent", "quiet", "clipped", "noisy", "cut", "misread", "unlike")
QUIET_DB = -42.0  # under this, 16 bits and a cheap input's own hiss begin to tell
RETAKE_SNR_DB = 22.0  # the build removes noise, but under this at a cost that can be heard
_CLIPPED_MS = 6
_EDGE_FRAMES, _EDGE_RANGE_DB = 4, 18.0
_SITTING_GAP_SECONDS = 1800
_ENOUGH_TAKES = 5
# Words alone sway one take's colour by up to 3.6 dB, and the mean of five by far less.
_ONE_COLOUR_DB, _MEAN_COLOUR_DB, _LEVEL_DB = 5.0, 2.8, 9.0
_LEAST_TO_COMPARE_SECONDS = 1.0  # less has too few sounds to show a colour


def is_clipped(sound: Sound) -> bool:
    """At full scale, or at the ceiling of something before the computer."""
    n_ms = len(clipped_seconds(sound.samples, sound.sample_rate))
    return sound.is_at_full_scale or n_ms >= _CLIPPED_MS


def _sound_problems(sound: Sound) -> Iterator[Problem]:
    if is_clipped(sound):
        advice = "Move back from the microphone a little, or turn its level down."
        yield Problem("clipped", f"It was too loud, and is distorted. {advice}")
    elif sound.measured.speech_db < QUIET_DB:
        advice = "Bring the microphone closer, or turn its level up. Do not strain."
        yield Problem("quiet", f"It was very quiet. {advice}")
    if sound.measured.snr_db < RETAKE_SNR_DB:
        advice = "Wait for it to pass or turn it off, or bring the microphone closer."
        yield Problem("noisy", f"There was noise behind your voice. {advice}")


def _edge_problem(sound: Sound) -> Problem | None:
    loud = sound.is_speech & (sound.levels_db > sound.measured.speech_db - _EDGE_RANGE_DB)
    if loud[-_EDGE_FRAMES:].any():
        return Problem("cut", "The end was cut off. Finish the last word before you stop.")
    if loud[:_EDGE_FRAMES].any():
        return Problem("cut", "The start was cut off. Wait a moment before you speak.")
    return None


def _sittings(earlier: Sequence[Take], now: float) -> tuple[Sequence[Take], Sequence[Take]]:
    """The takes of the earlier sittings, and of this one."""
    first = len(earlier)
    while first and now - earlier[first - 1].time < _SITTING_GAP_SECONDS:
        first, now = first - 1, earlier[first - 1].time
    return earlier[:first], earlier[first:]


def _comparable(takes: Sequence[Take]) -> list[Measures]:
    return [take.measures for take in takes if take.measures]


def _unlike(measures: Measures, earlier: Sequence[Take], now: float) -> Problem | None:
    before, sitting = _sittings(earlier, now)
    if any(problem.kind == "unlike" for take in sitting for problem in take.problems or ()):
        return None  # the person has heard this today, and kept the take
    is_later = len(_comparable(before)) >= _ENOUGH_TAKES
    if len(usual := _comparable(before if is_later else earlier)) < _ENOUGH_TAKES:
        return None
    than = "in your earlier sittings" if is_later else "before"
    advice = "Use the same microphone and room, and sit as you did then."
    change_db = measures.speech_db - np.median([other.speech_db for other in usual])
    if abs(change_db) > _LEVEL_DB:
        how = "louder" if change_db > 0 else "quieter"
        return Problem("unlike", f"You sound much {how} than {than}. {advice}")
    colour_db = np.median([other.colour_db for other in usual], axis=0)
    latest = np.array([m.colour_db for m in [*_comparable(sitting), measures][-_ENOUGH_TAKES:]])
    has_drifted = (
        is_later
        and len(latest) == _ENOUGH_TAKES
        and colour_distance_db(latest.mean(axis=0), colour_db) > _MEAN_COLOUR_DB
    )
    if has_drifted or colour_distance_db(latest[-1], colour_db) > _ONE_COLOUR_DB:
        advice += " If your voice is tired, rest."
        return Problem("unlike", f"The tone is not the same as {than}. {advice}")
    return None


def check_take(
    take: Take, sound: Sound, reading: ReadingCheck, earlier: Sequence[Take], is_phrase: bool
) -> tuple[list[Problem], Measures | None]:
    """`earlier` are the takes that the voice uses, oldest first."""
    if not sound.is_speech.any():
        advice = "See that the microphone is on, and that the level moves when you speak."
        return [Problem("silent", f"No speech was heard. {advice}")], None
    problems = list(_sound_problems(sound))
    if cut := _edge_problem(sound):
        problems.append(cut)
    else:
        paces = [other.seconds_per_phone for other in _comparable(earlier)]
        usual = float(np.median(paces)) if len(paces) >= _ENOUGH_TAKES else None
        problems += reading.problems(sound, take.text, usual, is_phrase=is_phrase)
    if is_phrase or sound.speech_seconds < _LEAST_TO_COMPARE_SECONDS:
        return problems, None
    colour_db = sound.measured.colour_db.astype(float).round(1).tolist()
    pace = sound.speech_seconds / reading.count_phones(take.text)
    measures = Measures(sound.measured.speech_db, colour_db, pace)
    if not problems and (unlike := _unlike(measures, earlier, take.time)):
        problems.append(unlike)
    return problems, measures
