"""Merging findings, and the card of a clip that was cut from a long recording."""

import base64
import io
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import soundfile

from sayso.builder.align.alignment import Alignment
from sayso.builder.detect.findings import Finding
from sayso.formats.corpus import Clip, Part
from sayso.formats.phoneset import PAUSE, PhoneDefinition
from sayso.formats.review import Decision
from sayso.tools.check.cards import make_card
from sayso.tools.check.suspects import choose, merge

RATE = 8000
SAMPLES = np.random.default_rng(0).integers(-999, 999, 20 * RATE, np.int16)
PHONES = (PAUSE, PhoneDefinition("AA", frozenset({"vowel"})))


def utterance(name, part_of=None):
    """Twenty seconds, with a phone in each tenth of a second."""
    rows = [(0, 1, 1, i / 10, i / 10 + 0.05, (i + 1) / 10) for i in range(200)]
    transcript = SimpleNamespace(
        clip=Clip(name, "Ah.", Path("a.wav"), part_of),
        name=name,
        analysis=SimpleNamespace(sample_rate=RATE, load=lambda: SimpleNamespace(samples=SAMPLES)),
        words=[SimpleNamespace(spelling="ah")],
    )
    return SimpleNamespace(transcript=transcript, alignment=Alignment.from_rows(rows))


def finding(clip, start, end, severity, label="AA", detector="duration"):
    return Finding(clip, start, end, label, detector, "is odd", severity)


def test_findings_that_overlap_or_touch_are_one_suspect_as_bad_as_its_worst():
    findings = [
        finding("a", 1.0, 2.0, 1.5),
        finding("a", 1.1, 1.2, 4),
        finding("a", 2.0, 2.1, 1),
        finding("a", 2.2, 2.3, 5),
        finding("b", 1.0, 1.1, 2),
        finding("c", 0.1, 0.2, 3),
        finding("c", 1.0, 2.0, 1.2, label=""),
        finding("c", 9.0, 9.1, 1.1),
    ]
    suspects = merge(findings, [utterance(name) for name in "abc"])
    assert [(s.recording, [f.severity for f in s.findings]) for s in suspects] == [
        ("a", [5]),
        ("a", [4, 1.5, 1]),
        ("c", [1.2, 3, 1.1]),
        ("b", [2]),
    ]
    assert suspects[1].span_seconds == (1.0, 2.1)


def test_the_cause_comes_before_its_symptoms():
    symptoms = [finding("a", 1.0, 1.1, 9, detector="confidence"), finding("a", 1.1, 1.2, 4)]
    word = finding("a", 1.0, 1.3, 2, "cat", "transcript")
    text, misfit = finding("a", 0, 9, 1.1, "", "transcript"), finding("a", 0, 9, 3, "", "alignment")
    for causes in ([word], [text, misfit, word]):
        [suspect] = merge([*symptoms, *causes[::-1]], [utterance("a")])
        assert suspect.findings == (*causes, *symptoms)


def test_decided_suspects_make_room_for_the_next():
    suspects = merge([finding("a", i, i + 0.2, 9 - i) for i in range(6)], [utterance("a")])
    decisions = [Decision("a", 0.02, 0.18, True), Decision("a", 1.0, 1.1, False)]
    # The second has a phone that is still undecided.
    assert [suspect.rank for suspect in choose(suspects, decisions, 2)] == [1, 2, 3]


def test_a_part_is_decided_in_its_recordings_time_and_heard_exactly(tmp_path):
    part = utterance("book-0003", Part("book", Path("book.mp3"), 600.0))
    card = make_card(PHONES, tmp_path, merge([finding("book-0003", 2.0, 2.2, 2)], [part])[0])
    assert (card["recording"], card["start_ms"], card["end_ms"]) == ("book", 602_000, 602_200)
    assert card["middles_ms"] == [602_050, 602_150]
    assert ["AA1", 602_000, 602_100] in card["tiers"]["phones"]
    heard, _ = soundfile.read(io.BytesIO(base64.b64decode(card["flac"])), dtype="int16")
    assert np.array_equal(heard, SAMPLES[12_000:21_600])


def test_a_whole_clip_is_decided_whole_but_only_its_start_is_carried(tmp_path):
    card = make_card(PHONES, tmp_path, merge([finding("a", 1, 19, 2, "")], [utterance("a")])[0])
    assert (card["start_ms"], card["end_ms"], card["excerpt_ms"]) == (0, 20_000, [0, 8000])
    assert len(card["middles_ms"]) == 200
