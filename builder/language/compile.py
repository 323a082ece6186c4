"""From a dictionary and a phone set to the sections of English, or of an accent of it."""

import os
import re
from collections.abc import Callable, Mapping, Sequence

from sayso.builder.language import accent, letter_to_sound, lexicon, lists, network
from sayso.builder.language.align import align
from sayso.builder.language.cldr import compile_names
from sayso.builder.language.entries import read_entries
from sayso.builder.language.examples import make_examples
from sayso.builder.language.letter_to_sound import LetterToSound
from sayso.builder.language.sources import Sources
from sayso.formats import phoneset
from sayso.formats.dictionary import MAX_WORD_PHONES, Dictionary, Sounds, fold
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import PhoneDefinition
from sayso.runtime._native import ffi, lib

ALPHABET = "abcdefghijklmnopqrstuvwxyz'"
_PLAIN_WORD = re.compile(rf"(?=.*[a-z])[{ALPHABET}]{{1,{lib.SAYSO_MAX_LETTERS}}}")
_NAME_BYTES = len(ffi.new("sayso_phone_record_1 *").name) - 1
_PHONE_FLAGS = {
    lib.SAYSO_VOWEL: {"vowel"},
    lib.SAYSO_VOICED: {"voiced"},
    lib.SAYSO_SIBILANT: {"sibilant"},
    lib.SAYSO_ALVEOLAR_STOP: {"alveolar", "stop"},
}


def compile_accent(
    path: str | os.PathLike[str],
    phones_path: str | os.PathLike[str] | None = None,
    epochs: int | None = None,
    progress: Callable[[float], None] = lambda share: None,
    encoding: str | None = None,
) -> tuple[dict[str, bytes], str]:
    """The sections, and a line that sums them up. With no `epochs`, training stops early."""
    given = phoneset.read(phones_path) if phones_path else None
    entries = read_entries(path, fold, {}, given, is_english=True, encoding=encoding)
    if not (phones := entries.phones):
        raise SaysoError(f"{path}: gives stress and no phones, which is not enough for English.")
    for phone in phones:
        if len(phone.name.encode()) > _NAME_BYTES:
            raise SaysoError(
                f'{phones_path or path}: "{phone.name}" cannot name a phone of English: '
                f"use at most {_NAME_BYTES} bytes."
            )
    dictionary = {w: v for w, v in entries.words.items() if len(v[0]) <= MAX_WORD_PHONES}
    if not (words := usable_words(dictionary)):
        raise SaysoError(
            f"{path}: no word of the dictionary is spelled with the letters a to z. "
            "For a language other than English, give its tag."
        )
    model = learn(words, len(phones), epochs, progress)
    sections = compile_english(dictionary, phones, model, accent.carry_over(dictionary, phones))
    summary = f"{len(words):,} words of {len(entries.words):,} entries, {len(phones) - 1} phones"
    return sections, summary + entries.left_out


def usable_words(dictionary: Dictionary) -> dict[str, Sounds]:
    """The usual pronunciation of each entry, by the key that the front end will look for."""
    words = {word: sounds[0] for word, sounds in dictionary.items() if _PLAIN_WORD.fullmatch(word)}
    plain = set(words)
    for word, sounds in dictionary.items():
        # The front end takes "ping-pong" part by part, and joins parts only if one is unknown.
        parts = word.rstrip(".").split("-")
        if not plain.issuperset(parts) and _PLAIN_WORD.fullmatch("".join(parts)):
            words.setdefault("".join(parts), sounds[0])
    return words


def learn(
    words: Mapping[str, Sounds],
    n_phones: int,
    epochs: int | None = network.EPOCHS,
    progress: Callable[[float], None] = lambda share: None,
) -> LetterToSound:
    aligned = align(words, ALPHABET, n_phones)
    return letter_to_sound.learn(aligned, ALPHABET, n_phones, epochs, progress)[0]


def compile_english(
    dictionary: Dictionary,
    phones: Sequence[PhoneDefinition],
    model: LetterToSound,
    sources: Sources,
) -> dict[str, bytes]:
    variants = dict(dictionary)
    for word in sources.homographs.keys() & dictionary.keys():
        senses = [sense.sounds for sense in sources.homographs[word]]
        variants[word] = list(dict.fromkeys(dictionary[word] + senses))
    return {
        "lang.phoneset": phoneset.to_text(phones).encode(),
        "lang.phones": b"".join(map(_phone_record, phones)),
        "lang.guesser": model.pack(),
        "lang.lexicon": _lexicon(usable_words(dictionary), model, sources),
        "lang.lists": lists.pack(sources),
        "lang.names": compile_names("en"),
        "lang.homographs": sources.homograph_weights,
        "lang.breaks": sources.break_weights,
        "build.variants": lexicon.pack_variants(variants),
    }


def _lexicon(words: Mapping[str, Sounds], model: LetterToSound, sources: Sources) -> bytes:
    """Words with a cluster are common, and are listed in full so that they cost no time."""
    n_phones, spelled = model.choices.n_phones, _spelled_words(words, sources)
    ranks = model.rank(*make_examples(align(words, ALPHABET, n_phones), model.choices)).ranks
    entries = {
        word: lexicon.StoredWord(
            () if word in spelled else sounds,
            None if word in spelled or word in sources.clusters else ranks.get(word),
            sources.clusters.get(word, 0),
        )
        for word, sounds in words.items()
    }
    return lexicon.pack(entries, lexicon.Layout.english(n_phones), {})


def _spelled_words(words: Mapping[str, Sounds], sources: Sources) -> set[str]:
    """Entries such as "fbi", whose pronunciation is the names of their letters."""
    names = {key: [p for p, _ in sounds] for key, sounds in sources.sounds.items() if len(key) == 1}
    return {
        word
        for word, sounds in words.items()
        if len(word) > 1
        and "'" not in word
        and [phone for phone, _ in sounds] == [phone for letter in word for phone in names[letter]]
    }


def _phone_record(phone: PhoneDefinition) -> bytes:
    flags = sum(flag for flag, needed in _PHONE_FLAGS.items() if needed <= phone.features)
    return bytes(ffi.buffer(ffi.new("sayso_phone_record_1 *", (phone.name.encode(), flags))))
