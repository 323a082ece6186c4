"""Compiles a dictionary in any script: letter-to-sound, and a lexicon of where that goes wrong."""

import os
import re
import struct
import unicodedata
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from sayso.builder.language import lexicon, stress
from sayso.builder.language.align import align
from sayso.builder.language.entries import Entries, Fold, is_word, read_entries
from sayso.builder.language.letter_to_sound import RankedSounds, learn
from sayso.formats.dictionary import Sounds
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import PhoneDefinition
from sayso.runtime._native import lib

MAX_BYTES = 480_000  # of the model and the lexicon, which leaves a 5 MB voice room for its units
MAX_WORDS = 300_000  # bounds time and memory
_MAX_SOUNDS = 96  # of a word
_COMMON_WORDS = 4000  # of the text; they are listed in full, so that they cost no time to speak
_SHORT_WORD = 5  # letters; the front end asks whether these are words or abbreviations
_UNSPACED_SCRIPTS = re.compile("CJK|HIRAGANA|KATAKANA|THAI|LAO|KHMER|MYANMAR|TIBETAN")


@dataclass(frozen=True)
class CompiledDictionary:
    sections: dict[str, bytes]
    phones: tuple[PhoneDefinition, ...] | None  # None if it gives only stress, to spelling rules
    letters: frozenset[str]  # the code points that its words have
    vowels: frozenset[str]  # of a stress dictionary: the letters that take stress
    is_stressed: bool
    summary: str


def compile_dictionary(
    path: str | os.PathLike[str],
    fold: Fold,
    counts: Mapping[str, int],
    phones: Sequence[PhoneDefinition] | None = None,
    progress: Callable[[float], None] = lambda share: None,
    epochs: int | None = None,
    encoding: str | None = None,
) -> CompiledDictionary:
    """`counts` has the folded words of a text. Those that the dictionary has come out exact."""
    entries = read_entries(path, fold, counts, phones, encoding=encoding)
    return compile_entries(entries, counts, str(path), progress, epochs)


def compile_entries(
    entries: Entries,
    counts: Mapping[str, int],
    origin: str,
    progress: Callable[[float], None] = lambda share: None,
    epochs: int | None = None,
) -> CompiledDictionary:
    words = _commonest_first(entries, counts)
    if not words:
        raise SaysoError(f"{origin}: no entry is a single word of letters.")
    letters = Counter("".join(words))
    commonest = [letter for letter, _ in letters.most_common(lib.SAYSO_LTS_MAX_ALPHABET)]
    alphabet = entries.letters or "".join(sorted(commonest))
    n_phones = len(entries.phones) if entries.phones else len(alphabet) + 1
    aligned = align(words, alphabet, n_phones)
    model, sayable, examples = learn(aligned, alphabet, n_phones, epochs, progress)
    # Word breaking needs an entry for every word, and one that no other string passes for.
    is_unspaced = _UNSPACED_SCRIPTS.match(unicodedata.name(commonest[0], ""))
    ranking = RankedSounds({}, set()) if is_unspaced else model.rank(sayable, examples)
    network = model.pack()
    stored, n_exact = _lexicon(words, ranking, counts, entries, n_phones, MAX_BYTES - len(network))
    kind = lib.SAYSO_DICTIONARY_PHONES if entries.phones else lib.SAYSO_DICTIONARY_STRESS
    header = [kind, entries.is_stressed, len(alphabet), *map(ord, alphabet)]
    sections = {
        "lang.dictionary": struct.pack(f"<{len(header)}I", *header),
        "lang.guesser": network,
        "lang.lexicon": stored,
    }
    if entries.phones:
        sections["build.variants"] = lexicon.pack_variants({w: entries.words[w] for w in words})
    return CompiledDictionary(
        sections,
        entries.phones,
        frozenset(letters),
        frozenset(filter(stress.is_vowel, entries.letters)),
        entries.is_stressed,
        _summary(entries, n_exact),
    )


def _commonest_first(entries: Entries, counts: Mapping[str, int]) -> dict[str, Sounds]:
    """Each word's usual pronunciation. Beyond the text's words, the shorter count as commoner."""
    usable = [
        word
        for word, variants in entries.words.items()
        if len(word) <= lib.SAYSO_LTS_MAX_LETTERS
        and len(variants[0]) <= _MAX_SOUNDS
        and is_word(word)
    ]
    usable.sort(key=lambda word: (-counts.get(word, 0), len(word)))
    return {w: entries.words[w][0] for at, w in enumerate(usable) if at < MAX_WORDS or w in counts}


def _lexicon(
    words: Mapping[str, Sounds],
    ranking: RankedSounds,
    counts: Mapping[str, int],
    entries: Entries,
    n_phones: int,
    max_bytes: int,
) -> tuple[bytes, int]:
    """The section, and how many of `words` will be said as they are given."""
    stored: dict[str, lexicon.StoredWord] = {}
    predicted: dict[str, lexicon.StoredWord] = {}
    layout, n_bits = lexicon.Layout.any_script(n_phones), 0
    for at, (word, sounds) in enumerate(words.items()):
        is_common = at < _COMMON_WORDS and word in counts
        entry = lexicon.StoredWord(sounds, None if is_common else ranking.ranks.get(word))
        # The search ends by leaving a word exactly one primary stress.
        is_settled = not entries.is_stressed or [level for _, level in sounds].count(1) == 1
        if word in ranking.sure and is_settled and len(word) > _SHORT_WORD and word not in counts:
            predicted[word] = entry
        elif n_bits < 8 * max_bytes or word in counts:
            stored[word] = entry
            n_bits += layout.n_bits(entry)
    return lexicon.pack(stored, layout, predicted), len(stored) + len(predicted)


def _summary(entries: Entries, n_exact: int) -> str:
    sounds = f"{len(entries.phones) - 1} phones" if entries.phones else "stress alone"
    summary = f"{n_exact:,} words of {len(entries.words):,} entries, {sounds}"
    return summary + ("" if entries.is_stressed else ", no stress marks") + entries.left_out
