"""The points of a sweep: how each voice is made, and what is measured of it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from sayso.builder.options import ShrinkOptions

SWEEPS = ("size", "limits", "method", "kbps", "beam", "paper")
_LIMITS = ((2, None), (4, None), (1, 4), (1, 8))  # the least and most units in a leaf
_KBPS = (10, 14, 18, 24, 32)
_BEAMS = (1, 2, 4, 8, 32)
_SAME_SIZE = 1.01  # voices that were asked for one size differ by a few bytes, which is no merit


@dataclass(frozen=True)
class Plan:
    sweep: str
    label: str
    options: ShrinkOptions
    tuning: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Point:
    """A row of the CSV. What does not apply, or was not measured, is None."""

    sweep: str
    label: str
    bytes: int | None
    rtf: float
    first_audio_ms: float
    wer: float | None
    mean_cost: float | None = None
    memory_bytes: int | None = None  # one synthesiser, besides the mapped voice
    units: int | None = None
    leaves: int | None = None
    codec: str | None = None
    is_pareto: bool = False
    instructions: float | None = None  # of a Cortex-M4F, for a second of speech


def plans(
    sweeps: Sequence[str], sizes: Sequence[int], sentences: Sequence[str] | None, is_coded: bool
) -> Iterator[Plan]:
    """Each sweep moves one setting, and all but the first hold the size at the middle one."""
    usual = ShrinkOptions(usage=sentences, size=sorted(sizes)[len(sizes) // 2])
    if "size" in sweeps:
        for size in sorted(sizes):
            yield Plan("size", f"{size / 1e6:g} MB", replace(usual, size=size))
    if "limits" in sweeps:
        for least, most in _LIMITS:
            label = f"at most {most} a leaf" if most else f"at least {least} a leaf"
            yield Plan("limits", label, replace(usual, min_per_leaf=least, max_per_leaf=most))
    if "method" in sweeps:
        for method in ("loss", "usage", "first"):
            yield Plan("method", f"by {method}", replace(usual, preselect=method))
    if "kbps" in sweeps and not is_coded:
        for kbps in _KBPS:
            yield Plan("kbps", f"{kbps} kbit/s", replace(usual, kbps=kbps))
    if "beam" in sweeps:
        for beam in _BEAMS:
            yield Plan("beam", f"beam {beam}", usual, {"beam": beam})


def quality(point: Point, by_wer: bool) -> float | None:
    """Lower is better."""
    return point.wer if by_wer else point.mean_cost


def mark_pareto(points: Sequence[Point]) -> list[Point]:
    """Mark the points that no other beats on both size and quality: WER if all have it, or cost."""
    by_wer = all(point.wer is not None for point in points)
    scores = [(point.bytes, quality(point, by_wer)) for point in points]
    known = [(size, value) for size, value in scores if size and value is not None]
    front = [
        (size, value)
        for size, value in known
        if not any(
            s <= _SAME_SIZE * size if v < value else s < size and v == value for s, v in known
        )
    ]
    return [
        replace(point, is_pareto=score in front)
        for point, score in zip(points, scores, strict=True)
    ]
