"""The TextGrids that are exported for a user to correct, and whether one has been."""

import hashlib
import os
import re
import unicodedata
from pathlib import Path

from sayso.formats.errors import SaysoError
from sayso.formats.review.decisions import MAX_BYTES
from sayso.formats.textfile import read_text
from sayso.formats.textgrid import interval_tiers

LABELS = "labels"
STAMP_TIER = "sayso"  # holds a digest of the other tiers as they were exported
_UNSAFE_IN_NAME = re.compile(r'^\.|[\x00-\x1f%/\\:*?"<>|]')
_MAX_NAME_BYTES = 200  # file systems allow 255


def labels_path(review_folder: Path, clip_name: str) -> Path:
    """Where a clip's TextGrid goes: directly in labels/, whatever the clip is called."""
    name = unicodedata.normalize("NFC", clip_name)
    name = _UNSAFE_IN_NAME.sub(lambda match: f"%{ord(match[0]):02X}", name)
    if len(encoded := os.fsencode(name)) > _MAX_NAME_BYTES:
        head = encoded[: _MAX_NAME_BYTES - 20].decode(errors="ignore")
        name = f"{head}-{hashlib.sha256(encoded).hexdigest()[:16]}"
    return review_folder / LABELS / f"{name}.TextGrid"


def stamps(textgrid: str, path: Path) -> tuple[list[str], str]:
    """What a TextGrid's stamp tier says, and what it would say had the rest just been exported.

    The digest is of times and labels, so saving in another form or encoding does not change it.
    """
    found, lines = [], []
    for name, intervals in interval_tiers(textgrid, path):
        if name == STAMP_TIER:
            found += [label for _, _, label in intervals]
        else:
            lines += [name, *(f"{start:.6f} {end:.6f} {label}" for start, end, label in intervals)]
    digest = hashlib.sha256("\n".join(lines).encode())
    return found, f"exported {digest.hexdigest()[:16]}"


def corrected_labels(review_folder: Path, clip_name: str) -> Path | None:
    """The clip's TextGrid, unless there is none or it still says just what was exported."""
    path = labels_path(review_folder, clip_name)
    return path if path.exists() and is_corrected(path) else None


def is_corrected(path: Path) -> bool:
    try:
        found, expected = stamps(text := read_text(path, max_bytes=MAX_BYTES), path)
    except SaysoError:
        return True  # no export is like this; reading it as labels will say what is wrong
    has_point_tier = '"TextTier"' in text  # the user's own, which the digest does not see
    return found != [expected] or has_point_tier
