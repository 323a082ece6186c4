"""Trims a language to a budget, and proves by reading that the user's text lost nothing."""

import itertools
from collections.abc import Iterable, Mapping, Sequence

from sayso.builder.language import lists
from sayso.builder.preselect import english, vocabulary
from sayso.builder.preselect.trim import tables
from sayso.builder.preselect.trim.lexicon import SmallLexicon
from sayso.builder.preselect.trim.texts import Reader, Texts, Trimmed
from sayso.builder.preselect.trim.words import Words, find_words
from sayso.formats import container
from sayso.runtime._native import lib
from sayso.runtime.language import Language, SpokenWord

_HOMOGRAPH_SHARE, _BREAK_SHARE, _VOCABULARY_SHARE = 0.05, 0.04, 0.05  # of the budget
_BYTES_PER_RANK = 40  # of the budget, for each rank of commonness down to which homographs stay
_ALL_LISTS_BYTES, _ALL_SYMBOLS_BYTES, _ALL_NAMES_BYTES = 80_000, 120_000, 500_000
_FEWEST_DICTIONARY_BYTES = 24_000
_SAMPLE_SENTENCES = 1000  # that show which weights matter
_MAX_ROUNDS = 6
_MAX_PART_LETTERS = 24
_IDEOGRAPHS = (range(0x3400, 0xA000), range(0xF900, 0xFB00), range(0x20000, 0x32400))
_DICTIONARY = ("lang.guesser", "lang.lexicon")

_Reading = set[tuple[int, int, tuple[int, ...], tuple[int, ...]]]


def _reading(words: Iterable[SpokenWord]) -> _Reading:
    return {(word.start, word.end, word.phones, word.stress) for word in words}


def _parts(word: str) -> set[str]:
    edges = itertools.combinations(range(len(word) + 1), 2)
    return {word[start:end] for start, end in edges if end - start <= _MAX_PART_LETTERS}


class _Tables:
    """All but the dictionary. Whatever the `misread` sentences draw on stays."""

    def __init__(self, reader: Reader, words: Words, usage: Sequence[str], max_bytes: int) -> None:
        self._reader, self._max_bytes = reader, max_bytes
        self._whole = {name: bytes(data) for name, data in reader.language.sections.items()}
        if reader.language.is_english:
            listed = lists.unpack_tables(self._whole["lang.lists"])
            kept = {*words.common[: max_bytes // _BYTES_PER_RANK], *words.needed}
            self._homographs = kept.intersection(listed.get(lib.SAYSO_LIST_HOMOGRAPH, ()))
            sample = [*english.sample_sentences(_SAMPLE_SENTENCES), *usage[:_SAMPLE_SENTENCES]]
            self._uses = tables.WeightUses(reader, sample, self._homographs)

    def sections(self, misread: Sequence[str]) -> dict[str, bytes]:
        budget, whole, text = self._max_bytes, self._whole, " ".join(misread)
        made = {}
        if "lang.names" in whole and budget < _ALL_NAMES_BYTES:
            made["lang.names"] = tables.trim_names(
                whole["lang.names"], set(text), all_symbols=budget >= _ALL_SYMBOLS_BYTES
            )
        if self._reader.language.is_english:
            rare = text.lower() if budget < _ALL_LISTS_BYTES else None
            made["lang.lists"] = tables.trim_lists(whole["lang.lists"], self._homographs, rare)
            asked = tables.WeightUses(self._reader, misread, self._homographs).homographs
            for name, share, uses, needed in (
                ("lang.homographs", _HOMOGRAPH_SHARE, self._uses.homographs, asked),
                ("lang.breaks", _BREAK_SHARE, self._uses.breaks, ()),
            ):
                if name in whole:
                    made[name] = tables.trim_weights(whole[name], share * budget, uses, needed)
        return made


def _small_lexicon(language: Language, words: Words, max_bytes: int) -> SmallLexicon:
    settings = lists.unpack_tables(language.sections["lang.lists"]).get(lib.SAYSO_GENERAL_SETTINGS)
    # Only words in full divide a text with no spaces, and an ideograph cannot be guessed.
    is_unspaced = "unspaced" in (settings or ())
    teaching = list(dict.fromkeys([*words.common, *words.made_up]))
    small = SmallLexicon(language, teaching, max_bytes, all_in_full=is_unspaced)
    small.keep_known(words.needed)
    if is_unspaced:
        small.keep_known(map(chr, itertools.chain(*_IDEOGRAPHS)))
    small.fill(words.common)
    return small


def _restore(small: SmallLexicon, whole: Reader, sentence: str, changed: _Reading) -> None:
    """Keeps in full the words of a misread sentence, and any that the misread ones contain."""
    keys = set(whole.keys([sentence]) + whole.spoken_keys(sentence))
    keys.update(*map(_parts, whole.keys(sentence[start:end] for start, end, *_ in changed)))
    small.keep_known(sorted(keys), in_full=True)


def _lost(whole: container.Sections, made: container.Sections, n_words: int) -> dict[str, str]:
    lost = {
        "lang.lexicon": ("lexicon", f"all but {n_words:,} words"),
        "lang.guesser": ("letter_to_sound", "a smaller one guesses the other words, less well"),
        "lang.homographs": ("homographs", "the rarer ones, and most clues to the others"),
        "lang.lists": ("word_lists", "rarer entries"),
        "lang.names": ("names", "of emoji and rarer symbols, which are skipped"),
        "lang.breaks": ("phrase_breaks", "the weaker clues"),
    }
    return dict(lost[name] for name in lost if name in made and len(made[name]) < len(whole[name]))


def trim_language(models: Mapping[str, bytes], texts: Texts, max_bytes: int) -> Trimmed:
    """Passes `max_bytes` if the user's text needs more, and at worst leaves the language whole."""
    whole = {name: data for name, data in models.items() if name.startswith("lang.")}
    language = Language(container.pack(whole))
    reader = Reader(language, texts.lexicon)
    readings = {text: reader.read(text) for text in [*texts.usage, *texts.respellings(language)]}
    spoken = (word.spelling for words in readings.values() for word in words)
    has_dictionary = "lang.lexicon" in whole
    stored = models.get(vocabulary.SECTION)
    words = find_words(reader, spoken, stored) if has_dictionary else Words([], [], [])
    rest = _Tables(reader, words, texts.usage, max_bytes)
    made = rest.sections([])
    if stored:
        made[vocabulary.SECTION] = vocabulary.shortened(stored, _VOCABULARY_SHARE * max_bytes)
    room = max_bytes - sum(
        len(data) for name, data in (whole | made).items() if name not in _DICTIONARY
    )
    room, small = max(room, _FEWEST_DICTIONARY_BYTES), None
    if has_dictionary and sum(len(whole[name]) for name in _DICTIONARY) > room:
        small = _small_lexicon(language, words, room)
    misread: list[str] = []
    for _ in range(_MAX_ROUNDS):
        if small:
            small.settle(words.needed)
            made |= small.sections
        trimmed = Reader(Language(container.pack(whole | made)), texts.lexicon)
        changes = {s: _reading(said) ^ _reading(trimmed.read(s)) for s, said in readings.items()}
        if not (changes := {sentence: changed for sentence, changed in changes.items() if changed}):
            return made, _lost(whole, made, len(small.entries) if small else 0)
        if small:
            for sentence, changed in changes.items():
                _restore(small, reader, sentence, changed)
        misread += changes
        made |= rest.sections(misread)
    return {}, {}
