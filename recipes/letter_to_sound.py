"""Measures letter-to-sound through the C front end, on words held out of a dictionary.

Other forms of a held-out word are often still there, as they are for most new words. The second
figure also holds out every word that starts with the same six letters.
"""

import argparse
import time
import unicodedata
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from sayso.builder.language import folding
from sayso.builder.language.dictionary import compile_entries
from sayso.builder.language.entries import Entries, is_word, read_entries
from sayso.builder.language.general import compile_language
from sayso.formats.dictionary import Sounds
from sayso.runtime.language import Language

_ONE_IN = 50
_STEM_LETTERS = 6


def _is_held_out(text: str) -> bool:
    return zlib.crc32(text.encode()) % _ONE_IN == 0


def _sounds(language: Language, text: str) -> Sounds:
    return tuple(s for w in language.read(text) for s in zip(w.phones, w.stress, strict=True))


def _wanted(language: Language, entries: Entries, word: str) -> list[Sounds]:
    """A stress dictionary's word should sound as it does when the text marks it."""
    if entries.phones:
        return entries.words[word]
    marked = (
        "".join(entries.letters[letter - 1] + "\u0301" * (stress == 1) for letter, stress in sounds)
        for sounds in entries.words[word]
    )
    return [_sounds(language, text) for text in marked]


def _report(name: str, language: Language, entries: Entries, words: Sequence[str]) -> None:
    pairs = [(_sounds(language, word), _wanted(language, entries, word)) for word in words]
    measures = {
        "all right": lambda sounds: sounds,
        "phones right": lambda sounds: [phone for phone, _ in sounds],
        "stress right": lambda sounds: [s == 1 for _, s in sounds if s < 3],
    }
    shares = (
        f"{label} {sum(of(said) in map(of, wanted) for said, wanted in pairs) / len(pairs):.1%}"
        for label, of in measures.items()
    )
    print(f"{name} ({len(pairs):,}): {', '.join(shares)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tag")
    parser.add_argument("dictionary", type=Path)
    args = parser.parse_args()
    started = time.process_time()
    entries = read_entries(args.dictionary, folding.fold, {})
    words = [word for word in entries.words if is_word(word)]
    stems = {
        w for w in words if _is_held_out(unicodedata.normalize("NFC", w)[:_STEM_LETTERS] + "-")
    }
    held = {word for word in words if _is_held_out(word)} - stems
    kept = {word: entries.words[word] for word in words if word not in held and word not in stems}
    compiled = compile_entries(replace(entries, words=kept), {}, str(args.dictionary))
    n_bytes = sum(len(data) for name, data in compiled.sections.items() if name.startswith("lang."))
    print(f"{compiled.summary}; {n_bytes:,} bytes; {time.process_time() - started:.0f} s of CPU")
    language = compile_language(args.tag, dictionary=compiled)
    _report("held-out words", language, entries, sorted(held))
    _report("held-out stems", language, entries, sorted(stems))
    _report("a sample of the rest", language, entries, list(kept)[::10])


if __name__ == "__main__":
    main()
