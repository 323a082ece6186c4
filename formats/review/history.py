"""Merges decisions by time, from wherever they come.

decisions.csv says what stands. A page never sends a copy of it, which could be stale, but only the
changes that its user made, each with its time. The history says when each row was last changed and
which rows were deleted, so that an old change cannot overrule a newer one, or bring a row back.
tools/check/decisions.js merges in the same way, to show what will stand.

history.json and each download are {"version": 1, "changes": [...]}. A change has a row's first five
fields and `time_ms`, since 1970. An empty `decision` deletes the rows within the span.
"""

import json
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sayso.formats.atomic import write_bytes
from sayso.formats.errors import SaysoError
from sayso.formats.review import decisions
from sayso.formats.review.decisions import DECISIONS, Decision, read_table, write_table
from sayso.formats.textfile import read_text

HISTORY = "history.json"
DOWNLOAD_PREFIX = "sayso-decisions"
VERSION = 1  # of the history and of a download, which have one form
_MAX_BYTES = 4 * decisions.MAX_BYTES  # JSON repeats the columns' names
_MAX_TIME_MS = 2**52  # a page must be able to count on from it


@dataclass(frozen=True)
class Change:
    decision: Decision
    time_ms: int  # since 1970
    is_deletion: bool = False  # of the rows within the span, which is then undecided


def to_json(changes: Iterable[Change]) -> list[dict[str, str | int]]:
    return [
        decisions.to_row(change.decision)
        | {"time_ms": change.time_ms}
        | ({"decision": ""} if change.is_deletion else {})
        for change in changes
    ]


def from_json(where: str, rows: Any) -> list[Change]:
    def change(row: Any) -> Change:
        if type(time_ms := row["time_ms"]) is not int or not 0 <= time_ms < _MAX_TIME_MS:
            raise TypeError
        decision = decisions.from_row(where, row | {"decision": row["decision"] or "drop"})
        return Change(decision, time_ms, is_deletion=not row["decision"])

    try:
        return list(map(change, rows))
    except (LookupError, TypeError) as error:
        raise SaysoError(f"{where}: these are not a review's decisions.") from error


def _read_changes(path: Path) -> list[Change]:
    try:
        stored = json.loads(read_text(path, max_bytes=_MAX_BYTES))
        if stored["version"] > VERSION:
            raise SaysoError(f"{path}: was written by a newer Sayso; upgrade to read it.")
        return from_json(str(path), stored["changes"])
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise SaysoError(f"{path}: is damaged; remove it. {DECISIONS} is not harmed.") from error


def _apply(history: Sequence[Change], new: Change) -> list[Change]:
    """`history` is in the order of decisions.csv, where the later of two rows holds."""
    span = new.decision
    if any(old.decision.covers(span) and old.time_ms >= new.time_ms for old in history):
        return list(history)
    kept = []
    for old in history:
        if not span.covers(old.decision) or old.time_ms > new.time_ms:
            kept.append(old)
        elif old.decision.covers(span) and not old.is_deletion:  # its note outlasts a new verdict
            new = replace(new, decision=replace(span, note=old.decision.note))
    newer = (
        place
        for place, old in enumerate(kept)
        if old.time_ms > new.time_ms and not old.is_deletion and old.decision.overlaps(span)
    )
    kept.insert(next(newer, len(kept)), new)
    return kept


def _with_edits(folder: Path, table: Sequence[Decision], history: Sequence[Change]) -> list[Change]:
    """Whatever the table does not share with the history was edited when the file was saved."""
    path = folder / DECISIONS
    saved_ms = int(1000 * (path.stat().st_mtime if path.exists() else time.time()))
    times_ms = {old.decision: old.time_ms for old in history if not old.is_deletion}
    rows = set(table)
    deletions = [
        old if old.is_deletion else Change(old.decision, max(saved_ms, old.time_ms), True)
        for old in history
        if old.is_deletion or old.decision not in rows
    ]
    return deletions + [Change(row, times_ms.get(row, saved_ms)) for row in table]


def _stored_history(folder: Path) -> list[Change]:
    return _read_changes(folder / HISTORY) if (folder / HISTORY).exists() else []


def _downloads(folder: Path) -> list[Path]:
    return sorted(folder.glob(f"{DOWNLOAD_PREFIX}*.json"))


def _merge(history: list[Change], changes: Iterable[Change], files: list[Path]) -> list[Change]:
    every = [*changes, *(change for path in files for change in _read_changes(path))]
    for change in sorted(every, key=lambda change: change.time_ms):
        history = _apply(history, change)
    return history


def _standing(history: Iterable[Change]) -> list[Decision]:
    return [change.decision for change in history if not change.is_deletion]


def read_decisions(folder: Path) -> list[Decision]:
    """With any downloads merged in. Where two overlap, the later in the list holds."""
    table = read_table(folder)
    if not (downloads := _downloads(folder)):
        return table
    return _standing(_merge(_with_edits(folder, table, _stored_history(folder)), [], downloads))


def save_changes(folder: Path, changes: Iterable[Change] = ()) -> list[Change]:
    """Merge these and any downloads into decisions.csv. Returns the history as it then is."""
    table, stored, downloads = read_table(folder), _stored_history(folder), _downloads(folder)
    history = _merge(_with_edits(folder, table, stored), changes, downloads)
    # In this order a crash loses nothing: the new rows would be taken for edits.
    if _standing(history) != table:
        write_table(folder, _standing(history))
    if set(history) != set(stored):
        content = {"version": VERSION, "changes": to_json(history)}
        write_bytes(folder / HISTORY, json.dumps(content).encode())
    for path in downloads:
        path.unlink(missing_ok=True)
    return history
