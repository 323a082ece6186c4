"""Which column holds what, by its heading and its cells."""

import re
from collections.abc import Container, Iterable, Sequence
from enum import IntEnum

from sayso.formats.corpus import cells
from sayso.formats.corpus.source import SAMPLE_LINES
from sayso.formats.errors import OptionError
from sayso.formats.textfile import printable

# Each matches a whole heading, in lower case and without its spaces or punctuation.
AUDIO = re.compile(
    r"(audio|wave?|clip|sound|recording|utt(erance)?|segment|sample|rel(ative)?)?"
    r"(file)?(name|path|id)?s?"
)
TEXT = re.compile(
    r"(?P<before>normali[sz]ed|norm|clean(ed)?|spoken|raw|original|full)?"
    r"((?P<sure>text|txt|transcript(ion)?)|sentence|(?P<vague>prompt|utterance|phrase|words|script"
    r"|line|caption|content|label))s?(text)?(?P<after>normali[sz]ed|norm|clean(ed)?|raw|original)?"
    r"|(?P<alone>normali[sz]ed)"
)
SPEAKER = re.compile(r"(speaker|spk|spkr|client|voice|reader|narrator)(id|name)?")
WORD = re.compile(r"[^\W\d_]+")
_NUMBER_WORD = re.compile(
    r"\b(zero|one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|hundred|thousand"
    r"|first|second|third|(twen|thir|for|four|fif|six|seven|eigh|nine)(teen|ty))\b"
)
_CODE = re.compile(r"[!-~]*\d[!-~]*(?<![.?!])|[\W\d]*")  # such as 12, 3.5 or s_012


class _Rank(IntEnum):
    """How near a heading promises to be to what was spoken."""

    NORMALISED, WRITTEN, RAW, VAGUE = range(4)


def most(votes: Iterable[object]) -> bool:
    counted = [bool(vote) for vote in votes]
    return 2 * sum(counted) > len(counted)


def same_speech(one: str, other: str) -> bool:
    """Whether one text may be the other, normalised."""
    one, other = one.lower(), other.lower()
    words, others = sorted((set(WORD.findall(one)), set(WORD.findall(other))), key=len)
    if one == other or (words and 3 * len(words & others) > len(others)):
        return True
    both = f"{one} {other}"  # "$5" and "five dollars" share no word
    spelled = len(_NUMBER_WORD.findall(both))
    return bool(re.search(r"\d", both)) and spelled > 0 and 3 * spelled >= len(others - words)


def agree(one: Sequence[str], other: Sequence[str]) -> bool:
    return most(same_speech(*pair) for pair in zip(one, other, strict=True) if all(pair))


def _heading(cell: str) -> str:
    """What is in brackets counts in "Text (normalised)", and is only a remark in "Text (en)"."""
    cell = cell.replace("#", "number")
    whole = cells.heading(cell)
    is_known = any(pattern.fullmatch(whole) for pattern in (AUDIO, TEXT, SPEAKER))
    return whole if is_known else cells.heading(re.sub(r"\([^()]*\)", "", cell))


def headed(headings: Sequence[str], kind: re.Pattern[str]) -> dict[int, re.Match[str]]:
    matches = (kind.fullmatch(heading) if heading else None for heading in map(_heading, headings))
    return {column: match for column, match in enumerate(matches) if match}


def named(headings: Sequence[str], name: str) -> list[int]:
    exact = [i for i, cell in enumerate(headings) if cell.strip() == name.strip()]
    loose = cells.heading(name)
    return exact or [i for i, cell in enumerate(headings) if loose and cells.heading(cell) == loose]


def _rank(match: re.Match[str]) -> _Rank:
    form = match["before"] or match["after"] or match["alone"] or ""
    if form.startswith(("norm", "clean", "spoken")):
        return _Rank.NORMALISED
    if match["vague"]:
        return _Rank.VAGUE
    return _Rank.RAW if form in ("raw", "original") else _Rank.WRITTEN


