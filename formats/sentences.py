"""What is said when in a long recording: from subtitles, a TextGrid or Audacity's labels."""

import html
import math
import re
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from sayso.formats import labels, textgrid
from sayso.formats.dropped import FileError

_CLOCK = r"((?:\d{1,3}:)?\d\d?:\d\d?(?:[.,]\d+)?)"
_CUE_TIMES = re.compile(rf"[ \t]*{_CLOCK}\s*-->\s*{_CLOCK}(?:\s.*)?")
_ARROW_LINE = re.compile(r"^([ \t]*\d[^\n>]{0,40}->.*)$", re.MULTILINE)
# Tags, styles, and remarks for the deaf such as [door slams]. Then the dash that opens a turn.
_UNSPOKEN = re.compile(
    r"<rt>[^<]*|</?[a-zA-Z\d][^<>]*>|\{\\[^{}]*\}|\[[^\[\]]*\]|[♪♫]|^\s*(-(?!\d)|>>)", re.MULTILINE
)
_VOICE = re.compile(r"<v[.\w]*\s+([^<>]+)>")
_AUDACITY_LINE = re.compile(r"\s*(\d+(?:[.,]\d+)?)\s*\t\s*(\d+(?:[.,]\d+)?)\s*(?:\t(.*))?")
_SENTENCE_TIER = re.compile(r"sentence|utterance|phrase|transcri|text|ortho")
_WORD_TIER = re.compile(r"(?<![a-z])words?(?![a-z])")
_LEAST_SECONDS = 0.8  # the usual sentence is longer, and the usual word or phone is shorter


@dataclass(frozen=True)
class Sentence:
    """A subtitle's may be only part of one, and its times loose."""

    text: str
    start_seconds: float
    end_seconds: float  # math.inf for the end of the recording


def _seconds(time: str) -> float:
    parts = time.replace(",", ".").split(":")
    return sum(float(part) * 60.0**i for i, part in enumerate(reversed(parts)))


def timed(text: str, start: str, end: str | None, duration: str | None = None) -> Sentence | None:
    """None if the times make no sense. With no end, or Kaldi's -1, it runs to the recording's."""
    try:
        first = _seconds(start)
        last = _seconds(end) if end else first + _seconds(duration or "inf")
    except (ValueError, OverflowError):
        return None
    last = math.inf if last == -1 else last
    return Sentence(" ".join(text.split()), first, last) if 0 <= first < last else None


def _subtitles(text: str, path: Path) -> list[Sentence]:
    """SubRip or WebVTT."""
    if len(voices := sorted(set(_VOICE.findall(text)))) > 1:
        raise FileError(path, f"has several speakers ({', '.join(voices[:3])}); keep one's cues.")
    head, *rest = _ARROW_LINE.split(text)
    is_vtt, is_numbered = (
        head.lstrip().startswith("WEBVTT"),
        bool(re.search(r"(?m)^\s*\d+\s*\Z", head)),
    )
    is_rolling = "<c>" in text  # automatic captions show each line twice, as it scrolls
    found, line, shown = [], head.count("\n") + 1, ""
    for i in range(0, len(rest), 2):
        times, body = _CUE_TIMES.fullmatch(rest[i]), rest[i + 1]
        if not times or _seconds(times[2]) < _seconds(times[1]):
            raise FileError(
                f"{path}, line {line}", 'needs times such as "00:01,500 --> 00:04,000".'
            )
        line += body.count("\n")
        if is_numbered and rest[i + 2 :]:
            body = re.sub(r"\n[ \t]*\d+\s*\Z", "", body)
        if is_vtt:  # notes and the next cue's name follow an empty line
            body = body.partition("\n\n")[0]
        lines = [s.strip() for s in html.unescape(_UNSPOKEN.sub("", body)).split("\n") if s.strip()]
        if is_rolling and lines:
            lines, shown = lines[lines[0] == shown :], lines[-1]
        if spoken := " ".join(" ".join(lines).split()):
            found.append(Sentence(spoken, _seconds(times[1]), _seconds(times[2])))
    if not found:
        raise FileError(path, "has no subtitles.")
    return found


def _are_sentences(found: list[Sentence]) -> bool:
    if 2 * sum(any(map(str.isalpha, s.text)) for s in found) <= len(found):
        return False
    n_spaced = sum(" " in sentence.text for sentence in found)
    seconds = median(s.end_seconds - s.start_seconds for s in found)
    return seconds >= (_LEAST_SECONDS / 4 if 2 * n_spaced > len(found) else _LEAST_SECONDS)


def _from_textgrid(text: str, path: Path, wanted: str | None) -> list[Sentence]:
    tiers = [
        (name, [Sentence(" ".join(said.split()), start, end) for start, end, said in spans if said])
        for name, spans in textgrid.interval_tiers(text, path)
    ]
    if wanted:
        chosen = [tier for tier in tiers if tier[0].lower() == wanted.lower()]
    else:
        fit = [t for t in tiers if _are_sentences(t[1]) and not labels.is_phone_tier(t[0])]
        chosen = [tier for tier in fit if _SENTENCE_TIER.search(tier[0].lower())] or fit
        words = [spans for name, spans in tiers if _WORD_TIER.search(name.lower()) and spans]
        if not chosen and len(words) == 1:  # an aligner's, with marks for its pauses
            said = (w.text for w in words[0] if not re.fullmatch(r"sil|spn?|[<\[].*", w.text))
            return [Sentence(" ".join(said), 0, math.inf)]
        if not chosen:
            return []
    if len(chosen) != 1:
        found = ", ".join(f'"{name}"' for name, _ in tiers)
        raise FileError(
            path, f"has the tiers {found}. Name the one of sentences as the text column."
        )
    return chosen[0][1]


def _from_audacity(text: str, path: Path) -> list[Sentence] | None:
    rows = [(n, line) for n, line in enumerate(text.split("\n"), 1) if line.strip()]
    # A line that starts with a backslash gives a label's range of frequencies.
    matches = {n: _AUDACITY_LINE.fullmatch(line) for n, line in rows if line[0] != "\\"}
    good = [match for match in matches.values() if match]
    if 2 * len(good) <= len(matches) or all(match[2].isdigit() for match in good):
        return None
    found, starts = [], [*(_seconds(match[1]) for match in good), math.inf]
    for match, start, following in zip(good, starts, starts[1:], strict=False):
        end = following if (end := _seconds(match[2])) == start else end  # a point opens a span
        if said := " ".join((match[3] or "").split()):
            found.append(Sentence(said, start, end))
    if not _are_sentences(found):
        return []
    for number, row in matches.items():
        if not row or _seconds(row[2]) < _seconds(row[1]):
            raise FileError(f"{path}, line {number}", "needs a start, an end and text, with tabs.")
    return found


def parse(text: str, path: Path, tier: str | None = None) -> list[Sentence] | None:
    """None if `text` is in none of these forms; empty if it labels only phones or the like."""
    if textgrid.is_textgrid(text):
        return _from_textgrid(text, path, tier)
    if path.suffix.lower() in (".srt", ".vtt") or any(map(_CUE_TIMES.match, text.split("\n", 9))):
        return _subtitles(text, path)
    return _from_audacity(text, path)
