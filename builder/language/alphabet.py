"""Guesses spelling rules from text alone: the alphabet, its vowels and the function words."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from itertools import pairwise

from sayso.builder.language import letter_phones, script_rules, scripts
from sayso.builder.language.sample import Sample, Spelled, take_sample
from sayso.builder.language.stress_marks import guess_marks
from sayso.builder.language.vowels import find_vowels
from sayso.formats import phoneset
from sayso.formats.dropped import UnplacedError
from sayso.formats.language_info import primary
from sayso.formats.spelling import MAX_PHONE_BYTES, LetterRule, SpellingRules, split_stress

_MAX_PHONES = phoneset.MAX_PHONES - 16  # leaves room for the groups that recordings reveal
_RAREST_SHARE = 2e-5  # of all letters. A rarer one is a loan or a slip, and has too few units
_ELIDING_LANGUAGES = ("fr", "it", "ca", "de", "nl", "pt", "es", "el", "tr", "uk", "be", "ru", "af")
_SCHWA_DELETING_LANGUAGES = ("hi", "mr", "bn", "as", "gu", "pa", "mai", "bho", "ur", "kok")
_ONE_SOUND_SHARE = 0.8  # of apostrophes that follow the same letters, as in "ng'"


def guess_rules(tag: str, lines: Iterable[str]) -> SpellingRules:
    sample = take_sample(tag, lines)
    if sample.script in scripts.UNSPACED:
        raise UnplacedError(
            f"this text is in {scripts.UNSPACED[sample.script]}, which Sayso cannot part into "
            "words and read from the spelling alone. Give a pronouncing dictionary."
        )
    if not sample.words:
        raise UnplacedError("the text has no letters to learn an alphabet from.")
    return rules_for(tag, sample)


def rules_for(tag: str, sample: Sample, known_vowels: Set[str] = frozenset()) -> SpellingRules:
    language = primary(tag)
    vowel_letters = known_vowels or find_vowels(sample.words)
    marks, stress = guess_marks(language, sample.script, list(sample.words), vowel_letters)
    words: Counter[Spelled] = Counter()
    for word, count in sample.words.items():
        words[tuple(_unmarked(letter, marks, vowel_letters) for letter in word)] += count
    counts = _count((letter, n) for word, n in words.items() for letter in word)
    pairs = _count((a + b, n) for word, n in words.items() for a, b in pairwise(word))

    plain = {letter: LetterRule(letter, script_rules.phones_of(letter)) for letter in counts}
    rules = SpellingRules(
        marks=marks,
        stress=stress,
        function_words=sample.function_words(),
        inherent_vowel=script_rules.inherent_vowel(sample.script),
        inherent_vowel_at_end=language not in _SCHWA_DELETING_LANGUAGES,
    ).with_rules(
        *plain.values(),
        *script_rules.rules_in_context(language, plain, pairs),
        *_apostrophe_rules(language, words),
        *(LetterRule(sign, ()) for sign in "ьъ" if sign in plain and sign not in vowel_letters),
    )
    rules = _with_sounds(rules, sample.script, vowel_letters)
    rules = _merge_rare_phones(rules, counts | pairs, counts.total())
    if "ё" in plain and stress == "free":  # it is written only where it is stressed
        stressed = (rule for rule in rules.letters if rule.letters == "ё")
        rules = rules.with_rules(
            *(replace(r, phones=(*r.phones[:-1], r.phones[-1] + "1")) for r in stressed)
        )
    rules = rules.with_rules(*_implied_rules(rules))
    return replace(rules, letter_names=_letter_names(rules, counts))


def _count(items: Iterable[tuple[str, int]]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for item, n in items:
        counts[item] += n
    return counts


def _unmarked(letter: str, marks: Mapping[str, str], vowels: Set[str]) -> str:
    """Composed, and without its stress mark. On a consonant, the mark makes another letter."""
    kept = (part for part in letter if part not in marks or letter[0] not in vowels)
    return unicodedata.normalize("NFC", "".join(kept))


def _apostrophe_rules(language: str, words: Mapping[Spelled, int]) -> list[LetterRule]:
    """It marks something left out, or ends one sound's letters, or else is a sound itself."""
    for size in (2, 1):
        before = _count(
            ("".join(word[max(at - size, 0) : at]), n)
            for word, n in words.items()
            for at, letter in enumerate(word)
            if letter == "'"
        )
        if not before or language in _ELIDING_LANGUAGES:
            return [LetterRule("'", ())]
        group, count = before.most_common(1)[0]
        has_vowel = any(letter_phones.is_vowel_sound(scripts.sound_of(c)) for c in group)
        if not has_vowel and count >= _ONE_SOUND_SHARE * before.total():
            return [LetterRule("'", ()), LetterRule(f"{group}'", (f"{group}'",))]
    return []


