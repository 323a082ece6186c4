"""A user's number words as rule sets, laid over CLDR's where there are any."""

import re
from collections.abc import Mapping

from sayso.builder.language.cldr import rbnf
from sayso.builder.language.cldr.rbnf import Grammar, Rule, RuleSet
from sayso.formats.number_words import NumberWords

_CARDINALS = re.compile(
    r"spellout-(numbering|cardinal(-(masculine|feminine|neuter|common|reale))?)"
)

Ranges = list[tuple[range, Rule]]


def apply(words: NumberWords, grammar: Grammar) -> None:
    has_rules = bool(grammar)
    if not has_rules and words.cardinals:
        grammar["spellout-numbering"] = RuleSet()
    for name in [name for name in grammar if _CARDINALS.fullmatch(name)]:
        if words.cardinals:
            _lay_over(grammar, name, _cardinal_ranges(words, name, has_rules))
        special = grammar[name].special
        if minus := words.settings.get("minus"):
            special["-x"] = f"{minus} →%{name}→"
        if point := words.settings.get("point"):
            special["x.x"] = special["x,x"] = f"←%{name}← {point} →%{name}→"
            special.pop("0.x", None)
    if grammar and (words.ordinals or "ordinal" in words.settings):
        name = rbnf.first_of(grammar, "ordinal-masculine", "ordinal") or "spellout-ordinal"
        grammar.setdefault(name, RuleSet())
        if pattern := words.settings.get("ordinal"):
            grammar[name].rules = {0: Rule(pattern.replace("{number}", "=%spellout-numbering="))}
        _lay_over(grammar, name, [(range(n, n + 1), Rule(s)) for n, s in words.ordinals.items()])


def _cardinal_ranges(words: NumberWords, name: str, has_rules: bool) -> Ranges:
    ranges = []
    for number, text in words.cardinals.items():
        numbers, divisor = _reach(number, text, words.cardinals, has_rules)
        if number + 1 in numbers and "{rest}" not in text:
            text += f" [{words.settings.get('and', '')} {{rest}}]"
        elif "[" not in text:
            text = text.replace("{rest}", "[{rest}]")
        text = text.replace("{count}", f"←%{name}←").replace("{rest}", f"→%{name}→")
        ranges.append((numbers, Rule(text, divisor, is_range=True)))
    return ranges


def _reach(number: int, text: str, listed: Mapping[int, str], has_rules: bool) -> tuple[range, int]:
    """The numbers that a line can say, and the divisor that gives their count and their rest."""
    power = 10 ** (len(str(number)) - 1)
    if "{count}" in text:  # hundreds go on until thousands are listed, and stop at 99 hundred
        higher = [n for n in listed if n > number and str(n).rstrip("0") == "1"]
        return range(number, min([power * power, *higher])), power
    if "{rest}" in text:  # so that 5 may reach 9, and 40 may reach 59
        return range(number, min(2 * number, 10 * power)), number
    step = 1 if has_rules or not number else 10 ** (len(str(number)) - len(str(number).rstrip("0")))
    return range(number, number + step), step


def _lay_over(grammar: Grammar, name: str, ranges: Ranges) -> None:
    """Where ranges overlap, the one that starts last is used. Gaps keep the rules that they had."""
    gap = rbnf.NO_WORDS
    if grammar[name].rules:
        grammar[f"{name} before"] = RuleSet(grammar[name].rules)
        gap = Rule(f"=%{name} before=")
    starting = {numbers.start: (numbers, rule) for numbers, rule in ranges}
    rules: dict[int, Rule] = {}
    begun: Ranges = []
    for edge in sorted({0, *starting, *(numbers.stop for numbers, _ in ranges)}):
        begun += [starting[edge]] if edge in starting else []
        while begun and edge >= begun[-1][0].stop:
            begun.pop()
        if edge < 2**64:
            rules[edge] = begun[-1][1] if begun else gap
    grammar[name].rules = rules
