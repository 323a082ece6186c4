"""CLDR's strings, as they are said and as the front end finds them in text."""

import re
import unicodedata

_INVISIBLE = dict.fromkeys(map(ord, "\xad\u061c\u200e\u200f"))


def spoken(text: str) -> str:
    """Words alone: punctuation becomes a blank. Blanks at the ends are kept."""
    text = text.translate(_INVISIBLE).replace("’", "'")
    kept = (
        c if unicodedata.category(c)[0] in "LMN" or c in "'-\u200c\u200d" else " " for c in text
    )
    return unicodedata.normalize("NFC", re.sub(" +", " ", "".join(kept)))


def written(text: str) -> str:
    text = text.translate(_INVISIBLE).replace("’", "'")
    return unicodedata.normalize("NFD", " ".join(text.split()))


def has_letters(text: str) -> bool:
    return any(character.isalpha() for character in text)
