"""From a dictionary file in any form to its words, their sounds and its phone set."""

import os
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from sayso.builder.language import ipa, stress
from sayso.builder.language.phone_folding import fold_phones
from sayso.builder.language.sources import english_phones
from sayso.formats import dictionary, dictionary_files
from sayso.formats.dictionary import Dictionary, PhoneParser, Row, Sounds
from sayso.formats.dictionary_files import Notation
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import CONSONANT, MAX_PHONES, PhoneDefinition
from sayso.formats.textfile import read_text

Fold = Callable[[str], str]  # from a written word to the key that the front end looks for

_SAMPLE_ROWS = 20_000
_MAX_UNREADABLE_SHARE = 0.05  # real dictionaries have stray lines; more is a misunderstanding
_MIN_STRESSED_SHARE = 0.2  # of longer words; fewer marks are strays
_MIN_TEXT_PHONES = 10_000  # a shorter text says too little about which phones are rare


@dataclass(frozen=True)
class Entries:
    words: Dictionary
    phones: tuple[PhoneDefinition, ...] | None  # None in a stress dictionary, whose phones are...
    letters: str = ""  # ...these, numbered from 1
    is_stressed: bool = True
    unreadable: list[str] = field(default_factory=list)  # where and why, for each entry left out

    @property
    def left_out(self) -> str:
        """To end a summary with."""
        n = len(self.unreadable)
        return f"; {n:,} left out, as on {self.unreadable[0]}" if n else ""


def read_entries(
    path: str | os.PathLike[str],
    fold: Fold,
    counts: Mapping[str, int],
    phones: Sequence[PhoneDefinition] | None = None,
    *,
    is_english: bool = False,
    encoding: str | None = None,
) -> Entries:
    """`counts` has the words of a text. Only English is stressed where no entry marks stress."""
    if phones:
        lines = read_text(path, encoding=encoding).splitlines()
        notation, rows = Notation.NAMES, list(dictionary.rows(lines))
    else:
        notation, rows = dictionary_files.read(path, english_phones(), encoding)
    if not rows:
        raise SaysoError(f"{path}: has no words; a line is a word and then its phones.")
    if notation is Notation.NAMES:
        rows.sort(key=lambda row: -row.probability)
        return _from_names(rows, fold, tuple(phones or english_phones()), str(path), is_english)
    # "es" comes before the abbreviation "ES", which has the same key.
    rows.sort(key=lambda row: (row.word.isupper() + row.word[:1].isupper(), -row.probability))
    if notation is Notation.IPA:
        return _from_ipa(rows, fold, counts, str(path), is_english)
    return _from_stress(rows, notation, fold, str(path))


def _collect(entries: Iterable[tuple[str, Sounds]]) -> Dictionary:
    words: Dictionary = {}
    for key, sounds in entries:
        if sounds not in (variants := words.setdefault(key, [])):
            variants.append(sounds)
    return words


def _from_names(
    rows: list[Row], fold: Fold, phones: tuple[PhoneDefinition, ...], origin: str, is_english: bool
) -> Entries:
    is_stressed = is_english or any(name[-1] in "12" for row in rows for name in row.fields)
    parser = PhoneParser(phones, is_stressed=is_stressed)
    entries = ((fold(r.word), parser.parse(r.fields, f"{origin}, line {r.line}")) for r in rows)
    return Entries(_collect(entries), phones, is_stressed=is_stressed)


