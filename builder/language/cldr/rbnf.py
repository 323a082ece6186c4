"""Rule-based number formats (Unicode Technical Standard 35, part 3), from CLDR's files."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import resources
from importlib.resources.abc import Traversable
from xml.etree import ElementTree

SPECIAL = ("-x", "x.x", "x,x", "0.x")


@dataclass(frozen=True)
class Rule:
    text: str
    divisor: int = 1
    is_range: bool = False  # part of a user's range, which may start at any number


@dataclass
class RuleSet:
    """Each substitution names its set, so a rule means the same in any set."""

    rules: dict[int, Rule] = field(default_factory=dict)  # by the lowest number that each is for
    special: dict[str, str] = field(default_factory=dict)


Grammar = dict[str, RuleSet]
NO_WORDS = Rule("=0=")

SUBSTITUTION = re.compile(r"→→→|←[^←]*←←?|→[^→]*→|=[^=]*=")


def files() -> dict[str, Traversable]:
    """By locale."""
    folder = resources.files("unicode_rbnf") / "rbnf"
    return {path.name.removesuffix(".xml"): path for path in folder.iterdir()}


def read_group(locales: Sequence[str], group: str) -> list[ElementTree.Element]:
    """The rule sets of the first locale that has any of this group."""
    paths = files()
    for locale in locales:
        if locale in paths:
            root = ElementTree.fromstring(paths[locale].read_bytes())
            if found := root.findall(f".//rulesetGrouping[@type='{group}']/ruleset"):
                return found
    return []


def load(locales: Sequence[str], group: str = "SpelloutRules") -> Grammar:
    return {
        element.attrib["type"]: _rule_set(element.attrib["type"], _rules_in(element))
        for element in read_group(locales, group)
        if element.attrib["type"] != "lenient-parse"
    }


def from_text(name: str, text: str) -> RuleSet:
    """A set in CLDR's notation: "0: =%spellout-numbering=; 1: premier"."""
    rules = re.findall(r"([^\s:/;]+)(?:/(\d+))?: ([^;]*)", text)
    return _rule_set(name, ((base, int(radix or 10), body) for base, radix, body in rules))


def first_of(grammar: Mapping[str, RuleSet], *names: str) -> str | None:
    return next((f"spellout-{name}" for name in names if f"spellout-{name}" in grammar), None)


def _rules_in(element: ElementTree.Element) -> Iterator[tuple[str, int, str]]:
    for rule in element:
        radix = int(rule.get("radix", "10").replace(",", ""))
        yield rule.attrib["value"], radix, (rule.text or "").removesuffix(";").lstrip(" ")


def _rule_set(name: str, rules: Iterator[tuple[str, int, str]]) -> RuleSet:
    def named(found: re.Match[str]) -> str:
        token = found[0]
        return f"{token[0]}%{name}{token[1:]}" if token in ("←←", "→→") else token

    made = RuleSet()
    for descriptor, radix, text in rules:
        # An apostrophe at the start only keeps the blanks after it.
        text = SUBSTITUTION.sub(named, text.removeprefix("'")).replace("%%", "%")
        if descriptor in SPECIAL:
            made.special[descriptor] = text.replace("→→→", f"→%{name}→")
        elif descriptor.isdecimal():
            divisor = 1
            while divisor * radix <= int(descriptor):
                divisor *= radix
            made.rules[int(descriptor)] = Rule(text, divisor)
    return made
