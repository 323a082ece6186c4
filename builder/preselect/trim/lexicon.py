"""Makes a smaller stored lexicon and letter-to-sound network, with the whole ones as teacher.

The stored lexicon has no spellings, so the only words that can stay are those that can be named.
"""

import struct
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sayso.builder.language import letter_to_sound, lexicon
from sayso.builder.language.align import align
from sayso.builder.language.compile import ALPHABET
from sayso.builder.language.examples import make_examples
from sayso.builder.language.letter_to_sound import LetterToSound
from sayso.builder.language.network import Widths
from sayso.formats import container, language_info
from sayso.formats.dictionary import Sounds
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import Language

_NETWORKS = ((0, Widths(8, 48, 32)), (70_000, Widths(12, 96, 48)))  # each, from this many bytes
_WHOLE_NETWORK_SHARE = 0.7  # of the bytes, up to which the teacher's network is kept as it is
_EPOCHS = 8
_FEWEST_USES = 3  # of a sound for a letter; rarer ones cost less as listed words
_LISTED_SHARE = 0.2  # of the lexicon: the commonest words, in full, which saves time in speaking
_KNOWN_SHARE = 0.3  # after this, a word gets an entry only if it would be said wrongly
_INDEX_BITS = 1  # for each entry


class Entry(NamedTuple):
    sounds: Sounds
    is_known: bool
    is_spelled: bool
    cluster: int


def look_up(language: Language, words: Iterable[str]) -> dict[str, Entry]:
    found, entries = ffi.new("sayso_text_entry *"), {}
    phones, stress = ffi.buffer(found.phones), ffi.buffer(found.stress)
    for word in words:
        lib.sayso_text_look_up(language.handle, data := word.encode(), len(data), found)
        sounds = tuple(zip(phones[: found.n_sounds], stress[: found.n_sounds], strict=True))
        entries[word] = Entry(sounds, bool(found.is_known), bool(found.is_spelled), found.cluster)
    return entries


def _alphabet(language: Language) -> str:
    if language.is_english:
        return ALPHABET
    codes = struct.iter_unpack("<I", language.sections["lang.dictionary"][12:])
    return "".join(chr(code) for [code] in codes)


class SmallLexicon:
    """Starts with no entry. `sections` are the network and the lexicon as they then stand."""

    def __init__(
        self, teacher: Language, words: Sequence[str], max_bytes: int, *, all_in_full: bool
    ) -> None:
        """A network that is too large for `max_bytes` is learned afresh from `words`."""
        self._teacher, self._alphabet = teacher, _alphabet(teacher)
        self.said = look_up(teacher, words)
        info = bytes(teacher.sections.get(language_info.SECTION, b""))
        stored = bytes(teacher.sections["lang.guesser"])
        version = language_info.version_of(info, "lang.guesser")
        self._model = LetterToSound.unpack(stored, self._alphabet, version)
        self.sections = {"lang.guesser": stored}
        n_phones = self._model.choices.n_phones
        aligned = align(self._sounds_of(words), self._alphabet, n_phones)
        widths = max(widths for fewest, widths in _NETWORKS if max_bytes >= fewest)
        if len(stored) > _WHOLE_NETWORK_SHARE * max_bytes and widths < self._model.widths:
            self._model, *_ = letter_to_sound.learn(
                aligned, self._alphabet, n_phones, _EPOCHS, widths=widths, fewest_uses=_FEWEST_USES
            )
            self.sections = {
                "lang.guesser": self._model.pack(),
                language_info.SECTION: language_info.with_version(info, "lang.guesser", 2),
            }
        examples = make_examples(aligned, self._model.choices)
        self._ranks = {} if all_in_full else self._model.rank(*examples).ranks
        layout = lexicon.Layout.english if teacher.is_english else lexicon.Layout.any_script
        self._layout = layout(n_phones)
        self._max_bits = 8 * (max_bytes - len(self.sections["lang.guesser"]))
        self._n_bits = 0
        self.entries: dict[str, lexicon.StoredWord] = {}

    def _sounds_of(self, words: Iterable[str]) -> Mapping[str, Sounds]:
        said = ((word, self.said[word]) for word in words)
        return {word: one.sounds for word, one in said if one.sounds and not one.is_spelled}

    def _add(self, word: str, *, in_full: bool = False) -> None:
        """A word in full keeps its cluster, and no other word can pass for it."""
        said, old = self.said[word], self.entries.get(word)
        if (old and not in_full) or not 0 < len(said.sounds) < 1 << self._layout.length_bits:
            return
        self.entries[word] = entry = lexicon.StoredWord(
            () if said.is_spelled else said.sounds,
            None if in_full else self._ranks.get(word),
            said.cluster,
        )
        self._n_bits += self._layout.n_bits(entry)
        self._n_bits += -self._layout.n_bits(old) if old else _INDEX_BITS

    def _add_within(self, words: Iterable[str], share: float, *, in_full: bool = False) -> None:
        for word in words:
            if self._n_bits >= share * self._max_bits:
                return
            self._add(word, in_full=in_full)

    def _wrong(self, words: Iterable[str]) -> list[str]:
        """Packs the lexicon, and finds those of `words` that lack an entry and need one."""
        self.sections["lang.lexicon"] = lexicon.pack(self.entries, self._layout, {})
        language = Language(container.pack({**self._teacher.sections, **self.sections}))
        said = look_up(language, (word for word in words if word not in self.entries))
        return [word for word, one in said.items() if one.sounds != self.said[word].sounds]

    def keep_known(self, words: Iterable[str], *, in_full: bool = False) -> None:
        """Gives an entry, whatever the room, to each of `words` that the teacher has one for."""
        for word, said in look_up(self._teacher, words).items():
            if said.is_known:
                self.said[word] = said
                self._add(word, in_full=in_full)

    def fill(self, words: Sequence[str]) -> None:
        """With the first of `words`, as far as there is room."""
        known = [word for word in words if self.said[word].is_known]
        self._add_within(known, _LISTED_SHARE, in_full=True)
        self._add_within(known, _KNOWN_SHARE)
        for share in (0.8, 1):
            self._add_within(self._wrong(known[: self._max_bits // 4]), share)
        self._add_within(known, 1)

    def settle(self, words: Sequence[str]) -> None:
        """Adds entries, whatever the room, until all of `words` are said as the teacher does."""
        n_entries = -1
        while n_entries < len(self.entries):
            n_entries = len(self.entries)
            for word in self._wrong(words):
                self._add(word)
