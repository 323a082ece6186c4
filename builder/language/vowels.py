"""Which letters of an alphabet are vowels."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from itertools import pairwise

from sayso.builder.language import letter_phones, scripts
from sayso.builder.language.sample import Spelled

_EITHER = "ywъ"  # a vowel in some languages and not in others
_MIN_NUCLEUS_SHARE = 0.35  # of such a letter's uses that have no vowel beside them
_MIN_VOWEL_SHARE = 0.15  # of all letters. With fewer, Unicode's names have told us too little


def find_vowels(words: Mapping[Spelled, int]) -> frozenset[str]:
    """By what the script suggests, or failing that by how the letters alternate."""
    bare: Counter[str] = Counter()
    counts: Counter[str] = Counter()
    for word, count in words.items():
        bare["".join(letter[0] for letter in word)] += count
        for letter in word:
            counts[letter[0]] += count
    vowels = {
        c for c in counts if c not in _EITHER and letter_phones.is_vowel_sound(scripts.sound_of(c))
    }
    for letter in filter(counts.get, _EITHER):
        n_alone = sum(
            count
            for word, count in bare.items()
            for at, own in enumerate(word)
            if own == letter and not vowels & set(word[max(at - 1, 0) : at + 2])
        )
        if n_alone >= _MIN_NUCLEUS_SHARE * counts[letter]:
            vowels = vowels | {letter}
    are_few = sum(counts[vowel] for vowel in vowels) < _MIN_VOWEL_SHARE * counts.total()
    if are_few and not scripts.is_known(counts.most_common(1)[0][0]):
        vowels |= sukhotin(bare)
    return frozenset(vowels or [counts.most_common(1)[0][0]])


def sukhotin(words: Mapping[str, int]) -> set[str]:
    """Sukhotin's algorithm (1962): a vowel stands beside consonants more than beside vowels."""
    beside: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, count in words.items():
        for first, second in pairwise(word):
            if first != second:
                beside[first][second] += count
                beside[second][first] += count
    surplus = {letter: neighbours.total() for letter, neighbours in beside.items()}
    vowels = set()
    while surplus and surplus[best := max(surplus, key=surplus.__getitem__)] > 0:
        vowels.add(best)
        del surplus[best]
        for letter in surplus:
            surplus[letter] -= 2 * beside[letter][best]
    return vowels
