"""The IPA chart: each symbol's features, and how far apart two sounds are.

Features have the names that english/phones.txt gives them, so that English's endings and letter
names can follow an accent that is written in IPA.
"""

import functools
import itertools
import unicodedata
from typing import NamedTuple

_PLACES = (
    "labial", "labial labiodental", "coronal dental", "coronal alveolar", "coronal postalveolar",
    "coronal retroflex", "dorsal palatal", "dorsal velar", "dorsal uvular", "pharyngeal", "glottal",
)  # fmt: skip
# A column for each place, from the lips back. Of a pair, the second is voiced.
_CONSONANTS = {
    "stop":                          "pb -- -- td -- ʈɖ cɟ kɡ qɢ ʡ- ʔ-",
    "stop implosive":                "-ɓ -- -- -ɗ -- -ᶑ -ʄ -ɠ -ʛ -- --",
    "stop click":                    "ʘ- -- ǀ- ǁ- ǃ- -- ǂ- -- -- -- --",
    "fricative":                     "ɸβ fv θð -- -- -- çʝ xɣ χʁ ħʕ hɦ",
    "fricative sibilant":            "-- -- -- sz ʃʒ ʂʐ ɕʑ ɧ- -- -- --",
    "fricative lateral":             "-- -- -- ɬɮ -- -- -- -- -- -- --",
    "fricative trill":               "-- -- -- -- -- -- -- -- -- ʜʢ --",
    "sonorant nasal":                "-m -ɱ -- -n -- -ɳ -ɲ -ŋ -ɴ -- --",
    "sonorant liquid rhotic trill":  "-ʙ -- -- -r -- -- -- -- -ʀ -- --",
    "sonorant liquid rhotic tap":    "-- -ⱱ -- -ɾ -- -ɽ -- -- -- -- --",
    "sonorant liquid rhotic":        "-- -- -- -- -ɹ -ɻ -- -- -- -- --",
    "sonorant liquid lateral":       "-- -- -- -l -- -ɭ -ʎ -ʟ -- -- --",
    "sonorant liquid lateral tap":   "-- -- -- -ɺ -- -- -- -- -- -- --",
    "sonorant glide":                "-- -ʋ -- -- -- -- -j -ɰ -- -- --",
    "sonorant glide round":          "ʍw -- -- -- -- -- -ɥ -- -- -- --",
}  # fmt: skip
_BACKNESS = ("front", "central", "back")
# A row for each height. Of a pair, the second is rounded.
_VOWELS = (
    ("high tense", "iy ɨʉ ɯu"),
    ("high lax",   "ɪʏ ᵻᵿ -ʊ"),
    ("mid tense",  "eø ɘɵ ɤo"),
    ("mid schwa",  "-- ə- --"),
    ("mid lax",    "ɛœ ɜɞ ʌɔ"),
    ("low lax",    "æ- ɐ- --"),
    ("low tense",  "-ɶ a- ɑɒ"),
)  # fmt: skip
# Ligatures, older symbols and look-alikes, in the chart's own.
_SPELLED_OUT = str.maketrans({
    "g": "ɡ", "ɫ": "lˠ", "ɚ": "ə˞", "ɝ": "ɜ˞", "ʧ": "tʃ", "ʤ": "dʒ", "ʦ": "ts", "ʣ": "dz",
    "ʨ": "tɕ", "ʥ": "dʑ", "ɩ": "ɪ", "ɷ": "ʊ", "ǝ": "ə", "ε": "ɛ", "ȵ": "ɲ", "ɿ": "ɨ", "ʅ": "ɨ˞",
    ":": "ː",
})  # fmt: skip
NON_SYLLABIC = "\u032f\u0311"
_MARKS = {
    "long": "ːˑ", "short": "\u0306", "aspirated": "ʰʱ", "palatalised": "ʲ", "round": "ʷᶣ",
    "velarised": "ˠ\u0334", "pharyngealised": "ˤˁ", "ejective": "ʼ", "glottalised": "ˀ\u0330",
    "breathy": "\u0324", "nasalised": "\u0303", "prenasalised": "ᵐⁿᵑᶮᶬ", "rhotic": "˞",
    "dental": "\u032a", "voiced": "\u032c", "devoiced": "\u0325\u030a", "fortis": "\u0348",
    "unreleased": "\u031a", "syllabic": "\u0329\u030d", "non-syllabic": NON_SYLLABIC,
}  # fmt: skip
_FEATURE_OF_MARK = {mark: feature for feature, marks in _MARKS.items() for mark in marks}
TONE_LETTERS = "˩˨˧˦˥¹²³⁴⁵12345"  # three ways to write the five levels, from the lowest
_TONES = {letter: (at % 5,) for at, letter in enumerate(TONE_LETTERS)} | {
    "\u030f": (0,), "\u0300": (1,), "\u0304": (2,), "\u0301": (3,), "\u030b": (4,),
    "\u030c": (1, 3), "\u0302": (3, 1),
}  # fmt: skip
_LEVELS = ("low", "low", "mid", "high", "high")
_FEATURE_COSTS = {"nasal": 3.0, "stop": 2.0, "voiced": 0.5, "round": 0.5, "sonorant": 0.5}  # else 1
_PLACE_COST, _HEIGHT_COST, _OTHER_LETTER_COST, _OTHER_CHART_COST = 0.6, 0.5, 0.25, 20.0


