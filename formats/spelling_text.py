"""The text file of spelling rules, which a user edits. Its own comments explain it."""

import os
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, get_args

from sayso.formats import textfile
from sayso.formats.errors import SaysoError
from sayso.formats.spelling import (
    CONSONANT,
    EDGE,
    MAX_PHONE_BYTES,
    VOWEL,
    LetterRule,
    MarkRole,
    SpellingRules,
    Stress,
    split_stress,
)

MAX_BYTES = 1_000_000
_HOLDER = "◌"  # shows where a mark sits
_SILENT = ("-", "–", "—", "silent")
_CLASSES = {"start": EDGE, "end": EDGE, "vowel": VOWEL, "consonant": CONSONANT}
_APOSTROPHES = str.maketrans("’‘ʼʻ", "''''")
_COMMENTS = {
    "": """\
How this language is spelled. Correct whatever is wrong, and see what the voice will say:
    sayso language --tag TAG --rules THIS-FILE -o mine.lang
    sayso words -v mine.lang --phones "some words"
Then build the voice again with --language mine.lang. A line that starts with # is a comment.""",
    "settings": """\
vowels: which of the sounds under [letters] are vowels.
stress: the vowel that is said most strongly, in a word with no mark to show it. One of first,
    second, last, penultimate (last but one), antepenultimate (last but two), free (it differs
    from word to word) and none (as in most languages with tones).
function words: little words that are said lightly, such as "the", "of" and "and".
question words: words such as "who" and "where". A question that starts with one does not rise.
inherent vowel: in scripts such as Devanagari, the vowel of a consonant that has no vowel sign.""",
    "letters": """\
On the left, one or more letters. On the right, their sounds, with spaces between. Call a sound
whatever you like: letters that sound the same should get the same name. The longest match wins.
    sch = sch           three letters that are one sound
    x = k s             one letter that is two sounds
    h after vowel = -   a silent letter
    d at end = t        also: at start
    c before e i = s    before and after take letters, or vowel, consonant, start and end
    é = e1              1 after a vowel stresses it""",
    "marks": """\
Marks that show stress or tone, and leave the letter as it is. primary is stress or a high tone,
and secondary is weaker stress or a low tone. leading is stress, written before the vowel.""",
    "names": "What a letter is called when a word is spelled out, in this language's own spelling.",
    "ipa": """\
Roughly how each sound is made, in the International Phonetic Alphabet. It tells the builder which
sounds are alike. It need not be exact, and a sound may be left out.""",
}


class _LineError(Exception):
    pass


def read(path: str | os.PathLike[str], encoding: str | None = None) -> SpellingRules:
    text = textfile.read_text(path, max_bytes=MAX_BYTES, encoding=encoding)
    return parse(text, textfile.display_name(path))


def parse(text: str, origin: str) -> SpellingRules:
    values: dict[str, Any] = {"marks": {}, "letter_names": {}, "ipa": {}}
    rules, section = [], "letters"
    for number, written in enumerate(unicodedata.normalize("NFC", text).splitlines(), 1):
        line = " ".join(re.sub(r"(^|\s)#.*", "", written).split())
        left, has_equals, right = (part.strip() for part in _lower(line).partition("="))
        try:
            if heading := re.fullmatch(r"\[ ?(.+?) ?\]", left):
                section = _one_of(heading[1], list(_COMMENTS)[1:])
            elif line and not (left and has_equals):
                raise _LineError('A line needs two sides, as in "ph = f".')
            elif line and section == "letters":
                rules.append(_rule(left, right))
            elif line:
                _set(values, section, left, right, line.partition("=")[2].strip())
        except _LineError as error:
            shown = textfile.printable(line[:60])
            raise SaysoError(f'{origin}, line {number}: cannot read "{shown}". {error}') from None
    return replace(SpellingRules(), **values).with_rules(*rules)


def _lower(text: str) -> str:
    return text.replace("İ", "i").lower().translate(_APOSTROPHES)


def _one_of(value: str, choices: Iterable[str]) -> str:
    if value not in choices:
        raise _LineError(f"Expected one of: {', '.join(choices)}.")
    return value


def _words(text: str) -> list[str]:
    return re.findall(r"[^\s,;]+", text)


