"""Makes a new test from systems and a text."""

import math
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from sayso import SaysoError, Voice
from sayso.formats import voice as voice_file
from sayso.formats.textfile import display_name, read_text
from sayso.runtime.language import Language
from sayso.tools.impact.layers import THRESHOLDS, most_affected
from sayso.tools.listen.design import MAX_CHARACTERS, MAX_SENTENCES, MAX_SYSTEMS, Design
from sayso.tools.listen.plan import check_prompts
from sayso.tools.listen.stimuli import load_system, write_test
from sayso.tools.messages import warn
from sayso.tools.word_scores import primary_language

EVERYDAY_SENTENCES = Path(__file__).parent / "sentences.txt"  # in English


def language_of(systems: Sequence[Path]) -> str:
    """The tag of the voices' language. Folders of sound have none, and are taken for English."""
    tags = {}
    for path in systems:
        if not path.is_dir():
            Voice(path).close()  # so that a wrong file is reported as no voice
            tags[path] = Language(path).tag
    if len(set(map(primary_language, tags.values()))) > 1:
        listed = ", ".join(f"{path} speaks {tag}" for path, tag in tags.items())
        raise SaysoError(f"{listed}; name the language of the test with --language.")
    return next(iter(tags.values()), "en")


def read_lines(path: str | Path, language: str, encoding: str | None) -> dict[str, int]:
    """Each different sentence, with the number of the first line that has it."""
    english = Language() if primary_language(language) == "en" else None
    numbers, seen, unread = {}, {""}, []
    for number, line in enumerate(read_text(path, encoding=encoding).split("\n"), 1):
        if len(sentence := " ".join(line.split())) > MAX_CHARACTERS:
            raise SaysoError(
                f"{display_name(path)}, line {number}: is over {MAX_CHARACTERS} characters; "
                "put a sentence on each line."
            )
        folded = unicodedata.normalize("NFC", sentence.casefold())
        if folded in seen or not any(map(str.isalnum, sentence)):
            continue
        seen.add(folded)
        if english and not english.read(sentence):
            unread.append(number)
        else:
            numbers[sentence] = number
    advice = "" if not unread else " If it is not English, name its language with --language."
    if not numbers:
        raise SaysoError(f"{display_name(path)}: holds no words that can be spoken.{advice}")
    if unread:
        where = f"{display_name(path)}, line {unread[0]}"
        warn(f"{where}: cannot be read. Lines left out: {len(unread):,}.{advice}")
    return numbers


def choose_affected(systems: Sequence[Path], sentences: list[str], n_wanted: int) -> dict[str, int]:
    """The sentences that pruning the first system affects most, each with its layer."""
    if systems[0].is_dir():
        raise SaysoError(f"{systems[0]}: with --affected, the first system is the unpruned voice.")
    paths = [path for path in systems if not path.is_dir()]
    for path in paths:
        Voice(path).close()  # so that a wrong file is reported by its own name
    base, *others = map(voice_file.read, paths)
    if not (chosen := most_affected(base, others, sentences, n_wanted)):
        lacked = " that another voice lacks" if others else ""
        raise SaysoError(
            f"{systems[0]}: no sentence uses a unit scoring over {THRESHOLDS[-1]}{lacked}. "
            "Name the unpruned voice first, or give more text."
        )
    return dict(chosen)


def check_request(folder: Path, kind: str, systems: Sequence[Path]) -> None:
    if folder.exists() and not (folder.is_dir() and not any(folder.iterdir())):
        raise SaysoError(f"{folder}: already exists; name a new or empty folder.")
    fewest = 2 if kind in ("ab", "rank") else 1
    if not fewest <= len(systems) <= MAX_SYSTEMS:
        raise SaysoError(f"This kind of test takes {fewest} to {MAX_SYSTEMS} systems.")
    for index, path in enumerate(systems):
        if any(path.samefile(earlier) for earlier in systems[:index]):
            raise SaysoError(f"{path}: is named twice.")


def prepare(
    folder: Path,
    kind: str,
    systems: Sequence[Path],
    sentences: dict[str, int],
    layers: list[int],
    language: str,
) -> int:
    """`sentences` gives each one's line number. Returns the test's sample rate."""
    # Every listener must hear every system, or every pair.
    fewest = {"typing": len(systems), "ab": math.comb(len(systems), 2)}.get(kind, 1)
    if not fewest <= len(sentences) <= MAX_SENTENCES:
        raise SaysoError(
            f"This test takes {fewest} to {MAX_SENTENCES} sentences, not {len(sentences):,}; "
            "see --sentences."
        )
    names = [path.resolve().name if path.is_dir() else path.stem for path in systems]
    if len(set(names)) < len(names):
        names = [str(path) for path in systems]
    prompts = check_prompts(kind, len(systems), language)
    design = Design(kind, names, list(sentences), layers, prompts, language)
    return write_test(folder, design, [load_system(path, sentences) for path in systems])
