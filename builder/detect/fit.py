"""Clips that the aligner could only force into place. No build uses those, whatever is asked."""

import math
from collections.abc import Sequence

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.arrays import Floats, Ints
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import MAD_TO_DEVIATION

NAME = "alignment"
# A clip fits badly beyond this many robust deviations, and this many times the median misfit.
_DEVIATIONS, _RATIO = 5.0, 1.5
_SHORT_CLIP_PHONES = 20
_BEST_SHARE = 0.8


def _severity(misfits: Floats, sizes: Ints) -> Floats:
    median = np.median(misfits)
    spread = MAD_TO_DEVIATION * np.median(np.abs(misfits - median))
    # The misfit of a few phones strays further by chance, as in a one-word prompt.
    leeway = np.sqrt(np.maximum(_SHORT_CLIP_PHONES / sizes, 1))
    limits = max(_DEVIATIONS * spread, (_RATIO - 1) * median, 1e-6) * leeway
    return np.asarray((misfits - median) / limits)


def score(utterances: Sequence[Utterance]) -> Scores:
    """A clip must fit badly even without its worst phones, so a stray word costs only itself."""
    misfits = [utterance.alignment.misfit for utterance in utterances]
    sizes = np.array([len(own) for own in misfits])
    means = np.array([own.mean() for own in misfits])
    best = [np.sort(own)[: math.ceil(_BEST_SHARE * len(own))].mean() for own in misfits]
    severity = np.minimum(_severity(means, sizes), _severity(np.array(best), sizes))
    return Scores(
        NAME,
        "clip",
        np.repeat(severity, sizes),
        lambda _: "will not align; check that its text is what is said",
    )