class _Letter(NamedTuple):
    manner: frozenset[str]
    place: frozenset[str]
    position: tuple[float, float]  # on the chart, in units of one feature's difference


def _chart() -> dict[str, _Letter]:
    chart = {}
    for manner, row in _CONSONANTS.items():
        for at, pair in enumerate(row.split()):
            for letter, voicing in zip(pair, ("", "voiced"), strict=True):
                features = frozenset(f"consonant {manner} {voicing}".split())
                place = frozenset(_PLACES[at].split())
                chart[letter] = _Letter(features, place, (_PLACE_COST * at, 0))
    for depth, (height, row) in enumerate(_VOWELS):
        for at, pair in enumerate(row.split()):
            for letter, rounding in zip(pair, ("", "round"), strict=True):
                features = frozenset(f"vowel voiced {rounding}".split())
                place = frozenset([_BACKNESS[at], *height.split()])
                chart[letter] = _Letter(features, place, (at, _HEIGHT_COST * depth))
    del chart["-"]
    return chart


_CHART = _chart()
LETTERS = "".join(_CHART) + "".join(chr(code) for code in _SPELLED_OUT if chr(code) != ":")


class Sound(NamedTuple):
    letter: str  # the one that places it on the chart
    features: frozenset[str]

    @property
    def is_vowel(self) -> bool:
        return "vowel" in self.features

    @property
    def height(self) -> float:
        return -_CHART[self.letter].position[1]


def decomposed(text: str) -> str:
    """NFD, but for ç, which is a letter of its own in IPA."""
    return unicodedata.normalize("NFD", text).replace("c\u0327", "ç")


@functools.cache
def describe(symbol: str) -> Sound:
    """One phone, which may be an affricate or a diphthong. Finer marks than we know are ignored."""
    text = decomposed(symbol).translate(_SPELLED_OUT)
    first, *others = (letter for letter in text if letter in _CHART)
    marks = {_FEATURE_OF_MARK[mark] for mark in text if mark in _FEATURE_OF_MARK}
    letter, features = first, set(_CHART[first].manner)
    if others and "vowel" in features:
        marks.discard("non-syllabic")
        features |= _second_half_of_vowel(first, others[-1])
    elif others and "stop" in features and "fricative" in _CHART[others[-1]].manner:
        letter = others[-1]
        features = set(_CHART[letter].manner) - {"fricative"} | {"affricate"}
    elif others:  # two closures at once, or a nasal and its stop
        features |= _CHART[others[-1]].manner | _CHART[others[-1]].place
    features |= _CHART[letter].place | marks
    if "devoiced" in marks:
        features -= {"voiced", "devoiced"}
    # Whatever is the peak of a syllable can take stress, and is a vowel to the rest of Sayso.
    if "syllabic" in marks:
        features = features - {"consonant"} | {"vowel"}
    elif "non-syllabic" in marks and "vowel" in features:
        features = features - {"vowel", "non-syllabic"} | {"consonant", "sonorant", "glide"}
    tones = list(itertools.chain.from_iterable(_TONES.get(mark, ()) for mark in text))
    if tones:
        features |= {f"tone-from-{_LEVELS[tones[0]]}", f"tone-to-{_LEVELS[tones[-1]]}"}
    return Sound(letter, frozenset(features))


def _second_half_of_vowel(first: str, last: str) -> set[str]:
    if last == first:
        return {"long"}
    end = _CHART[last]
    if "rhotic" in end.manner:
        return {"diphthong", "rhotic"}
    towards = "front" if end.place & {"front", "palatal"} else "back"
    return {"diphthong", f"offglide-{'central' if 'central' in end.place else towards}"}


def distance(a: Sound, b: Sound) -> float:
    """In features. Places count by how far apart they are, so that χ is nearer x than f."""
    one, other = _CHART[a.letter], _CHART[b.letter]
    differences = (a.features - one.place) ^ (b.features - other.place)
    cost = sum(_FEATURE_COSTS.get(feature, 1.0) for feature in differences)
    if a.letter == b.letter:
        return cost
    cost += sum(abs(x - y) for x, y in zip(one.position, other.position, strict=True))
    is_other_chart = ("vowel" in one.manner) != ("vowel" in other.manner)
    return cost + _OTHER_LETTER_COST + _OTHER_CHART_COST * is_other_chart
