"""Puts the cards, the decisions so far, the style and the scripts into one HTML file."""

import json
import os
import string
import time
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

from sayso.formats import review
from sayso.formats.review import history
from sayso.tools.check.cards import Card

CONTENT_POLICY = (
    "default-src 'none'; connect-src 'self'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'"
)
_SCRIPTS = ("decisions.js", "signal.js", "figure.js", "card.js", "page.js")


def _asset(name: str) -> str:
    return resources.files("sayso.tools.check").joinpath(name).read_text(encoding="utf-8")


@dataclass(frozen=True)
class Page:
    corpus_name: str
    language: str  # a BCP 47 tag
    review_folder: Path
    n_clips: int
    n_suspects: int
    n_by_detector: Mapping[str, int]  # of all the suspects, shown or not
    cards: Sequence[Card]
    problems: Sequence[str]

    @property
    def decisions_path(self) -> str:
        return os.path.abspath(self.review_folder / review.DECISIONS)

    def snapshot(self, changes: Iterable[history.Change] = ()) -> dict[str, Any]:
        """How the review folder stands, once these and any downloads have been saved."""
        rows = history.to_json(history.save_changes(self.review_folder, changes))
        return {"history": rows, "read_ms": 1000 * time.time()}

    def render(self, *, served: bool) -> bytes:
        data = vars(self) | {
            "served": served,
            "folder": {
                "path": self.decisions_path,
                "directory": os.path.abspath(self.review_folder),
                "download_prefix": history.DOWNLOAD_PREFIX,
                "version": history.VERSION,
                "snapshot": self.snapshot(),
            },
        }
        del data["review_folder"]
        html = string.Template(_asset("page.html")).substitute(
            policy=CONTENT_POLICY,
            style=_asset("page.css"),
            script="\n".join(map(_asset, _SCRIPTS)),
            # With no "<", no name or transcript can end the element that holds it.
            data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        )
        return html.encode()
