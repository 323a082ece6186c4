"""Takes existing phone labels, and finds the word and the stress of each from the transcript."""

import unicodedata
from pathlib import Path

import numpy as np

from sayso.builder.align.alignment import Alignment, Transcript
from sayso.builder.analysis.spectrum import FRAME_SECONDS
from sayso.builder.arrays import Floats
from sayso.builder.pronouncer import PhoneSet
from sayso.formats.dropped import FileError
from sayso.formats.labels import read_labels
from sayso.formats.phoneset import CONSONANT

_PAUSES = {"PAU", "SIL", "SP", "H#", "SSIL", "BRTH", "#", "SPN", "EPI", "<P:>", "_"}
# Festival's names for sounds that CMUdict does not tell apart.
_ALIASES = {"AX": "AH0", "AXR": "ER0", "IX": "IH0", "DX": "T", "HV": "HH", "NX": "N"} | {
    syllabic: syllabic[1] for syllabic in ("EL", "EM", "EN")
}
_MAX_MISMATCH = 0.5  # edit cost for each phone, beyond which the labels are of some other text


def _match(costs: Floats) -> tuple[list[int], float]:
    """For each row, the column that the cheapest edit gives it, and that edit's cost."""
    n_rows, n_columns = costs.shape
    ramp = np.arange(n_columns + 1.0)
    totals = np.tile(ramp, (n_rows + 1, 1))
    for i in range(n_rows):
        row = totals[i] + 1
        row[1:] = np.minimum(row[1:], totals[i, :-1] + costs[i])
        totals[i + 1] = np.minimum.accumulate(row - ramp) + ramp
    columns: list[int] = []
    i, j = n_rows, n_columns
    while i:
        if j and totals[i, j] == totals[i - 1, j - 1] + costs[i - 1, j - 1]:
            i, j = i - 1, j - 1
            columns.append(j)
        elif j and totals[i, j] == totals[i, j - 1] + 1:
            j -= 1
        else:
            i -= 1
            columns.append(max(j - 1, 0))
    return columns[::-1], float(totals[-1, -1])


def align(
    phone_set: PhoneSet, path: Path, transcript: Transcript, encoding: str | None = None
) -> Alignment:
    exact = {phone.name: i for i, phone in enumerate(phone_set) if i}
    numbers = {name.upper(): i for name, i in exact.items()} | exact
    spoken = []
    for segment in read_labels(path, encoding):
        name = unicodedata.normalize("NFC", segment.name)
        if name.rstrip("012") not in exact:  # Turkish "i" and "ı" differ only until case is folded
            if (name := name.upper()) in _PAUSES:
                continue
            name = name if name in numbers else _ALIASES.get(name, name)
        if name.rstrip("012") not in numbers:
            raise FileError(path, f'"{segment.name}" is not a phone of this language.')
        spoken.append((numbers[name.rstrip("012")], name[-1], segment))
    expected = transcript.usual_phones
    is_vowel = np.array(["vowel" in phone.features for phone in phone_set])
    ours = np.array([phone for _, phone, _ in expected])
    theirs = np.array([phone for phone, _, _ in spoken], int)[:, None]
    columns, cost = _match(0.5 * (ours != theirs) + 1.0 * (is_vowel[ours] != is_vowel[theirs]))
    if cost > _MAX_MISMATCH * len(expected):
        raise FileError(path, "the labels do not match the clip's text.")
    clip_seconds = len(transcript.analysis.load().energy_db) * FRAME_SECONDS
    if spoken[-1][2].end_seconds > clip_seconds + 0.1:
        raise FileError(path, "the labels run past the end of the clip.")
    rows = []
    for (phone, digit, segment), column in zip(spoken, columns, strict=True):
        word, _, stress = expected[column]
        stress = int(digit) if digit in "012" else stress % CONSONANT
        start, end = segment.start_seconds, segment.end_seconds
        rows.append(
            (word, phone, stress if is_vowel[phone] else CONSONANT, start, (start + end) / 2, end)
        )
    return Alignment.from_rows(rows)