class Columns:
    """A table's choice of columns. `texts` has those that stand in for an empty cell too."""

    def __init__(
        self,
        place: str,
        headings: Sequence[str],
        rows: Sequence[cells.Row],
        audio: Container[str],
        text_column: str | None,
    ) -> None:
        self._place, self._headings = place, headings
        self._values = [[row.cell(i) for row in rows[:SAMPLE_LINES]] for i in range(len(headings))]
        chosen = [] if text_column is None else [self._chosen(text_column)]
        likely = headed(headings, AUDIO)

        def fitness(column: int) -> tuple[bool, int, bool, int]:
            # Row numbers under "id" may happen to be the names of clips; a path says more.
            names = [value for value in self._values[column] if value in audio]
            return column not in chosen, len(set(names)), column in likely, sum(map(len, names))

        self.audio = max(range(len(headings)), key=fitness)
        self.texts = chosen or self._texts()
        self.speaker = next((i for i in headed(headings, SPEAKER) if i not in chosen), None)

    def entry(self, row: cells.Row) -> tuple[str, str, str]:
        """The name, the text and the speaker."""
        text = next(filter(None, map(row.cell, self.texts)), "")
        return row.cell(self.audio), text, "" if self.speaker is None else row.cell(self.speaker)

    def uses(self) -> tuple[str, ...]:
        texts = " or else ".join(self._shown([i]) for i in self.texts)
        return f"recordings from {self._shown([self.audio])}", f"text from {texts}"

    def _shown(self, columns: Iterable[int]) -> str:
        return ", ".join(f'"{printable(self._headings[i].strip())[:40]}"' for i in columns)

    def _refusal(self, doubt: str) -> OptionError:
        found = self._shown(range(min(len(self._headings), 20)))
        return OptionError(
            "{0}: {1}. It has {2}. Name the text column with {text_column}.",
            self._place,
            doubt,
            found,
        )

    def _chosen(self, name: str) -> int:
        if len(found := named(self._headings, name)) == 1:
            return found[0]
        if not found and name.isdecimal() and 1 <= int(name) <= len(self._headings):
            return int(name) - 1
        raise self._refusal(f'{"more than one" if found else "no"} column is named "{name}"')

    def _has_words(self, column: int) -> bool:
        return most(not _CODE.fullmatch(value) for value in self._values[column] if value)

    def _has_sentences(self, column: int) -> bool:
        values = self._values[column]
        return most(" " in value for value in values) and len(set(values)) > len(values) / 2

    def _is_title(self, column: int) -> bool:
        first, *rest = self._values[column] or [""]
        return bool(first) and set(rest) == {first}

    def _may_be_text(self, column: int, heading: re.Match[str]) -> bool:
        if not any(self._values[column]):  # a normalised text may be given only where it differs
            return _rank(heading) == _Rank.NORMALISED
        # "Sentence" may number the rows and "Words" count them, but "Text" may be digits to read.
        return self._has_words(column) or bool(heading["sure"])

    def _texts(self) -> list[int]:
        found = {i: match for i, match in headed(self._headings, TEXT).items() if i != self.audio}
        ranks = {i: _rank(match) for i, match in found.items() if self._may_be_text(i, match)}
        if not ranks:
            doubt = f"there are no words under {self._shown(found)}"
            raise self._refusal(doubt if found else 'no column is named "text"')
        best, *others = sorted(ranks, key=ranks.__getitem__)
        same = [i for i in others if agree(self._values[best], self._values[i])]
        rivals = [i for i in others if ranks[i] == ranks[best] and i not in same]
        if any(self._values[best]) and not self._has_words(best):
            rivals += [i for i in others if self._has_words(i) and i not in (*same, *rivals)]
        elif self._is_title(best):
            rivals += filter(self._has_sentences, (i for i in others if i not in (*same, *rivals)))
        elif ranks[best] == _Rank.VAGUE and not any(" " in value for value in self._values[best]):
            unknown = (i for i in range(len(self._headings)) if i not in (self.audio, *ranks))
            rivals += filter(self._has_sentences, unknown)
        if rivals:
            raise self._refusal(f"the text could be any of {self._shown([best, *rivals])}")
        nearest = [i for i in others if ranks[i] < _Rank.VAGUE] or others[:1]
        written = nearest if ranks[best] == _Rank.NORMALISED else []
        return [best, *sorted({*same, *written}, key=others.index)]
