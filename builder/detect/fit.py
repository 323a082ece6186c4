"""Clips that the aligner could only force into place. No build uses those, whatever is asked."""

from collections.abc import Sequence

import numpy as np

from sayso.builder.align.alignment import Utterance
from sayso.builder.detect.findings import Scores
from sayso.builder.detect.groups import MAD_TO_DEVIATION

NAME = "alignment"
# A clip fits badly beyond this many robust deviations, and this many times the median misfit.
_DEVIATIONS, _RATIO = 5.0, 1.5
_SHORT_CLIP_PHONES = 20


def score(utterances: Sequence[Utterance]) -> Scores:
    misfits = np.array([utterance.alignment.misfit.mean() for utterance in utterances])
    sizes = np.array([len(utterance.alignment.phones) for utterance in utterances])
    median = np.median(misfits)
    spread = MAD_TO_DEVIATION * np.median(np.abs(misfits - median))
    # The mean misfit of a few phones strays further by chance, as in a one-word prompt.
    leeway = np.sqrt(np.maximum(_SHORT_CLIP_PHONES / sizes, 1))
    limits = max(_DEVIATIONS * spread, (_RATIO - 1) * median, 1e-6) * leeway
    return Scores(
        NAME,
        "clip",
        np.repeat((misfits - median) / limits, sizes),
        lambda _: "will not align; check that its text is what is said",
    )
