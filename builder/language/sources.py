"""What a language needs besides its dictionary: the word lists in english/, and two models."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from sayso.formats import phoneset
from sayso.formats.dictionary import PhoneParser, Sounds
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import PhoneDefinition
from sayso.formats.textfile import read_text

FOLDER = Path(__file__).parent / "english"


@dataclass(frozen=True)
class HomographSense:
    """One way to say a homograph. Readings of one `role`, such as verbs, share their evidence."""

    role: str
    sounds: Sounds


@dataclass(frozen=True)
class Sources:
    lists: dict[str, dict[str, str]]  # by section of the list files
    sounds: dict[str, Sounds]  # letters' names, endings, and forms that depend on what follows
    homographs: dict[str, list[HomographSense]]
    clusters: dict[str, int]
    homograph_weights: bytes
    break_weights: bytes


def english_phones() -> tuple[PhoneDefinition, ...]:
    return phoneset.read(FOLDER / "phones.txt")


def read_sources(homograph_weights: bytes, break_weights: bytes) -> Sources:
    parser = PhoneParser(english_phones())
    sounds = {key: parser.parse(rest, where) for where, (key, *rest) in rows("sounds.txt")}
    homographs: dict[str, list[HomographSense]] = {}
    for where, (word, _, role, *names) in rows("homographs.txt"):
        homographs.setdefault(word, []).append(HomographSense(role, parser.parse(names, where)))
    clusters = {word: int(number) for _, (number, *words) in rows("clusters.txt") for word in words}
    lists = _read_lists(["classes.txt", "abbreviations.txt", "measures.txt", "names.txt"])
    return Sources(lists, sounds, homographs, clusters, homograph_weights, break_weights)


def rows(name: str) -> Iterator[tuple[str, list[str]]]:
    """The place and the fields of each line of a file in english/, comments aside."""
    for number, line in enumerate(read_text(FOLDER / name).splitlines(), 1):
        if line.strip() and not line.startswith("# "):
            yield f"{FOLDER / name}, line {number}", line.split()


def _read_lists(names: Sequence[str]) -> dict[str, dict[str, str]]:
    """Under a "[section]", a line is keys, and may end in "=" and their value."""
    lists: dict[str, dict[str, str]] = {}
    section: dict[str, str] = {}
    for where, fields in (row for name in names for row in rows(name)):
        if len(fields) == 1 and fields[0].startswith("["):
            section = lists.setdefault(fields[0].strip("[]"), {})
            continue
        split = fields.index("=", 1) if "=" in fields[1:] else len(fields)
        for key in fields[:split]:
            if key in section:
                raise SaysoError(f'{where}: "{key}" is listed twice.')
            section[key] = " ".join(fields[split + 1 :])
    return lists
