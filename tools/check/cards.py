"""All that the page shows of one suspect, as JSON."""

import base64
import io
import os
from pathlib import Path
from typing import Any

import soundfile

from sayso.builder.pronouncer import PhoneSet
from sayso.formats import review
from sayso.tools.check.suspects import Suspect
from sayso.tools.check.textgrids import tiers_of

Card = dict[str, Any]
_CONTEXT_SECONDS = 0.5  # on each side: enough to hear the word, against the page's size
_MAX_EXCERPT_SECONDS = 8.0


def _excerpt_seconds(suspect: Suspect, clip_seconds: float) -> tuple[float, float]:
    start, end = suspect.span_seconds
    if suspect.is_whole_clip:  # its silent ends tell nothing
        start, end = suspect.utterance.alignment.times[[0, -1], [0, 2]].tolist()
    first = max(min(start, clip_seconds) - _CONTEXT_SECONDS, 0)
    return first, min(end + _CONTEXT_SECONDS, first + _MAX_EXCERPT_SECONDS, clip_seconds)


def make_card(phone_set: PhoneSet, review_folder: Path, suspect: Suspect) -> Card:
    """Every time on it is in ms, counted in the recording that decisions name."""
    clip, recording = suspect.utterance.transcript.clip, suspect.utterance.transcript.analysis
    samples, rate = recording.load().samples, recording.sample_rate
    first, last = _excerpt_seconds(suspect, len(samples) / rate)
    start, end = (0.0, len(samples) / rate) if suspect.is_whole_clip else suspect.span_seconds
    ms = suspect.recording_ms
    # Lossless, since a codec's faults would be taken for the recording's.
    audio = io.BytesIO()
    soundfile.write(audio, samples[round(first * rate) : round(last * rate)], rate, format="FLAC")

    return {
        "rank": suspect.rank,
        "recording": suspect.recording,
        "start_ms": ms(start),
        "end_ms": max(ms(end), ms(start) + 1),
        "middles_ms": suspect.middles_ms,
        "is_whole_clip": suspect.is_whole_clip,
        "text": clip.text or "",
        "findings": [
            {
                "detector": finding.detector,
                "label": finding.label,
                "reason": finding.reason,
                "start_ms": ms(finding.start_seconds),
                "end_ms": ms(finding.end_seconds),
            }
            for finding in suspect.findings
        ],
        "excerpt_ms": [ms(first), ms(last)],
        "sample_rate": rate,
        "flac": base64.b64encode(audio.getvalue()).decode(),
        "tiers": {
            name: [
                [s.name, ms(s.start_seconds), ms(s.end_seconds)]
                for s in tier
                if s.end_seconds > first and s.start_seconds < last
            ]
            for name, tier in tiers_of(suspect.utterance, phone_set).items()
        },
        "audio_path": os.path.abspath(clip.audio_path),
        "audio_start_ms": ms(0),
        "textgrid_path": os.path.abspath(review.labels_path(review_folder, clip.name)),
        "is_corrected": review.corrected_labels(review_folder, clip.name) is not None,
    }