def _with_sounds(rules: SpellingRules, script: str, vowel_letters: Set[str]) -> SpellingRules:
    ipa, vowels = {}, set()
    for phone in rules.phones:
        is_named = script == "ETHIOPIC" and phone.isascii()
        own = scripts.romanised_sound(phone) if is_named else script_rules.sound_of_group(phone)
        ipa[phone] = "ŋ" if phone == "ng'" else own or scripts.sound_of(phone)
        first = unicodedata.normalize("NFD", phone)[0]
        is_derived = script == "ETHIOPIC" or script in scripts.ABUGIDAS
        if (
            letter_phones.is_vowel_sound(ipa[phone])
            if is_derived
            else first in vowel_letters and phone not in "йў"
        ):
            vowels.add(phone)
    if rules.inherent_vowel:
        ipa[rules.inherent_vowel] = scripts.ABUGIDAS[script]
        vowels.add(rules.inherent_vowel)
    rules = replace(rules, ipa=ipa, vowels=frozenset(vowels))
    return replace(rules, ipa={p: sound for p in ipa if (sound := letter_phones.sound(rules, p))})


def _merge_rare_phones(
    rules: SpellingRules, counts: Mapping[str, int], n_letters: int
) -> SpellingRules:
    """Gives the rarest phones' letters to the nearest phone that stays."""
    uses = _count((p, counts.get(r.letters, n_letters)) for r in rules.letters for p in r.phones)
    uses[rules.inherent_vowel] = n_letters
    ranked = sorted(rules.phones, key=lambda phone: -uses[phone])
    kept = [
        phone
        for phone in ranked
        if uses[phone] >= _RAREST_SHARE * n_letters and len(phone.encode()) <= MAX_PHONE_BYTES
    ][:_MAX_PHONES]
    nearest = {phone: phone for phone in kept}
    for phone in set(ranked) - set(kept):
        parts = unicodedata.normalize("NFD", phone)
        plainer = (unicodedata.normalize("NFC", parts[:n]) for n in range(len(parts) - 1, 0, -1))
        sound = rules.ipa.get(phone, "ə" if phone in rules.vowels else "")
        nearest[phone] = next((p for p in plainer if p in kept), "") or letter_phones.nearest(
            sound, rules, kept
        )
    return replace(
        rules,
        letters=tuple(
            replace(r, phones=tuple(map(nearest.__getitem__, r.phones))) for r in rules.letters
        ),
        vowels=rules.vowels & set(kept),
        ipa={phone: sound for phone, sound in rules.ipa.items() if phone in kept},
    )


def _implied_rules(rules: SpellingRules) -> list[LetterRule]:
    """For letters that the text lacks but whose sounds it has, as "e" when there is only "é"."""
    known = {rule.letters: rule for rule in rules.letters if not rule.after and not rule.before}
    found = {}
    for letters, rule in known.items():
        base = unicodedata.normalize("NFD", letters)[0]
        if len(letters) == 1 or scripts.is_diacritic(letters[1]):
            found[base] = LetterRule(base, tuple(split_stress(p)[0] for p in rule.phones))
    phones = set(rules.phones)
    for block in sorted({ord(letters[0]) // 128 * 128 for letters in known} - {0}):
        for letter in map(chr, range(block, block + 128)):
            own = script_rules.phones_of(letter)
            if own != (letter,) and letter == letter.lower() != "ς" and phones.issuperset(own):
                found[letter] = LetterRule(letter, own)
    return [rule for letter, rule in found.items() if letter not in known]


def _letter_names(rules: SpellingRules, counts: Counter[str]) -> dict[str, str]:
    """A consonant of an alphabet cannot be said alone, so it borrows a vowel."""
    plain = {r.letters: r.phones for r in rules.letters if r.letters in counts and not r.after}
    vowels = [
        letter
        for letter, _ in counts.most_common()
        if any(split_stress(phone)[0] in rules.vowels for phone in plain[letter])
    ]
    if rules.inherent_vowel or not vowels or scripts.script_of(vowels[0][0]) == "ETHIOPIC":
        return {}
    vowel = next((letter for letter in "эeеεᅳ" if letter in vowels), vowels[0])
    return {
        letter: unicodedata.normalize("NFC", letter + vowel)
        for letter, phones in sorted(plain.items())
        if phones
        and letter not in vowels
        and letter != "'"
        and "JONGSEONG" not in scripts.name(letter[0])
    }
