"""The words of a text, counted, in the scripts that the text is mostly written in."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from sayso.builder.language import folding, scripts

Spelled = tuple[str, ...]  # folded letters, each with its diacritics

_MIN_SCRIPT_SHARE = 0.1  # of letters. Names and quotations in another script are fewer
_SHARED = ("MODIFIER", "COMBINING", "APOSTROPHE")
_NO_LETTERS = "ªºµ"
_INSIDE_WORDS = "+\u055b\u055c\u055e"  # marks of stress that Unicode calls punctuation
_MAX_FUNCTION_WORDS, _MAX_FUNCTION_LETTERS = 40, 4
_MIN_FUNCTION_SHARE, _MIN_FUNCTION_COUNT = 0.002, 3


@dataclass(frozen=True)
class Sample:
    words: Counter[Spelled]
    script: str  # the commonest
    dotless_i: bool

    def function_words(self) -> tuple[str, ...]:
        """The commonest short words stand in for them."""
        fewest = max(_MIN_FUNCTION_SHARE * self.words.total(), _MIN_FUNCTION_COUNT)
        common = (word for word, count in self.words.most_common() if count >= fewest)
        short = [word for word in common if len(word) <= _MAX_FUNCTION_LETTERS]
        return tuple(folding.composed("".join(word)) for word in short[:_MAX_FUNCTION_WORDS])


def take_sample(tag: str, lines: Iterable[str]) -> Sample:
    tokens = Counter(token for line in lines for token in line.split())
    dotless_i = folding.has_dotless_i(tag, "".join(tokens))
    folded: Counter[str] = Counter()
    for token, count in tokens.items():
        folded[re.sub(f"[{_INSIDE_WORDS}]", "", folding.fold(token, dotless_i=dotless_i))] += count
    characters: Counter[str] = Counter()
    for token, count in folded.items():
        for character in token:
            characters[character] += count

    by_script: Counter[str] = Counter()
    for character, count in characters.items():
        if character.isalpha() and scripts.script_of(character) not in _SHARED:
            by_script[scripts.script_of(character)] += count
    own = [
        name for name, n in by_script.most_common() if n >= _MIN_SCRIPT_SHARE * by_script.total()
    ]
    usable = [
        character
        for character in characters
        if unicodedata.category(character)[0] in "LM"
        and character not in _NO_LETTERS
        and scripts.script_of(character) in (*own, *_SHARED)
    ]
    letters = re.escape("".join(c for c in usable if not scripts.is_diacritic(c)))
    marks = re.escape("".join(c for c in usable if scripts.is_diacritic(c)))
    letter = f"[{letters}][{marks}]*" if marks else f"[{letters}]"
    words: Counter[Spelled] = Counter()
    for token, count in folded.items() if own else ():
        # An apostrophe at a word's edge may be a quotation mark, and proves nothing.
        for word in re.findall(f"(?:{letter})+(?:'(?:{letter})+)*", token):
            words[_joined(re.findall(f"{letter}|'", word))] += count
    unspaced = [name for name in own if name in scripts.UNSPACED]
    return Sample(words, (unspaced or own or [""])[0], dotless_i)


def _joined(letters: list[str]) -> Spelled:
    """Some vowel signs decompose into the parts on each side of their consonant."""
    whole: list[str] = []
    for letter in letters:
        is_part = whole and unicodedata.category(letter[0]).startswith("M")
        if is_part and len(unicodedata.normalize("NFC", whole[-1] + letter)) == 1:
            whole[-1] += letter
        else:
            whole.append(letter)
    return tuple(whole)
