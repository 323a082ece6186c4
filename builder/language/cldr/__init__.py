"""Numbers and names in any language, compiled from Unicode's CLDR. See docs/numbers.md.

The rules come from the library unicode-rbnf; plurals, separators, months, units and currencies from
Babel; emoji from the library emoji; and the rest from `make cldr-extract`.
"""

from dataclasses import dataclass

from sayso.builder.language.cldr.names import compile_names
from sayso.builder.language.cldr.numbers import assemble
from sayso.formats.number_words import NumberWords

__all__ = ["CompiledCldr", "compile_cldr", "compile_names"]


@dataclass(frozen=True)
class CompiledCldr:
    sections: dict[str, bytes]
    number_words: list[str]  # and parts of words; their letters must be in the alphabet

    @property
    def has_numbers(self) -> bool:
        return "lang.numbers" in self.sections


def compile_cldr(tag: str, number_words: NumberWords | None = None) -> CompiledCldr:
    numbers = assemble(tag, number_words or NumberWords())
    sections = {
        "lang.numbers": numbers.pack() if numbers else b"",
        "lang.names": compile_names(tag),
    }
    return CompiledCldr(
        {name: data for name, data in sections.items() if data},
        sorted(numbers.words) if numbers else [],
    )
