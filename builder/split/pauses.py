"""Where to cut a recording: at its silences, into stretches of about a sentence."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
from scipy import ndimage

from sayso.builder.arrays import Floats, Ints

Span = tuple[int, int]  # a first frame, and one past the last
FRAMES_A_SECOND = 100
_HUM_HZ = 120.0  # rumble and mains hum would fill the pauses
_DIGITAL_SILENCE_DB = -100.0  # left by an editor, so it says nothing of the room
_FLOOR_FRAMES = 2000  # holds several pauses, yet follows a change of room or take
_MIN_RISE_DB, _RISE_SHARE = 6.0, 0.25  # of the way from floor to speech; more loses fricatives
_MAX_RANGE_DB = 45.0  # what is this far under speech is a pause, however quiet the room
_CLICK_FRAMES = 5  # a sound this short does not end a pause
_PAUSE_FRAMES = 30  # never the closure of a stop
_BRIEF_PAUSE_FRAMES = 10  # seldom one
_USUAL_FRAMES = 350  # of speech between pauses; less cuts inside sentences, more runs them together
_LONG_PAUSE_FRAMES = 100  # never kept inside a part
_MARGIN_FRAMES = 25  # holds weak onsets and releases, and the silence that an aligner expects
_MIN_WORD_FRAMES = 15
_MIN_FRAMES, _MAX_FRAMES = 120, 1450  # of speech in a part, without the margins


def frame_samples(sample_rate: int) -> int:
    return round(sample_rate / FRAMES_A_SECOND)


def levels_db(blocks: Iterable[Floats], sample_rate: int) -> Floats:
    """The level of each frame, which is all that is held of a long recording."""
    width = frame_samples(sample_rate)
    from scipy import signal  # slow to load, and most builds have no long recording

    high_pass = signal.butter(2, _HUM_HZ, "highpass", fs=sample_rate, output="sos")
    state, left, powers = np.zeros((1, 2)), np.zeros(0), [np.zeros(0)]
    for block in filter(len, blocks):
        filtered, state = signal.sosfilt(high_pass, block, zi=state)
        samples = np.concatenate([left, filtered])
        whole, left = np.split(samples, [len(samples) // width * width])
        powers.append(np.square(whole).reshape(-1, width).mean(axis=1))
    return np.asarray(10 * np.log10(np.concatenate(powers) + 1e-12))


def _thresholds_db(levels: Floats) -> Floats:
    """For each frame, the level that parts speech from silence."""
    live = levels[levels > _DIGITAL_SILENCE_DB]
    loud = live[live > np.percentile(live, 5) + _MIN_RISE_DB] if len(live) else live
    if not len(loud):
        return np.full(len(levels), np.inf)
    speech_db = float(np.percentile(loud, 90))
    thresholds = []
    for window in np.array_split(levels, max(1, len(levels) // _FLOOR_FRAMES)):
        live = window[window > _DIGITAL_SILENCE_DB]
        floor_db = float(np.percentile(live, 5)) if len(live) else _DIGITAL_SILENCE_DB
        rise_db = max(_MIN_RISE_DB, _RISE_SHARE * (speech_db - floor_db))
        thresholds.append(np.full(len(window), max(floor_db + rise_db, speech_db - _MAX_RANGE_DB)))
    return np.concatenate(thresholds)


def _runs(excess_db: Floats) -> Ints:
    """The starts and the ends of sounds, given each frame's level over the threshold."""
    runs = np.flatnonzero(np.diff(excess_db > 0, prepend=False, append=False)).reshape(-1, 2)
    return np.asarray(runs[runs[:, 1] - runs[:, 0] >= _CLICK_FRAMES].T)


def find_sounds(levels: Floats) -> list[Span]:
    """What lies between pauses, however brief."""
    starts, ends = _runs(levels - _thresholds_db(levels))
    if not len(starts):
        return []
    is_pause = starts[1:] - ends[:-1] >= _BRIEF_PAUSE_FRAMES
    firsts, lasts = starts[np.r_[True, is_pause]], ends[np.r_[is_pause, True]]
    return list(zip(firsts.tolist(), lasts.tolist(), strict=True))


def _phrases(excess_db: Floats) -> list[Span]:
    starts, ends = _runs(excess_db)
    if not len(starts):
        return []
    gaps = starts[1:] - ends[:-1]
    is_pause = gaps >= _PAUSE_FRAMES
    # A brisk or tightly edited reading has too few of those. Its longest and deepest gaps serve.
    n_frames = ends[-1] - starts[0] - gaps[is_pause].sum()
    n_lacking = n_frames // _USUAL_FRAMES - is_pause.sum()
    if n_frames > _MAX_FRAMES and n_lacking > 0:
        brief = np.flatnonzero(~is_pause & (gaps >= _BRIEF_PAUSE_FRAMES))
        depths = [excess_db[ends[i] : starts[i + 1]].sum() for i in brief]
        is_pause[brief[np.argsort(depths, kind="stable")[:n_lacking]]] = True
    phrases = zip(starts[np.r_[True, is_pause]], ends[np.r_[is_pause, True]], strict=True)
    return [(int(start), int(end)) for start, end in phrases if end - start >= _MIN_WORD_FRAMES]


def _join_short(phrases: list[Span]) -> list[Span]:
    """A short phrase joins its nearer neighbour, which is likelier to share its sentence."""
    gaps = [_LONG_PAUSE_FRAMES, *(b[0] - a[1] for a, b in pairwise(phrases)), _LONG_PAUSE_FRAMES]
    joined: list[Span] = []
    for i, (start, end) in enumerate(phrases):
        if gaps[i] < _LONG_PAUSE_FRAMES and (
            joined[-1][1] - joined[-1][0] < _MIN_FRAMES
            or (end - start < _MIN_FRAMES and gaps[i] <= gaps[i + 1])
        ):
            start = joined.pop()[0]
        joined.append((start, end))
    return joined


def _cut_long(span: Span, smooth_db: Floats) -> Iterator[Span]:
    """Speech with no pause is cut where it is quietest."""
    start, end = span
    while end - start > _MAX_FRAMES:
        first, last = start + 2 * _MIN_FRAMES, min(start + _MAX_FRAMES, end - 2 * _MIN_FRAMES)
        cut = first + int(np.argmin(smooth_db[first:last]))
        yield start, cut
        start = cut
    yield start, end


def find_speech(levels: Floats) -> list[Span]:
    smooth_db = ndimage.uniform_filter1d(levels, _PAUSE_FRAMES // 2)
    phrases = _join_short(_phrases(levels - _thresholds_db(levels)))
    return [span for phrase in phrases for span in _cut_long(phrase, smooth_db)]


def with_margins(speech: list[Span], sounds: list[Span], n_frames: int) -> list[Span]:
    """A margin takes at most half of the pause before the next of `sounds`, so none overlap."""
    starts, ends = np.array(sounds).T
    limits = np.r_[0, (ends[:-1] + starts[1:]) // 2, n_frames].tolist()
    spans = []
    for start, end in speech:
        first, last = np.searchsorted(ends, start, "right"), np.searchsorted(starts, end) - 1
        if first <= last:  # an edge in the middle of a sound has no margin
            start = max(start - _MARGIN_FRAMES * (start <= starts[first]), limits[first])
            end = min(end + _MARGIN_FRAMES * (end >= ends[last]), limits[last + 1])
        spans.append((int(start), int(end)))
    return spans
