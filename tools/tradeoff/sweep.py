"""Makes the voice of each point, and measures them all beside the peers."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import soundfile

from sayso import SaysoError
from sayso.builder.codec import describe
from sayso.builder.options import ShrinkOptions
from sayso.builder.preselect import preselect_and_encode
from sayso.formats import voice as voice_file
from sayso.formats.atomic import write_bytes
from sayso.runtime._native import lib
from sayso.tools.bench.measure import Engine, Sayso, Speed, measure_speed
from sayso.tools.messages import describe_error, warn
from sayso.tools.tradeoff.device import count_instructions
from sayso.tools.tradeoff.others import RecordedPeer
from sayso.tools.tradeoff.points import Plan, Point
from sayso.tools.tradeoff.recogniser import Recogniser
from sayso.tools.word_scores import word_error_rate

_TIMED_SENTENCES = 100
_PASSES = 3
_SAMPLE_SENTENCES = 2


@dataclass(frozen=True)
class Yardstick:
    """What every point is measured on."""

    sentences: Sequence[str]  # held out from the usage text
    language_tag: str
    recogniser: Recogniser | None
    n_recognised: int

    @property
    def heard(self) -> Sequence[str]:
        """The sentences whose sound is needed."""
        return self.sentences[: max(self.n_recognised if self.recogniser else 0, _SAMPLE_SENTENCES)]

    def wer(self, engine: Engine | RecordedPeer) -> float | None:
        if self.recogniser is None:
            return None
        sentences = self.sentences[: self.n_recognised]
        heard = [self.recogniser(*engine.samples(sentence)) for sentence in sentences]
        return word_error_rate(sentences, heard, self.language_tag)

    def sample_text(self) -> str:
        return " ".join(self.sentences[:_SAMPLE_SENTENCES])

    def sample_flac(self, engine: Engine | RecordedPeer) -> bytes:
        sounds, rates = zip(*map(engine.samples, self.sentences[:_SAMPLE_SENTENCES]), strict=True)
        stream = io.BytesIO()
        soundfile.write(stream, np.concatenate(sounds), rates[0], format="FLAC")
        return stream.getvalue()


def make_voices(
    full: voice_file.VoiceData, plans: Iterable[Plan], folder: Path
) -> list[tuple[Plan, Path]]:
    """Plans with the same options share a file. One that cannot be met is left out."""
    made: list[tuple[Plan, Path]] = []
    for plan in plans:
        path = next((path for other, path in made if other.options == plan.options), None)
        if path is None:
            try:
                voice = preselect_and_encode(full, plan.options)
            except SaysoError as error:
                warn(f'left out "{plan.label}": {describe_error(error)}')
                continue
            path = folder / (re.sub(r"[^\w.]+", "-", plan.label) + ".voice")
            write_bytes(path, voice_file.to_bytes(voice))
        made.append((plan, path))
    return made


def _point(
    sweep: str, label: str, engine: Engine | RecordedPeer, speed: Speed, yardstick: Yardstick
) -> Point:
    return Point(
        sweep, label, engine.n_bytes or None, speed.rtf, speed.first_audio_ms, yardstick.wer(engine)
    )


def measure_points(
    voices: Sequence[tuple[Plan, Path]], peers: Sequence[Engine], yardstick: Yardstick
) -> tuple[list[Point], list[bytes]]:
    """A point and a sample of its speech for each voice, and then for each peer."""
    ours = [Sayso(path, plan.tuning) for plan, path in voices]
    speeds = measure_speed([*ours, *peers], yardstick.sentences[:_TIMED_SENTENCES], _PASSES)
    points = []
    for (plan, path), engine, speed in zip(voices, ours, speeds, strict=False):
        voice = voice_file.read(path, verify=False)
        points.append(
            replace(
                _point(plan.sweep, plan.label, engine, speed, yardstick),
                mean_cost=engine.mean_cost(yardstick.sentences),
                memory_bytes=lib.sayso_synth_bytes(),
                units=voice.n_units,
                leaves=len(voice.leaf_sizes),
                codec=describe(voice.codec),
            )
        )
    for peer, speed in zip(peers, speeds[len(ours) :], strict=True):
        points.append(_point("peer", peer.name, peer, speed, yardstick))
    return points, [yardstick.sample_flac(engine) for engine in (*ours, *peers)]


def recorded_points(
    recorded: Sequence[RecordedPeer], measured: Sequence[Point], yardstick: Yardstick
) -> tuple[list[Point], list[bytes]]:
    """Of the peers that were not measured now. Their times are scaled by a peer of both runs."""
    now = {point.label: point.rtf for point in measured if point.sweep == "peer"}
    scale = next((now[p.name] / p.rtf for p in recorded if p.name in now and p.rtf), 1)
    peers = [peer for peer in recorded if peer.name not in now]
    points = [
        _point("peer", p.name, p, Speed(scale * p.rtf, scale * p.first_audio_ms, 0), yardstick)
        for p in peers
    ]
    return points, [yardstick.sample_flac(peer) for peer in peers]


def with_instructions(
    points: Sequence[Point], voices: Sequence[tuple[Plan, Path]], sentences: Sequence[str]
) -> list[Point]:
    """For the sweep of sizes. `points` starts with those of `voices`."""
    counted = list(points)
    for index, (plan, path) in enumerate(voices):
        if plan.sweep == "size":
            count = count_instructions(path, sentences)
            counted[index] = replace(points[index], instructions=count)
    return counted


def whole(path: Path) -> tuple[Plan, Path]:
    return Plan("full", "all units", ShrinkOptions(preselect="none")), path
