"""The small tables of a voice: how each type of unit is quantised and joined, and how alike
phones are."""

import numpy as np

from sayso.builder.arrays import Floats, Ints
from sayso.builder.context import phonetic_features
from sayso.builder.phone_table import PhoneTable
from sayso.builder.pronouncer import PhoneSet
from sayso.formats import features
from sayso.formats._layout import lib
from sayso.formats.unit_records import UNIT_TYPE, as_stored

# The bits of each feature in a unit's record. The low cepstra vary most, and the envelope's
# correction depends on them most. F0 is needed most exactly at the edges, where joins are smoothed.
_CEPSTRUM_BITS = [4, 3, 3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 1, 1, 1, 1]
_ENERGY_BITS, _F0_BITS, _DURATION_BITS = [6, 5, 6], [7, 6, 7], 7
_BITS = np.array([*_CEPSTRUM_BITS * 3, *_ENERGY_BITS, *_F0_BITS, _DURATION_BITS])
_LEAST_CEPSTRUM_DEVIATION = features.PER_DB / 6  # for a type with few units
_PRIOR_PHONES = 20  # pull a rare phone's statistics toward those of all phones
# What a join compares, among the values at a point: the first cepstra, energy and F0.
_EDGE_COLUMNS = [*range(lib.SAYSO_JOIN_FEATURES - 2), -2, -1]


def quantise(values: Floats, flags: Ints) -> tuple[np.ndarray, Ints]:
    """For the units of one type: its row in the table of types, and each unit's codes."""
    # The cepstra's codes are spread about their mean. The others' span every value, since an
    # outlier's F0, energy or duration is just what prosody modification has to know.
    highest, cepstra = 2**_BITS - 1, features.CEPSTRA
    offset = values.min(axis=0) // lib.SAYSO_OFFSET_UNIT * lib.SAYSO_OFFSET_UNIT
    step = np.ceil((values.max(axis=0) - offset) / highest / lib.SAYSO_STEP_UNIT).clip(1)
    step *= lib.SAYSO_STEP_UNIT
    deviations = values[:, cepstra].std(axis=0).clip(_LEAST_CEPSTRUM_DEVIATION)
    step[cepstra] = deviations * np.array(list(lib.SAYSO_STEP_PERCENT))[_BITS[cepstra]] / 100
    row = np.zeros((), UNIT_TYPE)
    row["step"][: features.FLAGS] = step
    row = as_stored(row)
    offset[cepstra] = values[:, cepstra].mean(axis=0) - row["step"][cepstra] * highest[cepstra] / 2
    row["offset"][: features.FLAGS] = offset
    row = as_stored(row)
    codes = (values - row["offset"][: features.FLAGS]) / row["step"][: features.FLAGS]
    return row, np.column_stack([codes.round().clip(0, highest), flags]).astype(np.uint8)


def join_scales(phones: PhoneTable, n_phones: int) -> Ints:
    """[type, (start, end), feature]: 2^21 over the step that is natural there.

    A mismatch is heard against how fast the speaker's own sound changes at such a point: little
    inside a vowel, and much at a release. F0 counts only as far as the point is voiced.
    """
    squares = phones.change[:, :, _EDGE_COLUMNS].astype(np.float32)
    squares *= squares
    voicing = phones.voiced[:, :, 0] & phones.voiced[:, :, 1]
    overall = squares.mean(axis=(0, 1))
    f0_square = (squares[:, :, -1].clip(0, 1e6) * voicing).sum() / (voicing.sum() + 1) + 1e4
    scales = np.zeros((n_phones, 3, len(_EDGE_COLUMNS)))
    ids = phones.ids
    for phone in range(n_phones):
        own = ids == phone
        variance = (squares[own].sum(axis=0) + _PRIOR_PHONES * overall) / (
            own.sum() + _PRIOR_PHONES
        )
        scales[phone] = 1 / np.sqrt(variance + 1e3)
        scales[phone, :, -1] = voicing[own].sum(axis=0) / max(own.sum(), 1) / np.sqrt(f0_square)
    by_half = np.stack([scales[:, :2], scales[:, 1:]], axis=1).reshape(2 * n_phones, 2, -1)
    return np.asarray(np.round(by_half * 2**21).clip(0, 32767), int)


def phone_distances(phone_set: PhoneSet) -> Ints:
    """0 for the same phone, and from 128 to 255 as two others share fewer features."""
    has = phonetic_features(phone_set)
    shared = (has[:, None] & has).sum(axis=2) / (has[:, None] | has).sum(axis=2)
    return np.asarray(np.round(255 - 127 * shared) * (1 - np.eye(len(has))), np.uint8)
