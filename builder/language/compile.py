"""From a dictionary and a phone set to the sections of a language."""

import re
import struct
import zlib
from collections.abc import Callable, Mapping, Sequence

from sayso.builder.language import lexicon, lists, network
from sayso.builder.language.align import Alignment, align
from sayso.builder.language.examples import make_examples, take_inventory
from sayso.builder.language.guesser import Guesser, quantise
from sayso.builder.language.sources import Sources
from sayso.formats import phoneset
from sayso.formats.dictionary import MAX_LETTERS, Dictionary, Sounds
from sayso.formats.errors import SaysoError
from sayso.formats.phoneset import Phone

_PLAIN_WORD = re.compile(rf"(?=.*[a-z])[a-z']{{1,{MAX_LETTERS}}}")
_PHONE_FLAGS = (
    {"vowel"},
    {"voiced"},
    {"sibilant"},
    {"alveolar", "stop"},
)  # as in language.h


def usable_words(dictionary: Dictionary) -> dict[str, Sounds]:
    """The usual pronunciation of each entry, by the key that the reader will look for."""
    words = {word: sounds[0] for word, sounds in dictionary.items() if _PLAIN_WORD.fullmatch(word)}
    plain = set(words)
    for word, sounds in dictionary.items():
        # The reader takes "ping-pong" part by part, and joins parts only if one is unknown.
        parts = word.rstrip(".").split("-")
        if not plain.issuperset(parts) and _PLAIN_WORD.fullmatch("".join(parts)):
            words.setdefault("".join(parts), sounds[0])
    return words


def learn(
    words: Mapping[str, Sounds],
    n_phones: int,
    epochs: int = network.EPOCHS,
    progress: Callable[[float], None] = lambda share: None,
) -> Guesser:
    aligned = _aligned(words, n_phones)
    inventory = take_inventory(aligned, n_phones)
    examples = make_examples(aligned.items(), inventory)
    if not examples.words:
        raise SaysoError("no word of the dictionary is spelled with the letters a to z.")
    return quantise(network.train(examples, inventory, epochs, progress), inventory, examples)


def compile_language(
    dictionary: Dictionary, phones: Sequence[Phone], guesser: Guesser, sources: Sources
) -> dict[str, bytes]:
    words = usable_words(dictionary)
    spelled = _spelled_words(words, sources)
    ranks = _ranks(words, guesser)
    return {
        "lang.phoneset": phoneset.to_text(phones).encode(),
        "lang.phones": b"".join(map(_phone_record, phones)),
        "lang.guesser": guesser.pack(),
        "lang.lexicon": lexicon.pack(words, ranks, sources.clusters, spelled, len(phones)),
        "lang.lists": lists.pack(sources),
        "lang.homographs": sources.homograph_weights,
        "lang.breaks": sources.break_weights,
        "build.variants": _pack_variants(dictionary, sources),
    }


def _aligned(words: Mapping[str, Sounds], n_phones: int) -> dict[str, Alignment]:
    alignments = align(list(words.items()), n_phones)
    return {word: found for word, found in zip(words, alignments, strict=True) if found}


def _ranks(words: Mapping[str, Sounds], guesser: Guesser) -> dict[str, list[int]]:
    inventory = guesser.inventory
    examples = make_examples(_aligned(words, inventory.n_phones).items(), inventory)
    ranks = iter(guesser.ranks(examples).tolist())
    return {word: [next(ranks) for _ in word] for word in examples.words}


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


def _phone_record(phone: Phone) -> bytes:
    flags = sum(1 << bit for bit, needed in enumerate(_PHONE_FLAGS) if needed <= phone.features)
    return struct.pack("<8sB", phone.name.encode(), flags)


def _pack_variants(dictionary: Dictionary, sources: Sources) -> bytes:
    lines = []
    for word, listed in dictionary.items():
        readings = [reading.sounds for reading in sources.homographs.get(word, [])]
        variants = list(dict.fromkeys(listed + readings))
        if len(variants) > 1:
            codes = (bytes(code for sound in sounds for code in sound).hex() for sounds in variants)
            lines.append(f"{word}\t{' '.join(codes)}\n")
    return zlib.compress("".join(lines).encode(), 9)
