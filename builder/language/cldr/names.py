"""The section "lang.names": what emoji, symbols and punctuation are called."""

import re
from collections.abc import Mapping, Sequence

import emoji
import numpy as np

from sayso.builder.language.cldr import extract, table
from sayso.builder.language.cldr.locales import fallbacks
from sayso.builder.language.cldr.text import spoken
from sayso.runtime._native import lib

_TONES = "🏻🏼🏽🏾🏿"
_LEFT_OUT_OF_KEYS = dict.fromkeys(map(ord, _TONES + "\ufe0f"))
_FIRST_PICTURE = "\u2300"  # emoji before it, such as © and ↔, are symbols in ordinary text
_SEPARATOR = b"\n"
_FEWEST_USES = 12  # of a pair of bytes, to pay for its entry


def compile_names(tag: str) -> bytes:
    """The section, which is empty if CLDR names nothing in this language."""
    locales = fallbacks(tag)
    symbols = extract.inherited("symbols", locales)
    symbols = _derived_names(symbols) | symbols
    pictures = _emoji_names(locales)
    # "Trinidad & Tobago" and "keycap #" have symbols in their names.
    inner = {**symbols, "&": "and" if "en" in locales else ""}
    names = {key: _as_words(name, inner) for key, name in (symbols | pictures).items()}
    names = {key: name for key, name in names.items() if name}
    if not names:
        return b""
    coded, pieces = _byte_pair_coded([name.encode() for name in names.values()])
    entries = {bytes([lib.SAYSO_NAME_PIECE, code]): piece for code, piece in pieces.items()}
    for key, name in zip(names, coded, strict=True):
        is_emoji = key in pictures and (len(key) > 1 or key >= _FIRST_PICTURE)
        entries[key.encode()] = name if is_emoji else bytes([lib.SAYSO_NAME_SYMBOL]) + name
    return table.pack(entries)


def _derived_names(symbols: Mapping[str, str]) -> dict[str, str]:
    """CLDR names neither "(" nor the plain quotation mark, so their kin lend them words."""
    closing, opens, closes, left, right = (symbols.get(mark, "").split() for mark in ")[]“”")
    opposite = dict(zip(closes, opens, strict=True)) if len(opens) == len(closes) else {}
    return {
        "(": " ".join(opposite.get(word, word) for word in closing),
        '"': " ".join([word for word in right if word in left] or right),
    }


def _emoji_names(locales: Sequence[str]) -> dict[str, str]:
    language = next((locale for locale in locales if locale in emoji.LANGUAGES), None)
    if not language:
        return {}
    emoji.config.load_language(language)
    listed = {key: data[language] for key, data in emoji.EMOJI_DATA.items() if language in data}
    names = {tone: listed[tone] for tone in _TONES}
    tone_names = sorted((name.strip(":") for name in names.values()), key=len, reverse=True)
    any_tone = re.compile("|".join(map(re.escape, tone_names)))
    # Some sequences, such as two hands that shake, exist only with skin tones.
    for sequence in sorted(listed.keys() - names.keys(), key=lambda key: (len(key), key)):
        key, name = sequence.translate(_LEFT_OUT_OF_KEYS), any_tone.sub("", listed[sequence])
        is_flag = "\U0001f1e6" <= key[0] <= "\U0001f1ff" or key[-1] == "\U000e007f"
        # The library drops "flag:" from the English names alone.
        names.setdefault(key, f"flag {name}" if is_flag and language == "en" else name)
    return names


def _as_words(name: str, symbols: Mapping[str, str]) -> str:
    name = re.sub("[#*&]", lambda found: f" {symbols.get(found[0], '')} ", name)
    return spoken(name).strip()


def _byte_pair_coded(texts: Sequence[bytes]) -> tuple[list[bytes], dict[int, bytes]]:
    """Halves the texts, by letting each unused byte stand for the commonest pair that is left."""
    joined = _SEPARATOR.join(texts)
    pieces: dict[int, bytes] = {}
    for code in sorted(set(range(256)) - {*joined, *_SEPARATOR, lib.SAYSO_NAME_SYMBOL}):
        data = np.frombuffer(joined, np.uint8).astype(np.intp)
        counts = np.bincount(data[:-1] * 256 + data[1:], minlength=256 * 256).reshape(256, 256)
        counts[_SEPARATOR[0], :] = counts[:, _SEPARATOR[0]] = 0
        if counts.max() < _FEWEST_USES:
            break
        pair = int(counts.argmax()).to_bytes(2, "big")
        pieces[code] = b"".join(pieces.get(byte, bytes([byte])) for byte in pair)
        joined = joined.replace(pair, bytes([code]))
    return joined.split(_SEPARATOR), pieces
