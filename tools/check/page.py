"""Puts the cards, the decisions so far, the style and the scripts into one HTML file."""

import json
import os
import string
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib import resources
from pathlib import Path

from sayso.formats import review
from sayso.tools.check.cards import Card

CONTENT_POLICY = (
    "default-src 'none'; connect-src 'self'; img-src data:; "
    "script-src 'unsafe-inline'; style-src 'unsafe-inline'"
)
_SCRIPTS = ("decisions.js", "figure.js", "page.js")


def _asset(name: str) -> str:
    return resources.files("sayso.tools.check").joinpath(name).read_text(encoding="utf-8")


@dataclass(frozen=True)
class Page:
    corpus_name: str
    review_folder: Path
    n_clips: int
    n_suspects: int
    n_by_detector: Mapping[str, int]  # of all the suspects, shown or not
    cards: Sequence[Card]
    problems: Sequence[str]

    @property
    def decisions_path(self) -> str:
        return os.path.abspath(self.review_folder / review.DECISIONS)

    def render(self, *, served: bool) -> bytes:
        """With the decisions as they are on disk now."""
        path = Path(self.decisions_path)
        data = vars(self) | {
            "served": served,
            "file": {
                "path": self.decisions_path,
                "name": review.DECISIONS,
                "columns": review.COLUMNS,
                "version": review.VERSION,
                "rows": [review.to_row(d) for d in review.read_decisions(self.review_folder)],
                "modified_ms": 1000 * path.stat().st_mtime if path.exists() else 0,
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
