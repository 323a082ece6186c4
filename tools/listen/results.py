"""The results file: a line for the design, for each listener and for each answer.

It is a released format, of version 1. Each line is a JSON object with a `time` in UTC, a last line
that is cut short is ignored, and indices count from 0.

- The first has `format` ("sayso-listening"), `version`, `kind`, `systems`, `sentences`, `layers`
  (each sentence's, or empty), `prompts` (the checks' text, or numbers of beeps) and `language`
  ("en" if absent).
- A listener who joins has `listener`, `key_hash` and `pages`. A page is {"sentence", "systems"}, in
  the order shown, or a check, {"prompts", "expected"}. Its sounds are sounds/SYSTEM-SENTENCE.wav or
  sounds/check-PROMPT.wav.
- An answer has `listener`, `page` and `answer`: 1 to 5 in `mos`; 1, 2, or 0 for neither in `ab`;
  each recording's place in `rank`; and the text in `typing`.
"""

import json
from dataclasses import asdict, dataclass, field, fields
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sayso.formats.errors import SaysoError
from sayso.formats.textfile import read_text
from sayso.tools.listen.design import (
    KINDS,
    Answer,
    Check,
    Design,
    Page,
    Trial,
    is_answer,
    sounds_per_page,
)

FILE_NAME = "results.jsonl"
_FORMAT, _VERSION = "sayso-listening", 1


@dataclass
class Listener:
    number: int
    key_hash: str
    pages: list[Page]
    answers: list[Answer] = field(default_factory=list)  # to the first pages, in order


@dataclass(frozen=True)
class Results:
    design: Design
    listeners: dict[int, Listener]


def _line(record: dict[str, Any]) -> bytes:
    stamped = {**record, "time": datetime.now(UTC).isoformat(timespec="seconds")}
    return json.dumps(stamped).encode() + b"\n"


def design_line(design: Design) -> bytes:
    return _line({"format": _FORMAT, "version": _VERSION, **asdict(design)})


def listener_line(listener: Listener) -> bytes:
    pages = [asdict(page) for page in listener.pages]
    return _line({"listener": listener.number, "key_hash": listener.key_hash, "pages": pages})


def answer_line(listener: Listener, answer: Answer) -> bytes:
    return _line({"listener": listener.number, "page": len(listener.answers), "answer": answer})


def _require(condition: object, fault: str) -> None:
    if not condition:
        raise ValueError(fault)


def _is_list(values: object, kind: type) -> bool:
    return isinstance(values, list) and all(type(value) is kind for value in values)


def _design(record: Any) -> Design:
    _require(isinstance(record, dict) and record.get("format") == _FORMAT, "not a listening test")
    _require(record["version"] == _VERSION, "written by a later version of Sayso; upgrade")
    record = {"language": "en", **record}  # the first release knew no other
    design = Design(*(record[item.name] for item in fields(Design)))
    _require(isinstance(design.language, str), "the language is not a tag")
    _require(design.kind in KINDS, "an unknown kind of test")
    texts = (design.systems, design.sentences, design.prompts)
    _require(all(_is_list(part, str) and part for part in texts), "no systems or sentences")
    _require(_is_list(design.layers, int), "the layers are not numbers")
    _require(len(design.layers) in (0, len(design.sentences)), "not a layer for each sentence")
    return design


def _page(design: Design, record: Any) -> Page:
    def are_in(indices: Any, items: list[str]) -> bool:
        return _is_list(indices, int) and all(0 <= index < len(items) for index in indices)

    page: Page
    if "expected" in record:
        page = Check(record["prompts"], record["expected"])
        fits = are_in(page.prompts, design.prompts) and is_answer(design, page.expected)
    else:
        page = Trial(record["sentence"], record["systems"])
        fits = are_in([page.sentence], design.sentences) and are_in(page.systems, design.systems)
    n_sounds = sounds_per_page(design.kind, len(design.systems))
    _require(fits and len(page.sounds) == n_sounds, "a page that is not of this test")
    return page


def _add(results: Results, record: Any) -> None:
    number = record["listener"]
    _require(type(number) is int, "a listener with no number")
    if "pages" in record:
        _require(number not in results.listeners, f"listener {number} joins twice")
        pages = [_page(results.design, page) for page in record["pages"]]
        results.listeners[number] = Listener(number, str(record["key_hash"]), pages)
        return
    _require(number in results.listeners, f"listener {number} never joined")
    listener = results.listeners[number]
    _require(record["page"] == len(listener.answers) < len(listener.pages), "an answer out of turn")
    _require(is_answer(results.design, record["answer"]), "not an answer in this kind of test")
    listener.answers.append(record["answer"])


def whole_lines(path: Path) -> list[str]:
    """Less a last line that a crash cut short. No listener was told that it had been stored."""
    *lines, last = read_text(path).split("\n")
    try:
        json.loads(last)
    except (ValueError, RecursionError):
        return lines
    return [*lines, last]


def parse(lines: list[str], path: Path) -> Results:
    results = None
    for number, line in enumerate(lines, 1):
        if not line.strip():
            continue
        try:
            if results is None:
                results = Results(_design(json.loads(line)), {})
            else:
                _add(results, json.loads(line))
        except (json.JSONDecodeError, KeyError, TypeError, RecursionError) as error:
            raise SaysoError(f"{path}, line {number}: not a record of a listening test.") from error
        except ValueError as error:
            raise SaysoError(f"{path}, line {number}: {error}.") from error
    if results is None:
        raise SaysoError(f"{path}: holds no listening test.")
    return results


def read(path: Path) -> Results:
    """`path` is a test's folder, or its results file."""
    path = path / FILE_NAME if path.is_dir() else path
    return parse(whole_lines(path), path)
