"""Turns rule sets into the entries that runtime/src/frontend/numbers/rules.c interprets."""

import re
from collections.abc import Mapping

from sayso.builder.language.cldr import table
from sayso.builder.language.cldr.rbnf import SUBSTITUTION, Grammar, Rule
from sayso.builder.language.cldr.text import spoken, written
from sayso.formats.errors import SaysoError
from sayso.runtime._native import lib

CATEGORIES = {
    name: getattr(lib, f"SAYSO_PLURAL_{name.upper()}")
    for name in ("zero", "one", "two", "few", "many", "other")
}
PLURAL = re.compile(r"\$\(\w+,(.*?)\)\$")
CHOICE = re.compile(r"(\w+)\{(.*?)\}")
_TOKEN = re.compile(rf"\[[^]]*\]|\$\(.*?\)\$|{SUBSTITUTION.pattern}|[^[$←→=]+")
_GIVING_UP = re.compile(r"[←→=][#0]")  # where CLDR has no words, it writes digits
_RELATION = re.compile(r"(\w)(?: mod (\d+))? (not )?in ([\d.,]+)")
_INTEGER_OPS = {"=": lib.SAYSO_OP_SAME, "←": lib.SAYSO_OP_QUOTIENT, "→": lib.SAYSO_OP_REMAINDER}


class Assembler:
    """Gathers the entries of "lang.numbers". Only the sets that something uses are stored."""

    def __init__(self, grammar: Grammar, decimal_comma: bool = False) -> None:
        self.grammar, self._decimal_comma = grammar, decimal_comma
        self.words: set[str] = set()
        self._entries: dict[bytes, bytes] = {}
        self._numbers: dict[str, int] = {}

    def pack(self) -> bytes:
        return table.pack(self._entries)

    def add(self, kind: int, key: bytes | str, value: bytes = b"") -> None:
        """The first entry for a key stays. A key of text is something that may be written."""
        data = written(key).encode() if isinstance(key, str) else key
        if len(data) <= lib.SAYSO_NUMBER_KEY_BYTES and (data or isinstance(key, bytes)):
            self._entries.setdefault(bytes([kind]) + data, value)

    def add_set(self, name: str, number: int | None = None) -> int:
        """Stores the set once, under one of SAYSO_SET_ or else a free number, which it returns."""
        if name in self._numbers:
            return self._numbers[name]
        if number is None:
            number = max([lib.SAYSO_FIRST_FREE_SET - 1, *self._numbers.values()]) + 1
        self._numbers[name] = number
        for base, rule in self.grammar[name].rules.items():
            self._add_rule(number, base, rule)
        self._add_special_rules(name, bytes([number]))
        return number

    def add_plural_rules(self, rules: Mapping[str, str]) -> None:
        """`rules` has Babel's form of each category's condition."""
        data = b""
        for category, condition in sorted(rules.items()):
            for alternative in condition.split(" or "):
                relations = alternative.split(" and ")
                for index, relation in enumerate(relations, 1):
                    data += bytes([CATEGORIES[category]])
                    data += _relation(relation, is_last=index == len(relations))
        self.add(lib.SAYSO_KEY_PLURALS, b"", data)

    def text(self, text: str) -> bytes:
        words = spoken(text.replace("-", " "))
        self.words.update(words.split())
        return words.encode()

    def body(self, text: str, ops: Mapping[str, int] = _INTEGER_OPS) -> bytes:
        tokens = _TOKEN.findall(text)
        if any(map(_GIVING_UP.match, tokens)):
            return bytes([lib.SAYSO_OP_FAIL])
        return b"".join(self._token(token, ops) for token in tokens)

    def _token(self, token: str, ops: Mapping[str, int]) -> bytes:
        if token[0] == "[":
            return _sized(lib.SAYSO_OP_OPTIONAL, self.body(token[1:-1], ops))
        if token[0] == "$":
            choices = sorted(CHOICE.findall(token), key=lambda choice: choice[0] == "other")
            coded = (_sized(CATEGORIES[name], self.text(text)) for name, text in choices)
            return _sized(lib.SAYSO_OP_PLURAL, b"".join(coded))
        if token == "→→→":
            return bytes([lib.SAYSO_OP_PREVIOUS])
        if token[0] not in ops:
            return self.text(token)
        number = self.add_set(token.strip("←→=%"))
        zeros = bytes([lib.SAYSO_OP_ZEROS, number]) if token.endswith("←←") else b""
        return zeros + bytes([ops[token[0]], number])

    def _add_rule(self, number: int, base: int, rule: Rule) -> None:
        text, is_round = rule.text, base % rule.divisor == 0
        if "[" in text and not rule.is_range and not (base and is_round and "→" in text):
            if base and is_round:  # "cent[s]" leaves its brackets out for the base alone
                self._add_rule(number, base, Rule(_without_optional(text), rule.divisor))
                base += 1
            text = _with_optional(text)
        rolls_back = "→" in text and not is_round and not rule.is_range
        value = bytes([rolls_back]) + table.integer(rule.divisor) + self.body(text)
        self.add(lib.SAYSO_KEY_RULE, bytes([number]) + table.integer(base), value)

    def _add_special_rules(self, name: str, key: bytes) -> None:
        special = self.grammar[name].special
        if "-x" in special:
            ops = {**_INTEGER_OPS, "→": lib.SAYSO_OP_SAME}
            self.add(lib.SAYSO_KEY_NEGATIVE, key, self.body(special["-x"], ops))
        usual, other = ("x,x", "x.x") if self._decimal_comma else ("x.x", "x,x")
        decimal = special.get(usual, special.get(other, ""))
        below_one = special.get("0.x", _without_optional(decimal) if "[" in decimal else "")
        for kind, text in (lib.SAYSO_KEY_DECIMAL, decimal), (lib.SAYSO_KEY_BELOW_ONE, below_one):
            if text:
                places = lib.SAYSO_OP_DIGITS if f"→%{name}→" in text else lib.SAYSO_OP_FRACTION
                self.add(kind, key, self.body(_with_optional(text), {**_INTEGER_OPS, "→": places}))


def _with_optional(text: str) -> str:
    return re.sub(r"[][]", "", text)


def _without_optional(text: str) -> str:
    return re.sub(r"\[.*\]", "", text)


def _sized(code: int, data: bytes) -> bytes:
    if len(data) > 255:
        raise SaysoError("a number rule has over 255 bytes in brackets; use shorter words.")
    return bytes([code, len(data)]) + data


def _relation(text: str, is_last: bool) -> bytes:
    found = _RELATION.fullmatch(text)
    if not found:
        raise ValueError(f"unknown form of plural rule: {text}")
    operand, modulus, is_negated, listed = found.groups()
    code = getattr(lib, f"SAYSO_OPERAND_{operand.replace('c', 'e').upper()}")
    flags = lib.SAYSO_RELATION_NOT * bool(is_negated) | lib.SAYSO_RELATION_LAST * is_last
    ranges = [part.split("..") for part in listed.split(",")]
    ends = b"".join(table.integer(int(end)) for ends in ranges for end in (ends[0], ends[-1]))
    return bytes([code, flags]) + table.integer(int(modulus or 0)) + bytes([len(ranges)]) + ends