def _from_ipa(
    rows: list[Row], fold: Fold, counts: Mapping[str, int], origin: str, is_english: bool
) -> Entries:
    keys, transcriptions, unreadable = _transcribe(rows, fold, origin)
    sample = transcriptions[:: 1 + len(transcriptions) // _SAMPLE_ROWS]
    diphthongs = ipa.unmarked_diphthongs(sample)
    transcriptions = [ipa.join_diphthongs(phones, diphthongs) for phones in transcriptions]
    used = Counter(phone for phones in transcriptions for phone in phones)
    in_text: Counter[tuple[str, int]] = Counter()
    for key, transcription in zip(keys, transcriptions, strict=True):
        for phone in transcription if key in counts else []:
            in_text[phone] += counts[key]
    symbols: Counter[str] = Counter()
    for phone in used:
        symbols[phone[0]] += (in_text if in_text.total() >= _MIN_TEXT_PHONES else used)[phone]
    phones, said = fold_phones(symbols)

    longer = [levels for levels in map(_stress_levels, sample) if len(levels) > 1]
    longer = longer or list(map(_stress_levels, sample))
    is_marked = sum(1 in levels for levels in longer) > _MIN_STRESSED_SHARE * len(longer)
    sounds_of = {p: _sounds(said[p[0]], p[1] * is_marked, phones) for p in used}
    sounds = [tuple([s for phone in t for s in sounds_of[phone]]) for t in transcriptions]
    if is_marked:  # many dictionaries leave the stress of a word of one syllable unsaid
        sounds = [_stressed(s) if len(_stress_levels(s)) == 1 else s for s in sounds]
    elif is_english:
        sounds = list(map(_stressed, sounds))
    words = _collect(zip(keys, sounds, strict=True))
    return Entries(words, phones, is_stressed=is_marked or is_english, unreadable=unreadable)


def _transcribe(
    rows: list[Row], fold: Fold, origin: str
) -> tuple[list[str], list[ipa.Transcription], list[str]]:
    style = ipa.Style.of(row.fields for row in rows[:: 1 + len(rows) // _SAMPLE_ROWS])
    keys, transcriptions, faults = [], [], []
    for row in rows:
        try:
            if phones := ipa.segment(row.fields, style):
                keys.append(fold(row.word))
                transcriptions.append(phones)
            else:
                faults.append((row.line, f'"{row.word}" has no pronunciation'))
        except ipa.NotIpaError as error:
            faults.append((row.line, f'"{error}" is not IPA'))
    advice = "Phones with other names need a phone set."
    return keys, transcriptions, _tolerated(faults, len(rows), origin, advice)


def _tolerated(faults: list[tuple[int, str]], n_rows: int, origin: str, advice: str) -> list[str]:
    places = [f"line {line}: {cause}" for line, cause in sorted(faults)]
    if len(faults) > _MAX_UNREADABLE_SHARE * n_rows:
        raise SaysoError(
            f"{origin}, {places[0]}; {len(faults):,} of {n_rows:,} entries cannot be read. {advice}"
        )
    return places


def _stress_levels(phones: Sequence[tuple[object, int]]) -> list[int]:
    return [level for _, level in phones if level != CONSONANT]


def _sounds(numbers: Sequence[int], level: int, phones: Sequence[PhoneDefinition]) -> Sounds:
    """The first vowel among `numbers` takes the stress."""
    levels = iter([level % CONSONANT])
    return tuple(
        (n, next(levels, 0) if "vowel" in phones[n].features else CONSONANT) for n in numbers
    )


def _stressed(sounds: Sounds) -> Sounds:
    first = next((at for at, (_, level) in enumerate(sounds) if level != CONSONANT), None)
    return tuple((phone, 1) if at == first else (phone, s) for at, (phone, s) in enumerate(sounds))


def _from_stress(rows: list[Row], notation: Notation, fold: Fold, origin: str) -> Entries:
    if notation is Notation.VOWEL_NUMBER:
        found = list(map(stress.from_vowel_number, rows))
    else:
        found = stress.from_marked_words(rows)
    faults = [
        (row.line, f'"{row.word}" shows no stressed vowel')
        for row, item in zip(rows, found, strict=True)
        if not item
    ]
    advice = 'A word needs its phones, or its stress, as in "вод+а" or "вода\u0301".'
    unreadable = _tolerated(faults, len(rows), origin, advice)
    folded = [
        (fold(word), fold(head + tail), len(fold(head))) for word, head, tail in filter(None, found)
    ]
    folded = [item for item in folded if is_word(item[0])]
    folded += [(stress.without_yo(key), said, at) for key, said, at in folded]
    commonest = Counter("".join(said for _, said, _ in folded)).most_common(MAX_PHONES - 1)
    letters = "".join(sorted(letter for letter, _ in commonest))
    plain = {c: (n, 0 if stress.is_vowel(c) else CONSONANT) for n, c in enumerate(letters, 1)}

    def sounds(said: str, n_to_stress: int) -> Sounds:
        result = [plain[letter] for letter in said]
        if n_to_stress:
            result[n_to_stress - 1] = (result[n_to_stress - 1][0], 1)
        return tuple(result)

    known = re.compile(f"[{re.escape(letters)} ]+").fullmatch
    entries = ((key, sounds(said, at)) for key, said, at in dict.fromkeys(folded) if known(said))
    return Entries(_collect(entries), None, letters, unreadable=unreadable)


def is_word(key: str) -> bool:
    """Whether the front end could ask for it: no phrase, compound, affix or number."""
    return key.isalpha() or (
        any(map(str.isalpha, key))
        and all(unicodedata.category(c)[0] in "LM" or c in "'·\u200c\u200d" for c in key)
    )
