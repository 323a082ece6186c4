"""Compiles a language from its tag and any of: text, spelling rules and a dictionary."""

import os
import statistics
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Sequence, Set
from dataclasses import replace

from babel import localedata

from sayso.builder.language import alphabet, folding, letter_phones, lists, scripts
from sayso.builder.language.character_lists import character_lists
from sayso.builder.language.cldr import compile_cldr
from sayso.builder.language.cldr.locales import fallbacks
from sayso.builder.language.compile import compile_accent
from sayso.builder.language.dictionary import CompiledDictionary, compile_dictionary
from sayso.builder.language.rule_lists import rule_lists
from sayso.builder.language.sample import take_sample
from sayso.formats import container, language_info, phoneset, spelling_text
from sayso.formats.dropped import UnplacedError
from sayso.formats.number_words import NumberWords
from sayso.formats.phoneset import PhoneDefinition
from sayso.formats.spelling import LetterRule, SpellingRules, split_stress
from sayso.runtime._native import ffi, lib
from sayso.runtime.language import Language

FilePath = str | os.PathLike[str]
_ACUTE = "\u0301"


def read_dictionary(
    tag: str,
    path: FilePath,
    text: Iterable[str] = (),
    *,
    phones: FilePath | None = None,
    epochs: int | None = None,
    encoding: str | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> CompiledDictionary:
    """The slow part of compiling, which does not depend on the spelling rules."""
    if is_english(tag):
        sections, summary = compile_accent(path, phones, epochs, progress, encoding)
        return CompiledDictionary(sections, None, frozenset(), frozenset(), True, summary)
    sample = take_sample(tag, text)
    return compile_dictionary(
        path,
        lambda word: folding.fold(word, dotless_i=sample.dotless_i),
        {"".join(word): count for word, count in sample.words.items()},
        phoneset.read(phones) if phones else None,
        progress,
        epochs,
        encoding,
    )


def compile_language(
    tag: str,
    *,
    rules: SpellingRules | None = None,
    dictionary: CompiledDictionary | FilePath | None = None,
    text: Iterable[str] = (),
    number_words: NumberWords | None = None,
) -> Language:
    """With no `rules`, they are guessed from `text`. English has rules of its own."""
    tag, text = language_info.check_tag(tag), list(text)
    if dictionary is not None and not isinstance(dictionary, CompiledDictionary):
        dictionary = read_dictionary(tag, dictionary, text)
    if is_english(tag):
        if rules or number_words:
            raise UnplacedError(
                "English takes no spelling rules or number words. Give a dictionary."
            )
        english = (
            dictionary.sections if dictionary else container.unpack(Language().to_bytes(), tag)
        )
        return _described(tag, english)

    cldr = compile_cldr(tag, number_words)
    if rules is None:
        rules = (
            _rules_beside(tag, dictionary, text)
            if dictionary
            else _guess(tag, text, cldr.number_words)
        )
    if dictionary and dictionary.phones:
        phones, letters = dictionary.phones, dictionary.letters
        vowels = {c for c in letters if letter_phones.is_vowel_sound(scripts.sound_of(c))}
        kept_marks = {mark: role for mark, role in rules.marks.items() if mark not in letters}
        rules = replace(
            rules,
            letters=(),
            marks=kept_marks,
            stress="first" if dictionary.is_stressed else "none",
        )
    else:
        if dictionary:
            rules = _covering(
                replace(rules, marks={**rules.marks, _ACUTE: "primary"}), dictionary.letters
            )
        rules = _covering(rules, folding.fold("".join(cldr.number_words)))
        phones = letter_phones.phone_set(rules)
        letters, vowels = _letters_of(rules)
    sections = _sections(tag, rules, phones, letters, vowels) | cldr.sections
    if dictionary:
        sections |= dictionary.sections
    return _described(tag, sections)


def is_english(tag: str) -> bool:
    return language_info.primary(language_info.check_tag(tag)) in ("en", "eng")


def _described(tag: str, sections: container.Sections) -> Language:
    versions = {
        name: 1 for name in sections if name.startswith("lang.") and name != language_info.SECTION
    }
    if is_english(tag):
        info = language_info.pack(tag, "english", versions)
    else:
        info = language_info.pack(tag, "general", versions | {"lang.phones": 2})
    return Language(container.pack({**sections, language_info.SECTION: info}))


def _guess(tag: str, text: Sequence[str], number_words: Sequence[str]) -> SpellingRules:
    """With no text, CLDR's names for numbers and countries show the alphabet."""
    if text:
        return alphabet.guess_rules(tag, text)
    locales = [locale for locale in fallbacks(tag) if localedata.exists(locale)]
    names = [
        *number_words,
        *(localedata.load(locales[0])["territories"].values() if locales else ()),
    ]
    if not names:
        raise UnplacedError(f'Sayso knows no alphabet for "{tag}". Give some text in the language.')
    return replace(alphabet.guess_rules(tag, names), function_words=())


def _rules_beside(tag: str, dictionary: CompiledDictionary, text: Sequence[str]) -> SpellingRules:
    """What the dictionary leaves open. Its letters stand in for a text that has none."""
    sample = take_sample(tag, text)
    if not sample.words:
        letters = sorted(filter(str.isalpha, dictionary.letters))
        sample = take_sample(tag, letters + ["й", "ё"] * ("е" in letters and not dictionary.phones))
    if not dictionary.phones:
        return alphabet.rules_for(tag, sample, dictionary.vowels)
    if sample.script in scripts.UNSPACED:
        return SpellingRules()
    rules = alphabet.rules_for(tag, sample)
    return SpellingRules(
        marks=rules.marks, function_words=rules.function_words, letter_names=rules.letter_names
    )


def _letters_of(rules: SpellingRules) -> tuple[frozenset[str], set[str]]:
    """The characters that the rules read, and those of them that are vowels."""
    folded = {
        folding.fold(rule.letters): rule
        for rule in rules.letters
        if not rule.after and not rule.before
    }
    vowels = {
        key
        for key, rule in folded.items()
        if rule.phones and split_stress(rule.phones[0])[0] in rules.vowels
    }
    return frozenset(folding.fold("".join(rule.letters for rule in rules.letters))), vowels


def _covering(rules: SpellingRules, needed: Collection[str]) -> SpellingRules:
    """With a rule for each of these letters, which takes the nearest sound that there is."""
    known = {folding.fold(rule.letters) for rule in rules.letters}
    script = statistics.mode(map(scripts.script_of, sorted(needed) or " "))
    return rules.with_rules(*(
        LetterRule(letter, (letter_phones.nearest(scripts.sound_of(letter), rules, rules.phones),))
        for letter in sorted(set(needed) - known)
        if letter.isalpha() and scripts.script_of(letter) == script and rules.phones
        and not set(scripts.stand_in(letter) or "?") <= known
    ))  # fmt: skip


def _sections(
    tag: str,
    rules: SpellingRules,
    phones: Sequence[PhoneDefinition],
    letters: Set[str],
    vowels: Set[str],
) -> dict[str, bytes]:
    by_script = Counter(map(scripts.script_of, sorted(letters)))
    listed = {letter for letter in letters if scripts.script_of(letter) != "CJK"}
    dotless_i = folding.has_dotless_i(tag, "".join(letters))
    tables = rule_lists(rules, phones) | character_lists(
        listed, vowels, rules.marks, dotless_i=dotless_i
    )
    if not rules.letters and by_script.most_common(1)[0][0] in scripts.UNSPACED:
        tables[lib.SAYSO_GENERAL_SETTINGS]["unspaced"] = b""
    records = [(one.name.encode(), lib.SAYSO_VOWEL * ("vowel" in one.features)) for one in phones]
    return {
        "lang.phoneset": phoneset.to_text(phones).encode(),
        "lang.phones": bytes(ffi.buffer(ffi.new("sayso_phone_record[]", records))),
        "lang.lists": lists.pack_tables(tables),
        "lang.spelling": spelling_text.to_text(rules, comments=False).encode(),
    }
