"""ICU's rule-based number formatter, an independent implementation to check ours against.

Run as a program, it compares every rule set of every language: `make check-numbers`.
"""

import collections
import ctypes
import ctypes.util
import functools
import random
import re
import unicodedata
from decimal import Decimal

from babel import Locale

from sayso.builder.language.cldr import rbnf
from sayso.builder.language.cldr.assembler import Assembler
from sayso.builder.language.cldr.locales import fallbacks
from sayso.runtime._native import ffi, lib

LIBRARY = ctypes.util.find_library("icui18n")
LOCALES = sorted(rbnf.files().keys() - {"root"})
_SPELLOUT, _FROM_RULES, _DEFAULT_RULE_SET = 5, 9, 6  # UNUM_ constants
_EXACT_IN_A_DOUBLE = 15  # digits


@functools.cache
def _function(name, result, *arguments):
    version = re.search(r"\.so\.(\d+)", LIBRARY)
    function = getattr(ctypes.CDLL(LIBRARY), f"{name}_{version[1]}" if version else name)
    function.restype, function.argtypes = result, [*arguments, ctypes.c_void_p]
    return function


def _call(name, result, *typed):
    """Each of `typed` is a ctypes value. Returns None if ICU reports an error."""
    status = ctypes.c_int(0)
    value = _function(name, result, *map(type, typed))(*typed, ctypes.byref(status))
    return None if status.value > 0 else value or 0