def _phones(text: str) -> tuple[str, ...]:
    for name, _ in map(split_stress, _words(text)):
        if len(name.encode()) > MAX_PHONE_BYTES or re.search(r"[012]$|[#/=\x00-\x1f]|^pau$", name):
            raise _LineError(
                f"A sound's name has at most {MAX_PHONE_BYTES} bytes, has no # / or =, "
                'does not end in 0, 1 or 2, and is not "pau".'
            )
    return tuple(_words(text))


def _rule(left: str, right: str) -> LetterRule:
    letters, *words = _words(left.replace(_HOLDER, "")) or [""]
    contexts: dict[str, list[str]] = {"after": [], "before": []}
    side = ""
    for word in words:
        if word in ("after", "before", "at"):
            side = word
        elif side == "at":
            is_start = _one_of(word, ["start", "end"]) == "start"
            contexts["after" if is_start else "before"].append(EDGE)
        elif side:
            contexts[side].append(_CLASSES.get(word, word))
        else:
            raise _LineError("Write the letters with no spaces, then after, before or at.")
    if words and words[-1] == side:
        raise _LineError(f'Something must follow "{side}".')
    if not letters or not left.isprintable():
        raise _LineError("Its left side must be letters.")
    if not right:
        raise _LineError('Give its sounds, or "-" if it is silent.')
    phones = () if right in _SILENT else _phones(right)
    return LetterRule(letters, phones, tuple(contexts["after"]), tuple(contexts["before"]))


def _set(values: dict[str, Any], section: str, left: str, right: str, as_written: str) -> None:
    left = left.replace(_HOLDER, "")
    if section == "marks":
        if len(left) != 1:
            raise _LineError(f"Give one mark, alone or on {_HOLDER}.")
        values["marks"][left] = _one_of(right, get_args(MarkRole))
    elif section == "names":
        values["letter_names"][left] = right
    elif section == "ipa":
        values["ipa"][left] = as_written.strip("/[] ")
    else:
        name = _one_of(re.sub("[-_]", " ", left), _settings(SpellingRules())).replace(" ", "_")
        if name == "vowels":
            values[name] = frozenset(_phones(right))
        elif name == "stress":
            values[name] = _one_of(right, get_args(Stress))
        elif name == "inherent_vowel":
            values[name] = "".join(_phones(right)[:1])
        elif name == "inherent_vowel_at_end":
            values[name] = _one_of(right, ["yes", "no"]) == "yes"
        else:
            values[name] = tuple(_words(right))


def _settings(rules: SpellingRules) -> dict[str, str]:
    return {
        "vowels": " ".join(sorted(rules.vowels)),
        "stress": rules.stress,
        "function words": " ".join(rules.function_words),
        "question words": " ".join(rules.question_words),
        "inherent vowel": rules.inherent_vowel,
        "inherent vowel at end": "yes" if rules.inherent_vowel_at_end else "no",
    }


def _shown(letters: str) -> str:
    return _HOLDER + letters if unicodedata.category(letters[0]).startswith("M") else letters


def _left_side(rule: LetterRule) -> str:
    words = [_shown(rule.letters)]
    for side, edge, context in (("after", "start", rule.after), ("before", "end", rule.before)):
        names = {EDGE: edge, VOWEL: "vowel", CONSONANT: "consonant"}
        if context:
            words += ["at" if context == (EDGE,) else side]
            words += [names.get(item) or _shown(item) for item in context]
    return " ".join(words)


def to_text(rules: SpellingRules, *, comments: bool = True) -> str:
    settings = _settings(rules)
    if not rules.inherent_vowel:
        del settings["inherent vowel"], settings["inherent vowel at end"]
    ordered = sorted(rules.letters, key=lambda rule: rule.letters)
    sections: dict[str, Iterable[tuple[str, str]]] = {
        "": [],
        "settings": settings.items(),
        "letters": [(_left_side(rule), " ".join(rule.phones) or "-") for rule in ordered],
        "marks": [(_shown(mark), role) for mark, role in rules.marks.items()],
        "names": rules.letter_names.items(),
        "ipa": [(phone, rules.ipa[phone]) for phone in rules.phones if phone in rules.ipa],
    }
    lines = []
    for name, pairs in sections.items():
        lines += [f"\n[{name}]"] if name else []
        lines += [f"# {line}" for line in _COMMENTS[name].splitlines() if comments]
        lines += [f"{left} = {right}".rstrip() for left, right in pairs]
    return "\n".join(lines) + "\n"
