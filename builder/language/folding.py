"""Text as the general module folds it: decomposed, in lower case, with ASCII's punctuation."""

import functools
import re
import unicodedata

from sayso.formats.language_info import primary

_DOTLESS_LANGUAGES = frozenset({"tr", "az", "crh", "gag", "tt", "kaa"})
# What the window holds in place of each of the characters on the right.
_PUNCTUATION = {
    "'": "’‘ʼʻʹʽ´′ꞌꞋ՚׳",
    ".": "।॥።։۔܁܂᙮᱾᱿꓿꘎෴׃߸",
    ". ": "。｡",
    "?": "؟፧\u037e‽꘏⁇⁈⁉",
    "!": "‼߹",
    ",": "،፣՝꓾꘍",
    ", ": "、､",
    ";": "؛፤\u0387",
    ":": "፥፦",
    "-": "‐‑־֊",
    " ": "፡",
    "": "ـ\u061c״",
}
_FORMS = {mark: plain for plain, marks in _PUNCTUATION.items() for mark in marks}
_FORMS |= dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
# Ligatures and the shapes of letters that old software stores in place of the letters.
SHAPES = (range(0x132, 0x134), range(0x3131, 0x3164), range(0xFB00, 0xFC00), range(0xFE70, 0xFEFD))


def form(character: str) -> str:
    """What the window holds for `character`."""
    if character in _FORMS:
        return _FORMS[character]
    is_shape = any(ord(character) in shapes for shapes in SHAPES)
    return unicodedata.normalize("NFKD" if is_shape else "NFD", character)


def punctuation_forms(*, is_greek: bool) -> dict[str, str]:
    return _FORMS | ({";": "?", "·": ";"} if is_greek else {})


def has_dotless_i(tag: str, letters: str = "") -> bool:
    """Whether the small form of "I" is "ı"."""
    return primary(tag) in _DOTLESS_LANGUAGES or "ı" in letters


def lower(character: str, *, dotless_i: bool = False) -> str:
    return "ı" if dotless_i and character == "I" else character.lower().replace("ς", "σ")


@functools.cache
def _folded(character: str, dotless_i: bool) -> str:
    if unicodedata.category(character) == "Cf":
        return ""
    return "".join(lower(part, dotless_i=dotless_i) for part in form(character))


def fold(text: str, *, dotless_i: bool = False) -> str:
    text = unicodedata.normalize("NFC", text).replace("İ", "i")
    return unicodedata.normalize("NFD", "".join(_folded(c, dotless_i) for c in text))


def composed(text: str) -> str:
    """Folded text as a spoken word's spelling has it."""
    return re.sub(r"(?<=.)σ$", "ς", unicodedata.normalize("NFC", text))