def _utf16(text):
    data = text.encode("utf-16-le")
    return ctypes.c_char_p(data), ctypes.c_int32(len(data) // 2)


class Icu:
    """With `rules`, ICU interprets those. Without, it uses its own copy of CLDR."""

    def __init__(self, locale, rules=""):
        style = ctypes.c_int(_FROM_RULES if rules else _SPELLOUT)
        name, none = ctypes.c_char_p(locale.encode()), ctypes.c_void_p()
        handle = _call("unum_open", ctypes.c_void_p, style, *_utf16(rules), name, none)
        assert handle, f"ICU cannot read the rules of {locale}"
        self._handle, self._buffer = ctypes.c_void_p(handle), ctypes.create_string_buffer(4096)

    def choose(self, name):
        """Whether it has this rule set."""
        arguments = self._handle, ctypes.c_int(_DEFAULT_RULE_SET), *_utf16(f"%{name}")
        return _call("unum_setTextAttribute", None, *arguments) is not None

    def words(self, number):
        """None where ICU has no words, and writes digits."""
        is_whole = isinstance(number, int)
        value = ctypes.c_int64(number) if is_whole else ctypes.c_double(float(number))
        size = _call(
            "unum_formatInt64" if is_whole else "unum_formatDouble", ctypes.c_int32,
            self._handle, value, ctypes.cast(self._buffer, ctypes.c_void_p), ctypes.c_int32(2048),
            ctypes.c_void_p(),
        )  # fmt: skip
        text = self._buffer[: 2 * (size or 0)].decode("utf-16-le")
        return None if size is None or re.search(r"\d", text) else _comparable(text, number)


def _comparable(text, number):
    """Sayso parts decimal places even in languages that are written without blanks."""
    words = re.findall(r"[^-\s,.‘・\u200b]+", text.replace("\xad", "").replace("’", "'"))
    return unicodedata.normalize("NFC", (" " if isinstance(number, int) else "").join(words))


def rule_text(locale):
    """CLDR's rules in ICU's notation, copied without going through Sayso's parser."""
    lines = []
    for element in rbnf.read_group(fallbacks(locale), "SpelloutRules"):
        lines.append(f"%{'%' if element.get('access') else ''}{element.get('type')}:")
        for rule in element:
            radix = f"/{rule.get('radix')}" if rule.get("radix") else ""
            lines.append(f"{rule.get('value')}{radix}: {rule.text.removesuffix(';')};")
    return "\n".join(lines).translate(str.maketrans("←→", "<>"))


def public_sets(locale):
    elements = rbnf.read_group(fallbacks(locale), "SpelloutRules")
    return [element.get("type") for element in elements if not element.get("access")]


class Ours:
    def __init__(self, locale):
        data = Locale.parse(locale)
        self.grammar = rbnf.load(fallbacks(locale))
        out = Assembler(self.grammar, data.number_symbols["latn"]["decimal"] == ",")
        out.add_plural_rules(data.plural_form.rules)
        self._sets = {name: out.add_set(name) for name in public_sets(locale)}
        self._section, self._buffer = out.pack(), ffi.new("char[]", 4096)

    def words(self, name, number):
        whole, _, places = str(abs(number)).partition(".")
        size = lib.sayso_numbers_apply(
            self._section, len(self._section), self._sets[name], number < 0, int(whole),
            int(places or 0), len(places), self._buffer, len(self._buffer),
        )  # fmt: skip
        return None if size < 0 else _comparable(ffi.buffer(self._buffer, size)[:].decode(), number)


def sample(n_first, n_random):
    """The first integers, those around each power of ten, and random ones of each kind."""
    rng = random.Random(14)

    def integer(most_digits):  # zeros, ones and twos are where the rules branch
        digits = rng.choice(["0123456789", "0000112359"])
        return int("".join(rng.choices(digits, k=rng.randint(1, most_digits))))

    numbers = list(range(n_first))
    numbers += [10**power + step for power in range(3, 18) for step in (-1, 0, 1)]
    numbers += [integer(rng.choice([6, 9, _EXACT_IN_A_DOUBLE])) for _ in range(n_random)]
    numbers += [-1 - integer(6) for _ in range(n_random // 10)]
    # A double has no trailing zeros, so ICU cannot be asked for them. With a large whole
    # part, it takes the rounding error for more places.
    places = (f"{integer(4):0{rng.randint(1, 3)}}{rng.randint(1, 9)}" for _ in range(n_random // 5))
    return numbers + [Decimal(f"{integer(2)}.{text[rng.randrange(2) :]}") for text in places]


def compare(locale, numbers, peers):
    """For each peer, its outcomes: lists of the set, the number, our words and its words."""
    ours, found = Ours(locale), [collections.defaultdict(list) for _ in peers]
    for name in public_sets(locale):
        said = [ours.words(name, number) for number in numbers]
        for icu, outcomes in zip(peers, found, strict=True):
            for number, words in zip(numbers, said, strict=True) if icu.choose(name) else ():
                expected = icu.words(number)
                outcomes[_outcome(ours.grammar[name], number, words, expected)] += [
                    (name, number, words, expected)
                ]
    return found


def _outcome(rule_set, number, words, expected):
    if words == expected:
        return "same" if words else "neither has words"
    # Given a sign or a fraction that a set has no rule for, ICU drops, rounds or repeats it.
    lacks_sign = number < 0 and "-x" not in rule_set.special
    lacks_places = not isinstance(number, int) and not {"x.x", "x,x"} & rule_set.special.keys()
    return "without a rule" if lacks_sign or lacks_places else "different"


def main():
    numbers, totals = sample(1100, 1500), collections.defaultdict(collections.Counter)
    for locale in LOCALES:
        peers = {"the same rules": Icu(locale, rule_text(locale)), "its own rules": Icu(locale)}
        if not locale.startswith("en") and Icu(locale).words(21) == "twenty one":
            del peers["its own rules"]  # it has none, and speaks English
        for peer, outcomes in zip(peers, compare(locale, numbers, peers.values()), strict=True):
            totals[peer].update({name: len(cases) for name, cases in outcomes.items()}, locales=1)
            if cases := outcomes.get("different"):
                print(f"{locale}, {peer}: {len(cases)} differ, such as", *cases[0], sep=" | ")
    print(f"{len(numbers):,} numbers in each rule set")
    for peer, counts in totals.items():
        print(f"ICU with {peer}:", ", ".join(f"{n:,} {name}" for name, n in counts.items()))
    return totals["the same rules"]["different"] > 0


if __name__ == "__main__":
    raise SystemExit(main())
