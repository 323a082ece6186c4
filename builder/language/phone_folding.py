"""A phone set from a dictionary's IPA, without the phones that are too rare to be recorded."""

import itertools
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping

from sayso.builder.language.ipa import parts
from sayso.builder.language.ipa_chart import describe, distance
from sayso.formats.phoneset import MAX_NAME_BYTES, MAX_PHONES, PAUSE, PhoneDefinition

_MIN_SHARE = 2e-4  # of all phones: about eight times in an hour of speech


def fold_phones(
    counts: Mapping[str, int],
) -> tuple[tuple[PhoneDefinition, ...], dict[str, tuple[int, ...]]]:
    """The phone set, and the phones that say each symbol.

    A rare affricate or diphthong becomes its halves, and any other rare phone its nearest.
    """
    kept = Counter(counts)
    least = _MIN_SHARE * kept.total()
    while len(kept) > 1:
        rarest = min(kept, key=kept.__getitem__)
        if kept[rarest] >= least and len(kept) < MAX_PHONES:
            break
        count, halves = kept.pop(rarest), parts(rarest)
        for heir in halves if len(halves) > 1 else [_nearest(rarest, kept)]:
            kept[heir] += count
    numbers = {symbol: number for number, symbol in enumerate(sorted(kept), 1)}
    said = {
        symbol: tuple(
            numbers[part if part in kept else _nearest(part, kept)]
            for part in ([symbol] if symbol in kept else parts(symbol))
        )
        for symbol in counts
    }
    phones = [PAUSE]
    for symbol, number in numbers.items():
        symbols = [symbol, *sorted(other for other in said if said[other] == (number,))]
        # SSML's IPA is matched without ties, and people type g for ɡ.
        symbols += [s.replace("\u0361", "").replace("ɡ", "g") for s in symbols]
        name = _name(symbol, {phone.name for phone in phones})
        phones.append(
            PhoneDefinition(name, describe(symbol).features, tuple(dict.fromkeys(symbols)))
        )
    return tuple(phones), said


def _nearest(symbol: str, among: Counter[str]) -> str:
    """The commonest of the nearest."""
    sound = describe(symbol)
    return min(among, key=lambda other: (distance(sound, describe(other)), -among[other]))


def _name(symbol: str, taken: Collection[str]) -> str:
    """The symbol itself, if a phone set can hold it. A last digit would mean stress."""
    name = unicodedata.normalize("NFC", symbol).translate(str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹"))
    if len(name.encode()) <= MAX_NAME_BYTES and name not in taken:
        return name
    stem = name.encode()[: MAX_NAME_BYTES - 2].decode(errors="ignore")
    endings = itertools.product("_+=*~", "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    return next(name for ending in endings if (name := stem + "".join(ending)) not in taken)
